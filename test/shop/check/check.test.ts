import { describe, expect, test } from 'vitest';
import { check, optimize } from '../../../src/index.js';
import { checkSchedule } from '../../../src/shop/check/check.js';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { compilePlan } from '../../../src/shop/plan/compile.js';
import { emptySnapshot } from '../../../src/shop/snapshot.js';
import { HOUR } from '../../../src/shop/time.js';
import { kernelFor, nominalSchedule } from '../../../src/sim/experiment.js';
import { RULE_NAMES } from '../../../src/sim/policies/dispatch-rules.js';
import { ALL_FEATURES, randomScenario } from '../../support/random-shops.js';
import { caseNamed, smallScenario } from '../../support/shops.js';

/** From lines such as `a cut/2 m1 0-2`: job, step and run, machine, start and end, and maybe a notBefore. */
const planOf = (...lines) => ({
  version: 1,
  operations: lines.map((line) => {
    const [job, name, machine, times, notBefore] = line.split(' ');
    const [step, run = 1] = name.split('/');
    const [start, end] = times.split('-').map(Number);
    return { job, step, run: Number(run), machine, start, end, notBefore };
  }),
});
const broken = (breaches) => breaches.map(({ constraint }) => constraint);

const cut = { step: 'cut', time: { m1: 2, m2: 2 } };
const weld = { step: 'weld', time: { m2: 3 } };
const orders = ['a', 'b'].map((id) => ({ id, product: 'p' }));
const outages = [{ machines: 'm1', at: 1, for: 2 }];
const shifts = [{ machines: 'm1', from: '06:00', to: '14:00' }];
const crewed = { ...cut, needs: { fitters: 1 } };
const crews = { fitters: 1 };

describe('each constraint', () => {
  // biome-ignore format: a case is its constraint, its shop, a plan that just holds, and one that just fails
  test.each([
    ['release', 'a start before release', [cut], { orders: [{ ...orders[0], release: 1 }] },
      ['a cut m1 1-3'], ['a cut m1 0.9-3']],
    ['order', 'a start before an awaited order is complete', [{ ...cut, transfer: 5 }], { orders: [orders[0], { ...orders[1], after: ['a'] }] },
      ['a cut m1 0-2', 'b cut m2 2-4'], ['a cut m1 0-2', 'b cut m2 1.9-4']],
    ['previousStep', 'a join before its second branch has ended', [cut, { ...weld, after: [] }, { ...cut, step: 'join', after: ['cut', 'weld'] }], {},
      ['a cut m1 0-2', 'a weld m2 0-3', 'a join m1 3-5'], ['a cut m1 0-2', 'a weld m2 0-3', 'a join m1 2.9-5']],
    ['duration', 'a lot given the time of fewer pieces', [cut], { orders: [{ ...orders[0], lotSize: 3 }] },
      ['a cut m1 0-6'], ['a cut m1 0-5.9']],
    ['duration', "no time for the step's setup after another job", [{ ...cut, runs: 2, setup: 1 }], { orders },
      ['a cut/1 m1 0-3', 'a cut/2 m1 3-5', 'b cut/1 m1 5-8', 'b cut/2 m1 8-10'],
      ['a cut/1 m1 0-3', 'a cut/2 m1 3-5', 'b cut/1 m1 5-7.9', 'b cut/2 m1 8-10']],
    ['space', 'a place taken before it is vacated', [{ ...cut, occupies: { table: 1 } }, { ...weld, vacates: { table: 1 } }], { orders, spaces: { table: 1 } },
      ['a cut m1 0-2', 'b cut m1 3-5', 'a weld m2 3-6', 'b weld m2 6-9'], ['a cut m1 0-2', 'b cut m1 2.9-5', 'a weld m2 3-6', 'b weld m2 6-9']],
    ['space', 'a place taken before its job is complete', [{ ...cut, occupies: { bay: 2 } }, weld], { orders, spaces: { bay: 3 } },
      ['a cut m1 0-2', 'a weld m2 2-5', 'b cut m1 5-7', 'b weld m2 7-10'], ['a cut m1 0-2', 'a weld m2 2-5', 'b cut m1 4.9-7', 'b weld m2 7-10']],
    ['crew', 'a start before the crew comes', [crewed], { crews, shifts: [{ crews, from: '06:00', to: '14:00' }] },
      ['a cut m1 6-8'], ['a cut m1 5.9-8']],
    ['duration', "work through the crew's night", [crewed], { crews, shifts: [{ crews, from: '06:00', to: '14:00' }] },
      ['a cut m1 13-31'], ['a cut m1 13-30.9']],
    ['crew', 'two runs that go on when one fitter leaves', [crewed],
      { orders, crews: { fitters: 2 }, shifts: [{ crews, from: '00:00', to: '00:00' }, { crews, from: '00:00', to: '01:00' }] },
      ['a cut m1 0-2', 'b cut m2 0-3'], ['a cut m1 0-2', 'b cut m2 0-2.9']],
    ['shift', 'a start on a holiday, after its overtime', [cut],
      { shifts: [...shifts, { ...shifts[0], to: '09:00', dates: ['2024-01-01'] }], holidays: ['2024-01-01'] },
      ['a cut m1 7-9'], ['a cut m1 9-32']],
    ['notBefore', 'a start before its own wait', [cut], {},
      ['a cut m1 1-3 1'], ['a cut m1 0.9-3 1']],
    ['previousStep', 'a step before the last has ended', [cut, weld], {},
      ['a cut m1 0-2', 'a weld m2 2-5'], ['a cut m1 0-2', 'a weld m2 1.9-5']],
    ['previousStep', 'a plan with no ends', [cut, weld], {},
      ['a cut m1 0', 'a weld m2 2'], ['a cut m1 0', 'a weld m2 1.9']],
    ['previousStep', 'run 1 of 2 before two of three have arrived', [{ ...cut, runs: 3 }, { ...weld, runs: 2 }], {},
      ['a cut/3 m1 0-2', 'a cut/2 m1 2-4', 'a cut/1 m1 4-6', 'a weld/1 m2 4-7', 'a weld/2 m2 7-10'],
      ['a cut/3 m1 0-2', 'a cut/2 m1 2-4', 'a cut/1 m1 4-6', 'a weld/1 m2 3.9-7', 'a weld/2 m2 7-10']],
    ['stock', 'a short stock', [{ ...cut, runs: 2, gives: { reels: 2 } }, { ...weld, takes: { reels: 3 } }], {},
      ['a cut/1 m1 0-2', 'a cut/2 m1 2-4', 'a weld m2 4-7'], ['a cut/1 m1 0-2', 'a cut/2 m1 2-4', 'a weld m2 2-5']],
    ['transfer', 'a start during transfer', [{ ...cut, transfer: 1 }, weld], {},
      ['a cut m1 0-2', 'a weld m2 3-6'], ['a cut m1 0-2', 'a weld m2 2.9-6']],
    ['machine', 'two runs at once', [cut], { orders },
      ['a cut m1 0-2', 'b cut m1 2-4'], ['a cut m1 0-2', 'b cut m1 1.9-4']],
    ['outage', 'a start in an outage', [cut], { outages },
      ['a cut m1 3-5'], ['a cut m1 1-5']],
    ['shift', "a start at a shift's end", [cut], { shifts },
      ['a cut m1 13-31'], ['a cut m1 14-32']],
    ['shift', 'a start on a holiday', [cut], { shifts, holidays: ['2024-01-01'] },
      ['a cut m1 30-32'], ['a cut m1 6-32']],
    ['shift', 'a start after the night shift of the day before', [cut],
      { shifts: [{ machines: 'm1', from: '22:00', to: '06:00', days: ['sun'] }] },
      ['a cut m1 0-2'], ['a cut m1 22-168']],
    ['duration', 'a run too short', [cut], {},
      ['a cut m1 0-2.5'], ['a cut m1 0-1.999999']],
    ['duration', 'no time for a setup', [cut, weld],
      { setups: [{ machines: 'm2', when: 'step', time: 9 }, { machines: 'm2', when: 'step', to: 'weld', time: 1 }] },
      ['a cut m2 0-2', 'a weld m2 2-6'], ['a cut m2 0-2', 'a weld m2 2-5.9']],
    ['duration', 'work through an outage', [cut], { outages },
      ['a cut m1 0-4'], ['a cut m1 0-3.9']],
    ['duration', 'no time for a restart', [{ ...cut, interrupted: 'restart' }], { outages },
      ['a cut m1 0-5'], ['a cut m1 0-4.9']],
    ['duration', 'no restart after an outage off shift', [{ ...cut, interrupted: 'restart' }],
      { shifts, outages: [{ machines: 'm1', at: 20, for: 1 }] },
      ['a cut m1 13-32'], ['a cut m1 13-31']],
    ['duration', 'work through a night that summer time shortens', [cut],
      { shifts, start: '2027-03-27T00:00', timeZone: 'Europe/Copenhagen' },
      ['a cut m1 13-30'], ['a cut m1 13-29.9']],
    ['crew', 'one fitter at two machines', [crewed], { orders, crews },
      ['a cut m1 0-2', 'b cut m2 2-4'], ['a cut m1 0-2', 'b cut m2 1.9-4']],
    ['crew', 'a fitter not back from a pause', [crewed], { orders, crews, outages },
      ['a cut m1 0-4', 'b cut m2 1-3'], ['a cut m1 0-4', 'b cut m2 1.5-3.5']],
    ['crew', 'too short a wait for the fitter', [crewed], { orders, crews, outages },
      ['a cut m1 0-5', 'b cut m2 2-4'], ['a cut m1 0-4.9', 'b cut m2 2-4']],
    ['crew', 'a run of no length with no fitter', [{ ...crewed, time: { m1: 2, m2: 0 } }], { orders, crews },
      ['a cut m1 0-2', 'b cut m2 2-2'], ['a cut m1 0-2', 'b cut m2 1-1']],
    ['duration', 'work that its shifts would spread over centuries', [{ ...cut, time: { m1: 999_000, m2: 2 } }], { shifts },
      ['a cut m2 6'], ['a cut m1 6']],
  ])('%s: %s', async (constraint, _, steps, more, holds, fails) => {
    const scenario = smallScenario(steps, more);
    expect((await check({ scenario, plan: planOf(...holds) })).breaches).toEqual([]);
    const { valid, breaches } = await check({ scenario, plan: planOf(...fails) });
    expect([valid, broken(breaches)]).toEqual([false, [constraint]]);
  });
});

test('a priority plan is held to its written times, whatever its ranks and alternatives', async () => {
  const scenario = smallScenario([cut], { orders });
  const verdictOn = async (...lines) => {
    const operations = planOf(...lines).operations.map((operation, index) => ({
      ...operation,
      rank: -index,
      alternatives: ['m2'],
    }));
    return broken((await check({ scenario, plan: { version: 1, follow: 'priority', operations } })).breaches);
  };
  expect(await verdictOn('a cut m1 0-2', 'b cut m1 2-4')).toEqual([]);
  expect(await verdictOn('a cut m1 0-2', 'b cut m1 1-3')).toEqual(['machine']);
});

test('two jobs cannot swap places, even in a priority plan', async () => {
  const { scenario, plan } = caseNamed('space-plan-sticks');
  const { breaches } = await check({ scenario, plan: { ...plan, follow: 'priority' } });
  expect(breaches.map(({ message }) => message)).toEqual([
    'x t occupies 1 of the 1 place(s) of at-b at 2 h, but it is filled to 1 by y',
  ]);
});

test('a long run is named in the clash with each run inside it', async () => {
  const scenario = smallScenario([{ ...cut, runs: 3 }]);
  const plan = planOf('a cut/1 m1 0-9', 'a cut/2 m1 2-4', 'a cut/3 m1 5-7');
  expect((await check({ scenario, plan })).breaches.map(({ message }) => message)).toEqual([
    'a cut run 2 starts on m1 at 2 h, but a cut run 1 holds it until 9 h',
    'a cut run 3 starts on m1 at 5 h, but a cut run 1 holds it until 9 h',
  ]);
});

test('missed due dates and lead times leave a plan valid', async () => {
  const scenario = smallScenario([cut, weld], { orders: [{ ...orders[0], due: 6, maxLeadTime: 5.5 }] });
  expect(await check({ scenario, plan: planOf('a cut m1 1-3', 'a weld m2 4-7') })).toMatchObject({
    valid: true,
    makespan: 7,
    violations: [
      { job: 'a', constraint: 'due', by: 1 },
      { job: 'a', constraint: 'maxLeadTime', by: 0.5 },
    ],
  });
});

test('a schedule made in code must place every run once, on an eligible machine', () => {
  const situation = { shop: compileShop(smallScenario([cut, weld])) };
  const schedule = compilePlan(situation, planOf('a cut m1 0-2', 'a weld m2 2-5'));
  const faults = (change) =>
    checkSchedule(situation, { ...schedule, ...change }).map(({ message }) => message);
  expect(faults({ order: Int32Array.of(0) })).toEqual(['a weld is left out']);
  expect(faults({ order: Int32Array.of(0, 1, 1) })).toEqual(['a weld is planned twice']);
  expect(faults({ end: Float64Array.of(2 * HOUR, Infinity) })).toEqual([
    'a weld is not planned between hour 0 and hour 1000000',
  ]);
  expect(faults({ machine: Int32Array.of(0, 0) })).toEqual(['a weld is planned on m1, which cannot do it']);
});

describe('from a snapshot at hour 5, with half an hour of a cut left on m1 and m2 down until 6', () => {
  const shop = compileShop(smallScenario([cut, weld], { orders }));
  const from = emptySnapshot(shop, 5 * HOUR);
  [from.machine[0], from.start[0]] = [0, 3.5 * HOUR];
  Object.assign(from.machines[0], { run: 0, lastRun: 0, worked: 1.5 * HOUR });
  from.machines[1].downUntil = 6 * HOUR;

  test.each([
    [[], ['b cut m1 5.5-7.5', 'a weld m2 6-9']],
    [['machine'], ['b cut m1 5.4-7.5', 'a weld m2 6-9']],
    [
      ['past', 'machine'],
      ['b cut m1 0-2', 'a weld m2 6-9'],
    ],
    [['outage'], ['b cut m1 5.5-7.5', 'a weld m2 5.5-9']],
    [['duration'], ['a cut m1 3.5-5.4', 'b cut m1 5.5-7.5', 'a weld m2 6-9']],
    [['previousStep'], ['a cut m1 3.5-6.5', 'b cut m1 6.5-8.5', 'a weld m2 6-9']],
  ])('finds %j', (constraints, lines) => {
    const schedule = compilePlan({ shop, from }, planOf(...lines, 'b weld m2 9-12'));
    expect(broken(checkSchedule({ shop, from }, schedule))).toEqual(constraints);
  });
});

describe('on random shops', () => {
  const shops = Array.from({ length: 70 }, (_, seed) =>
    compileShop(randomScenario(seed, { features: ALL_FEATURES })),
  );

  test.each(RULE_NAMES)('accepts the nominal schedule of %s', (rule) => {
    for (const [seed, shop] of shops.entries()) {
      if (seed % 3 !== RULE_NAMES.indexOf(rule) % 3) continue;
      expect(checkSchedule({ shop }, nominalSchedule({ shop, dispatch: { rule } })), `seed ${seed}`).toEqual(
        [],
      );
    }
  });

  test('accepts the nominal rest of a day that began with slack and failures', () => {
    for (const [seed, shop] of shops.entries()) {
      const dispatch = { rule: 'fifo' };
      const kernel = kernelFor({ shop, dispatch }, { seed });
      kernel.begin();
      kernel.runUntil((1 + (seed % 30)) * 0.5 * HOUR);
      const situation = { shop, from: kernel.snapshot() };
      expect(checkSchedule(situation, nominalSchedule({ ...situation, dispatch })), `seed ${seed}`).toEqual(
        [],
      );
    }
  });

  // A rule starts each run as soon as it can, so where no crew or space is shared none can start any earlier.
  test('catches any run that is moved a millisecond earlier', () => {
    let moved = 0;
    for (const [seed, shop] of shops.entries()) {
      if (shop.crews.length + shop.spaces.length > 0) continue;
      const schedule = nominalSchedule({ shop, dispatch: { rule: 'fifo' } });
      for (const run of schedule.order) {
        const start = schedule.start.with(run, schedule.start[run] - 1);
        const end = schedule.end.with(run, schedule.end[run] - 1);
        expect(checkSchedule({ shop }, { ...schedule, start, end }), `seed ${seed}, run ${run}`).not.toEqual(
          [],
        );
        moved++;
      }
    }
    expect(moved).toBeGreaterThan(60);
  });
});

test('a job that the floor began before its release goes on, in the search, its bound and the checker', async () => {
  const options = {
    scenario: smallScenario([cut, weld], { orders: [{ ...orders[0], release: 20 }] }),
    from: [{ id: '1', time: 1, type: 'started', machine: 'm1', job: 'a', step: 'cut' }],
  };
  const { plan, objectives, lowerBound } = await optimize({ ...options, evaluations: 50 });
  expect([objectives.makespan, lowerBound]).toEqual([1 + 2 + 3, 6]);
  expect((await check({ ...options, plan })).breaches).toEqual([]);
});
