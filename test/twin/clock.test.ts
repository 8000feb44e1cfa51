import { describe, expect, it } from 'vitest';
import { HOUR } from '../../src/shop/time.js';
import { twoMachines } from '../support/floor.js';
import { event, hoursFromNow, openLive } from '../support/twin.js';

const YEAR = 8760;
const up = (time, more = {}) => event(time, 'up', { machine: 'a', ...more });
const open = (clock) => openLive(twoMachines({ start: hoursFromNow(-2) }), { clock });
const isTaken = (twin, message) =>
  twin.receive(message).then(
    () => true,
    (error) => {
      expect(error.message).toMatch(/^\[\d\]\.time: .* h ahead of the server's clock/);
      return false;
    },
  );

describe("a live twin's clock", () => {
  it.each([
    // Whether it takes: a far date first; and after an event in real time, a far date, far hours, and 9 minutes ahead.
    ['auto', [true, false, true, true]],
    ['wall', [false, false, false, true]],
    ['events', [true, true, true, true]],
  ])('believes the stamps that it should under %s', async (clock, expected) => {
    const taken = [await isTaken((await open(clock)).twin, up(hoursFromNow(YEAR)))];
    const { twin } = await open(clock);
    await twin.receive(up(hoursFromNow(0)));
    for (const time of [hoursFromNow(YEAR), YEAR, hoursFromNow(0.15)])
      taken.push(await isTaken(twin, up(time)));
    expect(taken).toEqual(expected);
  });

  it('refuses a date ahead in the batch of the first event in real time, and keeps none of it', async () => {
    const { twin, state } = await open('auto');
    expect(await isTaken(twin, [up(hoursFromNow(0.2)), up(hoursFromNow(0))])).toBe(false);
    expect(state().time).toBe(0);
  });

  it('follows the wall clock under wall even with no event, and never under events', async () => {
    const [wall, events] = [await open('wall'), await open('events')];
    await events.twin.receive(up(1.95));
    expect([wall.twin.now() >= 2 * HOUR, events.twin.now()]).toEqual([true, 1.95 * HOUR]);
  });

  it('names an event that leaps, and undoes all that it did when it is retracted under the same date', async () => {
    const { twin, state, alerts } = await open('auto');
    await twin.receive(up(hoursFromNow(0)));
    const before = state();
    await twin.receive(event(YEAR, 'status', { id: 'typo', source: 'tablet', machine: 'b', status: 'idle' }));
    expect(state()).toMatchObject({
      time: YEAR,
      alerts: [
        { kind: 'leap', subject: 'typo', source: 'tablet', message: expect.stringContaining('365 days') },
      ],
    });
    await twin.receive(event(hoursFromNow(YEAR), 'retracted', { event: 'typo', source: 'tablet' }));
    expect(state()).toEqual(before);
    expect(alerts.map(({ status }) => status)).toEqual(['raised', 'cleared']);
  });

  it('sees no leap in a floor that comes back from a holiday, or that goes on from there', async () => {
    const back = await openLive(twoMachines({ start: hoursFromNow(-500) }));
    await back.twin.receive([up(1), up(hoursFromNow(0))]);
    const replay = await openLive(twoMachines());
    await replay.twin.receive(Array.from({ length: 21 }, (_, k) => up(500 + k)));
    expect([back.state().alerts, replay.state().alerts]).toEqual([[], []]);
  });

  it('judges starts by a plan that was adopted during a leap, once the leap is retracted', async () => {
    const { twin, state } = await openLive(
      twoMachines({ machines: ['a', 'b', 'c'], products: { P: [{ step: 'roll', time: { a: 10, c: 10 } }] } }),
    );
    await twin.receive([up(1), up(YEAR, { id: 'typo' })]);
    twin.adopt({
      version: 1,
      operations: ['j1', 'j2'].map((job, start) => ({ job, step: 'roll', machine: 'c', start })),
    });
    await twin.receive(event(2, 'started', { machine: 'a', job: 'j1', step: 'roll' }));
    await twin.receive(event(2, 'retracted', { event: 'typo' }));
    expect(state().anomalies).toMatchObject([{ reason: 'j1 roll ran on a, but was planned on c' }]);
  });
});
