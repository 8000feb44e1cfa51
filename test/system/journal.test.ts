import { existsSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { backup } from '../../src/api/backup.js';
import { Database } from '../../src/twin/journal/database.js';
import { scratchFolder } from '../support/cli.js';
import { event, finished, floorOf, openLive, served, started, weldPlan, weldShop } from '../support/twin.js';

const PAGE = 4096;
const COUNT = 300;

/** A stopped twin's folder, with one checkpoint. */
async function stopped() {
  const data = scratchFolder();
  const { twin, journal, state, close } = await openLive(weldShop(), { data });
  twin.adopt(weldPlan);
  await twin.receive([started(0, 'm1', 'reel'), finished(2, 'm1', 'reel')]);
  await twin.receive(
    Array.from({ length: COUNT - 2 }, (_, k) =>
      event(3 + k, 'up', { reason: `note ${k + 3}`, machine: 'm3' }),
    ),
  );
  journal.checkpoints.add({ time: 2, floor: twin.sceneAt(2).floor });
  const rootOf = (name) =>
    journal.database.number('SELECT rootpage FROM sqlite_schema WHERE name = ?', name) - 1;
  const roots = { checkpoints: rootOf('checkpoints'), index: rootOf('retractions') };
  const [checkpoint] = journal.database.row('SELECT body FROM checkpoints');
  const plan = journal.planInForce();
  close();
  const file = join(data, 'journal.sqlite');
  const spoil = (change) => writeFileSync(file, change(readFileSync(file)));
  const zero = (page) => spoil((bytes) => bytes.fill(0, page * PAGE, (page + 1) * PAGE));
  const pageWith = (text) => Math.floor(readFileSync(file).lastIndexOf(text) / PAGE);
  return { data, file, plan, checkpoint, roots, spoil, zero, pageWith, floor: floorOf(state()) };
}

const overwrite = (text, offset, byte) => (bytes) =>
  bytes.fill(byte, bytes.lastIndexOf(text) + offset, bytes.lastIndexOf(text) + offset + 1);

async function expectRefusal({ data, file }, finding) {
  const before = readFileSync(file);
  const error = await openLive(weldShop(), { data }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'InputError', message: expect.stringMatching(finding) });
  expect(error.message).toContain(`${file}: the journal is damaged`);
  expect(error.message).toContain('backup --salvage');
  expect(readFileSync(file).equals(before)).toBe(true);
}

describe('a damaged journal', () => {
  it('with a page of events zeroed is refused, and all its other events can be saved', async () => {
    const journal = await stopped();
    const page = journal.pageWith('note 150"');
    const bytes = readFileSync(journal.file).subarray(page * PAGE, (page + 1) * PAGE);
    const onPage = [...bytes.toString('latin1').matchAll(/note (\d+)/g)].map(([, seq]) => Number(seq));
    const lost = `events number ${Math.min(...onPage)} to ${Math.max(...onPage)}`;
    journal.zero(page);
    await expectRefusal(journal, lost);
    const out = scratchFolder();
    await expect(backup({ data: journal.data, out })).rejects.toThrow('the journal is damaged');
    expect(await backup({ data: journal.data, out, salvage: true })).toMatchObject({
      events: COUNT - onPage.length,
      lost: [lost],
    });
    expect((await openLive(weldShop(), { data: out })).state().jobs).toEqual(journal.floor.jobs);
  });

  it.each([
    ['a digit', 0x39],
    ['no text', 0xff],
  ])('with a byte of an event turned into %s is refused', async (_, byte) => {
    const journal = await stopped();
    journal.spoil(overwrite('note 150"', 7, byte));
    await expectRefusal(journal, 'lost events number 150\\.');
  });

  it('with a bad byte in its plan is refused, and goes on from the plan before once it is saved', async () => {
    const journal = await stopped();
    const body = gzipSync(JSON.stringify(journal.plan), { level: 3 });
    journal.spoil(overwrite(body, 40, body[40] ^ 1));
    await expectRefusal(journal, 'lost plans number 2');
    const out = scratchFolder();
    await backup({ data: journal.data, out, salvage: true });
    expect((await openLive(weldShop(), { data: out })).twin.experiment().dispatch).toEqual({ rule: 'fifo' });
  });

  it('is never taken for an empty plant', async () => {
    const journal = await stopped();
    journal.zero(0);
    await expectRefusal(journal, 'cannot be read as a journal');
    truncateSync(journal.file);
    await expectRefusal(journal, 'the file is empty');
    await expect(backup({ data: journal.data, out: scratchFolder(), salvage: true })).rejects.toThrow(
      'nothing can be saved',
    );
  });

  it('that is cut short gives up the events before the cut', async () => {
    const journal = await stopped();
    truncateSync(journal.file, journal.pageWith(`note ${COUNT}`) * PAGE);
    const { events, lost } = await backup({ data: journal.data, out: scratchFolder(), salvage: true });
    expect([events > COUNT - 80, lost]).toEqual([true, [`events from number ${events + 1} on`]]);
  });

  it.each(['checkpoints', 'index'])(
    'is rebuilt by itself if it has lost only a page of its %s',
    async (part) => {
      const journal = await stopped();
      journal.zero(journal.roots[part]);
      const { state, logs } = await openLive(weldShop(), { data: journal.data });
      expect(floorOf(state())).toEqual(journal.floor);
      expect([logs, existsSync(`${journal.file}.damaged`)]).toEqual([
        [expect.stringContaining('nothing lost')],
        true,
      ]);
    },
  );

  it('folds its events again past a checkpoint with a bad byte', async () => {
    const journal = await stopped();
    journal.spoil(overwrite(journal.checkpoint, 60, journal.checkpoint[60] ^ 1));
    const live = await openLive(weldShop(), { data: journal.data });
    expect([floorOf(live.state()), live.journal.checkpoints.find(-1, 9)]).toEqual([journal.floor, undefined]);
  });
});

describe('a running twin', () => {
  it('is backed up with all that it has acknowledged, but never over another journal', async () => {
    const [data, out] = [scratchFolder(), join(scratchFolder(), 'new')];
    const { twin, state } = await openLive(weldShop(), { data });
    await twin.receive(started(1, 'm1', 'reel'));
    expect(await backup({ data, out })).toMatchObject({ events: 1, lost: [] });
    expect((await openLive(weldShop(), { data: out })).state()).toEqual(state());
    await expect(backup({ data: out, out: data })).rejects.toThrow('there is a journal here already');
    await expect(backup({ data: scratchFolder(), out })).rejects.toThrow('there is no journal here');
  });

  it('is not ready, and takes no event, while its journal is locked or gone', async () => {
    const data = scratchFolder();
    const server = await served({ scenario: weldShop(), rule: 'fifo', live: true, data });
    const ready = async () => (await server.get('/readyz')).body.error ?? 'ready';
    const other = new Database(join(data, 'journal.sqlite'));
    other.exec('BEGIN IMMEDIATE');
    expect(await ready()).toMatch(/locked/);
    expect((await server.state()).alerts).toMatchObject([{ kind: 'journal' }]);
    other.close();
    expect([await ready(), (await server.state()).alerts]).toEqual(['ready', []]);
    rmSync(join(data, 'journal.sqlite'));
    expect((await server.post('/api/events', started(1, 'm1', 'reel'))).status).toBe(503);
    expect(await server.get('/readyz')).toMatchObject({
      status: 503,
      body: { error: expect.stringContaining('removed') },
    });
  });
});
