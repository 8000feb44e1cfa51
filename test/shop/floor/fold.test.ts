import { describe, expect, it } from 'vitest';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { emptyFloor, fold, rulesOf } from '../../../src/shop/floor/fold.js';
import { situationAfter, standingEvents } from '../../../src/shop/floor/situation.js';
import { toHours } from '../../../src/shop/time.js';
import { kernelFor } from '../../../src/sim/experiment.js';
import { View } from '../../../src/twin/stream/view.js';
import { smallScenario } from '../../support/shops.js';
import { event, finished, started, weldShop } from '../../support/twin.js';

function stateAfter(events, scenario = weldShop()) {
  const shop = compileShop(scenario);
  return new View(shop).of(fold(rulesOf(shop), emptyFloor(shop, 'unknown'), standingEvents(shop, events)));
}
const reasons = (events, scenario?) => stateAfter(events, scenario).anomalies.map(({ reason }) => reason);
const makespanAfter = (events, scenario = weldShop()) =>
  toHours(
    kernelFor({ ...situationAfter(compileShop(scenario), events), dispatch: { rule: 'fifo' } }).run()
      .makespan,
  );
const m1 = { machine: 'm1' };

describe('the fold', () => {
  it('numbers the runs of a floor that gives no numbers, also back to back', () => {
    const { machines, jobs, anomalies } = stateAfter([
      started(0, 'm1', 'reel'),
      started(2, 'm1', 'reel'),
      finished(2, 'm1', 'reel'),
    ]);
    expect(machines.m1).toMatchObject({
      status: 'working',
      since: 2,
      job: 'a',
      step: 'reel',
      run: 2,
      expectedEnd: 4,
    });
    expect(machines.m2).toMatchObject({ status: 'unknown', job: null, step: null, run: null });
    expect(jobs.a).toMatchObject({ done: false, completion: null, stocks: { reels: 1 } });
    expect(anomalies).toEqual([]);
  });

  it('starts a run of no length before its finish, and both before the next start', () => {
    const events = [
      started(1, 'm1', 'reel', { run: 2 }),
      finished(1, 'm1', 'reel', { run: 1 }),
      started(1, 'm1', 'reel', { run: 1 }),
    ];
    expect(stateAfter(events)).toMatchObject({
      machines: { m1: { status: 'working', run: 2 } },
      anomalies: [],
    });
  });

  it('applies e9 before e10 within an instant', () => {
    const events = [event(1, 'up', { ...m1, id: 'e10' }), event(1, 'down', { ...m1, id: 'e9' })];
    expect(stateAfter(events).machines.m1.status).toBe('idle');
  });

  it('resumes an open run on up, and lets down outrank off', () => {
    const events = [started(0, 'm1', 'reel'), event(0.5, 'down', { ...m1, for: '90 min' })];
    const off = event(1, 'status', { ...m1, status: 'off' });
    expect(stateAfter([...events, off]).machines.m1).toMatchObject({
      status: 'down',
      since: 0.5,
      downUntil: 2,
    });
    expect(stateAfter([...events, off, event(3, 'up', m1)]).machines.m1.status).toBe('off');
    expect(stateAfter([...events, event(3, 'up', m1)]).machines.m1).toMatchObject({
      status: 'working',
      expectedEnd: 4.5,
    });
  });

  it('infers the end of a transfer, unless it is told of an earlier one', () => {
    const scenario = weldShop();
    scenario.products.pile[0].transfer = 1;
    const reel = [started(0, 'm1', 'reel'), finished(2, 'm1', 'reel')];
    const reels = (last) => stateAfter([...reel, last], scenario).jobs.a.stocks.reels;
    expect(reels(event(2.9, 'up', m1))).toBe(0);
    expect(reels(event(3, 'up', m1))).toBe(1);
    expect(reels(event(2.5, 'arrived', { job: 'a', step: 'reel' }))).toBe(1);
    expect(reels(event(4, 'arrived', { job: 'a#1', step: 'reel' }))).toBe(1);
  });

  it('mirrors what the model forbids, and lists it', () => {
    const weld = started(3, 'm3', 'weld', { source: 'plc' });
    expect(stateAfter([finished(2, 'm1', 'reel'), weld])).toMatchObject({
      machines: { m1: { status: 'idle' }, m3: { status: 'working', step: 'weld' } },
      jobs: { a: { stocks: { reels: -1 } } },
      anomalies: [
        { time: 2, reason: 'a reel run 1 finished with no start' },
        { time: 3, event: weld.id, source: 'plc', reason: 'a weld began with reels at 1, and it takes 2' },
      ],
    });
  });

  it.each([
    ['does not list', [started(0, 'm3', 'reel')]],
    ['while it was down', [event(0, 'down', m1), started(1, 'm1', 'reel')]],
    ['with no finish of a reel', [started(0, 'm1', 'reel'), started(1, 'm1', 'reel')]],
    ['had already started', [started(0, 'm1', 'reel'), started(1, 'm1', 'reel', { run: 1 })]],
    ['after its start on m1', [started(0, 'm1', 'reel'), started(1, 'm2', 'reel', { run: 1 })]],
    ['but started on m1', [started(0, 'm1', 'reel'), finished(1, 'm2', 'reel', { run: 1 })]],
    [
      'had already finished',
      [started(0, 'm1', 'reel'), finished(1, 'm1', 'reel'), finished(2, 'm1', 'reel', { run: 1 })],
    ],
    [
      'after its finish',
      [started(0, 'm1', 'reel'), finished(1, 'm1', 'reel'), started(2, 'm1', 'reel', { run: 1 })],
    ],
    ['arrived with no finish', [event(1, 'arrived', { job: 'a', step: 'reel' })]],
    ['no order at this time', [event(0, 'cancelled', { order: 'a' }), started(1, 'm1', 'reel')]],
  ])('lists an anomaly that says "%s", and can still simulate on', (words, events) => {
    expect(reasons(events)).toEqual([expect.stringContaining(words)]);
    expect(makespanAfter(events)).toBeLessThan(10);
  });

  it('stays the same size however many orders and anomalies pass', () => {
    const events = Array.from({ length: 150 }, (_, k) => [
      event(k, 'ordered', { order: { id: `o${k}`, product: 'p' } }),
      finished(k + 0.5, 'm1', 's', { job: `o${k}` }),
    ]).flat();
    const { jobs, anomalies } = stateAfter(events, smallScenario([{ step: 's', time: { m1: 1 } }]));
    expect(Object.keys(jobs)).toEqual(['a', ...Array.from({ length: 100 }, (_, k) => `o${50 + k}`)]);
    expect([anomalies.length, anomalies.at(-1).time]).toEqual([100, 149.5]);
  });
});

describe('the situation after events', () => {
  const oneRun = (more?) => smallScenario([{ step: 's', time: { m1: 4 } }], more);
  const stopped = (fields, now) => [
    started(0, 'm1', 's'),
    event(1, 'down', { ...m1, ...fields }),
    event(now, 'up', { machine: 'm2' }),
  ];

  it('keeps only the remaining time of a run under way', () => {
    expect(makespanAfter(stopped({ for: 2 }, 2), oneRun())).toBe(1 + 2 + 3);
  });

  it('ends an overdue run now', () => {
    expect(
      makespanAfter([started(0, 'm1', 'reel'), started(0, 'm2', 'reel'), event(5, 'up', { machine: 'm3' })]),
    ).toBe(5 + 3);
  });

  it('takes a stop of unknown length for a repair, or else to last as long again', () => {
    const failures = [{ machines: 'm1', between: 100, repair: 10 }];
    expect(makespanAfter(stopped({}, 6), oneRun({ failures }))).toBe(1 + 10 + 3);
    expect(makespanAfter(stopped({}, 6), oneRun())).toBe(6 + 5 + 3);
    expect(makespanAfter(stopped({}, 1), oneRun())).toBe(1 + 1 + 3);
    expect(makespanAfter(stopped({ for: 2 }, 6), oneRun())).toBe(6 + 3 + 3);
  });

  it('has the orders added, less the cancelled and the retracted', () => {
    const order = (id) => event(1, 'ordered', { order: { id, product: 'pile', quantity: 2 } });
    const mistake = order('c');
    const events = [
      order('b'),
      mistake,
      event(2, 'retracted', { event: mistake.id }),
      event(2, 'cancelled', { order: 'a' }),
    ];
    expect(situationAfter(compileShop(weldShop()), events).shop.jobs.map(({ id }) => id)).toEqual([
      'b#1',
      'b#2',
    ]);
  });

  it.each([
    [null, '[1]: expected an event'],
    [event(1, 'strated'), '[1].type: unknown type "strated"; did you mean "started"?'],
    [{ time: 1, type: 'up', ...m1 }, '[1].id: missing'],
    [event('soon', 'up', m1), '[1].time: expected 0 to'],
    [event('2023-12-31T23:00Z', 'up', m1), "from the scenario's start at 2024-01-01T00:00:00Z"],
    [event(1, 'up', { machine: 'm11' }), '[1].machine: unknown machine "m11"'],
    [event(1, 'down', { ...m1, for: -1 }), '[1].for: expected 0 to'],
    [event(1, 'status', { ...m1, status: 'busy' }), '[1].status: expected one of'],
    [started(1, 'm1', 'reel', { job: 'a#2' }), '[1].job: unknown job'],
    [started(1, 'm1', 'paint'), '[1].step: unknown step'],
    [started(1, 'm1', 'reel', { run: 3 }), '[1].run: a reel has 2 run(s)'],
    [started(1, 'm1', 'reel', { rum: 1 }), '[1].rum: unknown key "rum"; did you mean "run"?'],
    [event(1, 'ordered', { order: { id: 'b', product: 'pole' } }), '[1].order.product: unknown product'],
    [event(1, 'cancelled', { order: 'b' }), '[1].order: unknown order'],
    [event(1, 'down', { ...m1, id: 'first' }), '[1].id: an event of the same source with other content'],
  ])('refuses %j', (bad, message) => {
    expect(() =>
      situationAfter(compileShop(weldShop()), [event(0, 'up', { ...m1, id: 'first' }), bad]),
    ).toThrow(message);
  });
});
