import { firstValueFrom, take, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { observe, simulate } from '../../src/index.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { emptySnapshot } from '../../src/shop/snapshot.js';
import { HOUR } from '../../src/shop/time.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { smallScenario } from '../support/shops.js';

const spans = ({ operations }) =>
  Object.fromEntries(operations.map(({ job, start, end }) => [job, [start, end]]));
const oneStepEach = (steps, more = {}) => ({
  version: 1,
  machines: ['m1', 'm2', 'm3'],
  products: Object.fromEntries(Object.entries(steps).map(([id, step]) => [id, [{ step: 'work', ...step }]])),
  orders: Object.keys(steps).map((id) => ({ id, product: id })),
  ...more,
});
const planOf = (...runs) => ({
  version: 1,
  operations: runs.map(([job, machine, start, more]) => ({ job, step: 'work', machine, start, ...more })),
});

describe('rules', () => {
  const scenario = oneStepEach({ a: { time: { m1: 2 } }, b: { time: { m1: 1 } }, c: { time: { m1: 3 } } });
  scenario.orders[0].due = 9;
  scenario.orders[2].due = 5;

  test.each([
    ['fifo', 'abc'],
    ['spt', 'bac'],
    ['edd', 'cab'],
    ['mwr', 'cab'],
    [({ job }) => -job.charCodeAt(0), 'cba'],
  ])('%s gives the order %s', async (rule, order) => {
    const { operations } = await simulate({ scenario, rule });
    expect(operations.map(({ job }) => job).join('')).toBe(order);
  });

  test('a run that finds no machine does not block those behind it', async () => {
    const blocked = oneStepEach({
      a: { time: { m1: 2 } },
      b: { time: { m1: 2 } },
      c: { time: { m1: 1, m2: 5, m3: 4 } },
    });
    expect(spans(await simulate({ scenario: blocked }))).toEqual({ a: [0, 2], b: [2, 4], c: [0, 4] });
  });
});

describe('crews', () => {
  const needs = { hands: 1 };
  const scenario = oneStepEach(
    { a: { time: { m1: 4 }, needs }, b: { time: { m2: 3 }, needs }, c: { time: { m3: 1 }, needs } },
    { crews: { hands: 1 } },
  );

  test('a paused run lets its crew go, and has first call on it', async () => {
    const outages = [{ machines: 'm1', at: 1, for: 1 }];
    expect(spans(await simulate({ scenario: { ...scenario, outages } }))).toEqual({
      a: [0, 7],
      b: [1, 4],
      c: [7, 8],
    });
  });

  test("runs that share a crew start in the plan's order", async () => {
    const late = {
      ...scenario,
      orders: scenario.orders.map((order) => ({ ...order, release: order.id === 'c' ? 5 : 0 })),
    };
    const plan = planOf(['c', 'm3', 0], ['b', 'm2', 1], ['a', 'm1', 2]);
    expect(spans(await simulate({ scenario: late, plan }))).toEqual({ c: [5, 6], b: [6, 9], a: [9, 13] });
  });
});

test('a plan waits for its notBefore, and with hold for every start', async () => {
  const scenario = oneStepEach({ a: { time: { m1: 1 } }, b: { time: { m1: 1 } } });
  const plan = planOf(['a', 'm1', 3, { notBefore: 2 }], ['b', 'm1', 7]);
  expect(spans(await simulate({ scenario, plan }))).toEqual({ a: [2, 3], b: [3, 4] });
  expect(spans(await simulate({ scenario, plan, hold: true }))).toEqual({ a: [3, 4], b: [7, 8] });
});

test('the setup that matches on more names applies', async () => {
  const work = { time: { m1: 1 } };
  const setups = [
    { machines: 'm1', time: 1 },
    { machines: 'm1', to: 'c', time: 2 },
    { machines: 'm1', from: 'b', to: 'c', time: '30 min' },
  ];
  const result = await simulate({ scenario: oneStepEach({ a: work, b: work, c: work }, { setups }) });
  expect(spans(result)).toEqual({ a: [0, 1], b: [1, 3], c: [3, 4.5] });
  expect(result.machines[0]).toMatchObject({ working: 3, setup: 1.5, utilization: 3 / 4.5 });
});

test("a breakdown off shift restarts a run, where the shift's end only pauses it", async () => {
  const shifts = [{ machines: 'm1', from: '00:00', to: '08:00' }];
  const scenario = oneStepEach(
    { a: { time: { m1: 6 }, interrupted: 'restart' } },
    { shifts, orders: [{ id: 'a', product: 'a', release: 4 }] },
  );
  expect(spans(await simulate({ scenario }))).toEqual({ a: [4, 26] });
  const broken = await simulate({
    scenario: { ...scenario, outages: [{ machines: 'm1', at: '2024-01-01T12:00', for: 1 }] },
  });
  expect(broken.machines[0]).toMatchObject({ working: 10, idle: 4, down: 1, off: 15, availability: 14 / 15 });
});

test('a shift that began the day before hour 0 is under way', async () => {
  const shifts = [{ machines: 'm1', from: '22:00', to: '06:00', days: ['sun'] }];
  expect(spans(await simulate({ scenario: oneStepEach({ a: { time: { m1: 7 } } }, { shifts }) }))).toEqual({
    a: [0, 167],
  });
});

test('a nominal run ignores even constant slack, rework and failures', async () => {
  const failures = [{ machines: 'm1', between: 4, repair: 10 }];
  const scenario = oneStepEach(
    { a: { time: { m1: 2 }, slack: 1, rework: { chance: 1, time: 2 } } },
    { failures },
  );
  expect((await simulate({ scenario, nominal: true })).objectives.makespan).toBe(2);
  expect((await simulate({ scenario })).objectives.makespan).toBe(15);
});

test('runs that two scenarios share by name meet the same luck', async () => {
  const work = (machine) => ({ time: { [machine]: 1 }, slack: { uniform: [0, 5] } });
  const alone = spans(await simulate({ scenario: oneStepEach({ a: work('m1') }) }));
  const orders = [
    { id: 'rush', product: 'rush' },
    { id: 'a', product: 'a', quantity: 2 },
  ];
  const together = spans(
    await simulate({ scenario: oneStepEach({ rush: work('m1'), a: work('m2') }, { orders }) }),
  );
  expect(together['a#1']).toEqual(alone.a);
  expect(together.rush).not.toEqual(alone.a);
});

test('the figures of a run', async () => {
  const steps = [
    { step: 'roll', time: { m1: 2 }, runs: 2, gives: { reels: 1 }, transfer: 1 },
    { step: 'weld', time: { m2: 3 }, takes: { reels: 2 }, slack: 1, consumables: { wire: 7.5 } },
  ];
  const result = await simulate({
    scenario: smallScenario(steps, { orders: [{ id: 'a', product: 'p', quantity: 2, due: 10 }] }),
  });
  expect(result.jobs).toEqual([
    { id: 'a#1', start: 0, completion: 9, due: 10, tardiness: 0, waiting: 0 },
    { id: 'a#2', start: 4, completion: 13, due: 10, tardiness: 3, waiting: 4 },
  ]);
  expect(result.stocks[0].levels).toEqual([
    [0, 0],
    [3, 1],
    [5, 2],
    [5, 0],
  ]);
  expect(result.objectives).toEqual({
    makespan: 13,
    totalLoad: 16,
    totalCompletion: 22,
    totalTardiness: 3,
    weightedTardiness: 3,
    maxLoad: 8,
  });
  expect(result.workInProgress).toEqual({ mean: 18 / 13, peak: 2 });
  expect(result.consumables).toEqual({ wire: 45 });
  expect(result.criticalPath.map(({ job, step }) => `${job} ${step}`)).toEqual([
    'a#1 roll',
    'a#1 roll',
    'a#2 roll',
    'a#2 roll',
    'a#2 weld',
  ]);
});

describe('work that can never finish', () => {
  test('a restart that is all but certain to fail again', async () => {
    const failures = [{ machines: 'm1', between: { exponential: 1 }, repair: 1 }];
    const scenario = oneStepEach({ a: { time: { m1: 20 }, interrupted: 'restart' } }, { failures });
    await expect(simulate({ scenario })).rejects.toThrow(/a work can never finish on m1.*restart/);
  });

  test('repairs that cover every shift', async () => {
    const failures = [{ machines: 'm1', between: 1, repair: 23, clock: 'calendar' }];
    const shifts = [{ machines: 'm1', from: '08:00', to: '16:00' }];
    await expect(
      simulate({ scenario: oneStepEach({ a: { time: { m1: 2 } } }, { failures, shifts }) }),
    ).rejects.toThrow(/m1/);
  });
});

describe('events', () => {
  const steps = [
    { step: 'cut', time: { m1: 2 }, transfer: 1 },
    { step: 'roll', time: { m1: 1 } },
  ];
  const scenario = smallScenario(steps, {
    outages: [{ machines: 'm1', at: 1, for: 2 }],
    setups: [{ machines: 'm1', when: 'step', time: 0.5 }],
  });

  test('tell the whole run', async () => {
    const events = await firstValueFrom(observe({ scenario }).pipe(toArray()));
    expect(
      events.map((event) =>
        `${event.time} ${event.type} ${event.step ?? event.status ?? event.for ?? ''}`.trim(),
      ),
    ).toEqual([
      '0 started cut',
      '1 down 2',
      '3 up',
      '4 finished cut',
      '5 arrived cut',
      '5 started roll',
      '5 status setup',
      '5.5 status working',
      '6.5 finished roll',
    ]);
    expect(new Set(events.map(({ id }) => id)).size).toBe(events.length);
  });

  test('tell of a failure whose repair takes no time', async () => {
    const failures = [{ machines: 'm1', between: 1.5, repair: 0 }];
    const failing = smallScenario([{ step: 'cut', time: { m1: 2 } }], { failures });
    const events = await firstValueFrom(observe({ scenario: failing }).pipe(toArray()));
    expect(events.map(({ time, type }) => `${time} ${type}`)).toEqual([
      '0 started',
      '1.5 down',
      '1.5 up',
      '2 finished',
    ]);
  });

  test('stop the simulation when their subscriber leaves', async () => {
    let ranked = 0;
    await firstValueFrom(observe({ scenario: '25-piles', rule: () => ++ranked }).pipe(take(1), toArray()));
    expect(ranked).toBe(25);
  });
});

test('a run that has already taken longer than it can ends at once', () => {
  const shop = compileShop(
    smallScenario([
      { step: 'cut', time: { m1: 1 } },
      { step: 'roll', time: { m2: 1 } },
    ]),
  );
  const from = emptySnapshot(shop, 5 * HOUR);
  from.machine[0] = from.start[0] = 0;
  Object.assign(from.machines[0], { run: 0, lastRun: 0, worked: 5 * HOUR });
  expect([...nominalSchedule({ shop, from, dispatch: { rule: 'fifo' } }).end]).toEqual([5 * HOUR, 6 * HOUR]);
});
