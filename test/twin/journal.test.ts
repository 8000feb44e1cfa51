import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { describe, expect, it } from 'vitest';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { HOUR } from '../../src/shop/time.js';
import { recordedEvents } from '../../src/twin/journal/recorded.js';
import { TWIN_LIMITS } from '../../src/twin/limits.js';
import { scratchFolder } from '../support/cli.js';
import { event, finished, openLive, started, weldPlan, weldShop } from '../support/twin.js';

const contentsOf = (folder) =>
  readdirSync(folder).map((file) => [file, readFileSync(join(folder, file), 'latin1')]);

async function closedJournal() {
  const data = scratchFolder();
  const { twin, close } = await openLive(weldShop(), { data });
  await twin.receive([started(0, 'm2', 'reel', { id: 'first' }), finished(2, 'm2', 'reel')]);
  close();
  return data;
}

async function expectRefusal(scenario, data, message) {
  const before = contentsOf(data);
  await expect(openLive(scenario, { data })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
  expect(contentsOf(data)).toEqual(before);
}

describe('the journal', () => {
  it('restores the state and the plan from a checkpoint, which a late event replaces', async () => {
    const data = scratchFolder();
    const first = await openLive(weldShop(), { data });
    first.twin.adopt(weldPlan);
    await first.twin.receive(
      Array.from({ length: 5600 }, (_, k) => event(1 + k, k % 2 ? 'up' : 'down', { machine: 'm3' })),
    );
    expect(first.journal.checkpoints.find(-1, Infinity).floor.jobs.get('a').started).toEqual([0, 0]);
    await first.twin.receive(started(0.5, 'm1', 'reel'));
    expect(first.journal.checkpoints.find(-1, Infinity).floor.jobs.get('a').started).toEqual([1, 0]);
    first.close();

    const { twin, state } = await openLive(weldShop(), { data });
    expect(state()).toEqual(first.state());
    expect(twin.stream.id).not.toBe(first.twin.stream.id);
    expect(toPlan(twin.shop, twin.plan())).toEqual(weldPlan);
    expect(twin.situation().from.machines[2].spent.down).toBe(2800 * HOUR);
    expect(twin.stateAt(3.5 * HOUR).machines.m3).toMatchObject({ status: 'down', since: 3 });
  });

  it('keeps the latest checkpoints, and one in four of the others', async () => {
    const { twin, journal } = await openLive(weldShop());
    for (let time = 1; time <= 14; time++) journal.checkpoints.add({ time, floor: twin.scene.floor });
    const found = Array.from({ length: 14 }, (_, k) => journal.checkpoints.find(-1, k + 1)?.time);
    expect([...new Set(found)]).toEqual([undefined, 4, 8, 11, 12, 13, 14]);
  });

  it('keeps refused messages as they came, and no more than its limit', async () => {
    const { twin, journal } = await openLive(weldShop());
    for (let k = 0; k < TWIN_LIMITS.refusedMessages; k++)
      journal.refused.add('mqtt', Buffer.from(`${k}`), 'no');
    await twin.intake.keepRefused('mqtt', Buffer.of(0xff, 0), 'not text');
    const kept = journal.refused.list();
    expect([kept.length, kept.at(-1).payload]).toEqual([TWIN_LIMITS.refusedMessages, '1']);
    expect(kept[0]).toMatchObject({ payload: '/wA=', encoding: 'base64', reason: 'not text' });
  });

  it('refuses a second twin, but lets a reader in', async () => {
    const data = await closedJournal();
    const { twin } = await openLive(weldShop(), { data });
    await expectRefusal(weldShop(), data, 'in use by another twin');
    await twin.receive(event(3, 'retracted', { event: 'first' }));
    expect(await recordedEvents(data)).toMatchObject({
      scenario: weldShop(),
      events: [{ type: 'finished' }],
    });
  });

  it('refuses a newer format, and a file that is no journal', async () => {
    const data = await closedJournal();
    const database = new Libsql(join(data, 'journal.sqlite'));
    database.exec('PRAGMA user_version = 3');
    database.close();
    await expectRefusal(weldShop(), data, 'newer format version 3');
    writeFileSync(join(data, 'journal.sqlite'), 'a note that someone left here, long enough to be read');
    await expectRefusal(weldShop(), data, 'cannot be read as a journal');
  });

  // Never write this fixture again: it stands for the journals that users already have.
  it('opens a journal of format 1', async () => {
    const data = scratchFolder();
    copyFileSync('test/twin/fixtures/journal-1.sqlite', join(data, 'journal.sqlite'));
    const { twin, state } = await openLive(weldShop(), { data });
    expect(state()).toMatchObject({
      time: 8,
      machines: {
        m1: { status: 'down', downUntil: 10 },
        m2: { status: 'working', job: 'b', run: 1 },
        m3: { status: 'idle' },
      },
      jobs: { a: { done: true, completion: 7 }, b: { done: false } },
      anomalies: [],
    });
    expect(twin.stateAt(5 * HOUR).machines.m3).toMatchObject({ status: 'working', step: 'weld' });
    expect(
      await twin.receive({ id: 'e1', time: 0, type: 'started', machine: 'm1', job: 'a', step: 'reel' }),
    ).toEqual({ accepted: 0, duplicates: 1 });
  });
});
