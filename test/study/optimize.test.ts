import { describe, expect, it } from 'vitest';
import { MovedRuns } from '../../src/optimizer/evaluation/moved.js';
import { judgeSchedule } from '../../src/shop/check/check.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { FEATURES } from '../../src/shop/features.js';
import { OBJECTIVE_NAMES } from '../../src/shop/objectives.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { emptySnapshot } from '../../src/shop/snapshot.js';
import { HOUR } from '../../src/shop/time.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { optimizeSituation } from '../../src/study/optimize/optimize.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { simulateExperiment } from '../../src/study/simulate.js';
import { everyOutcome, frontOf, outcomesWithWaits, paretoFront } from '../support/fronts.js';
import { randomScenario } from '../support/random-shops.js';
import { bundledShop, smallScenario } from '../support/shops.js';
import { randomSituation } from '../support/situations.js';

const SHOPS = Number(process.env.PILETWIN_SHOPS ?? 12);
const search = async (situation, settings = {}, context = {}) =>
  optimizeSituation(situation, { seed: 1, ...settings }, { runner: inlineRunner, ...context });
const resultOf = async (scenario, settings = {}) =>
  (await search({ shop: compileShop(scenario) }, { evaluations: 3000, ...settings })).result;
const timesOf = ({ plan }, job) =>
  plan.operations.filter((one) => one.job === job).map(({ start, end }) => [start, end]);

function* tinyShops() {
  const features = [
    'runs',
    'stocks',
    'setups',
    'outages',
    'transfer',
    'release',
    'crews',
    'branches',
    'orderLinks',
    'stepSetups',
    'spaces',
  ];
  for (let [seed, found] = [0, 0]; found < SHOPS; seed++) {
    const shop = compileShop(randomScenario(seed, { features, maxOrders: 3, maxSteps: 3, maxMachines: 3 }));
    if (shop.runCount < 4 || shop.runCount > 5 || shop.machines.length < 2) continue;
    found++;
    yield { seed, shop };
  }
}

describe("the paper's shop", () => {
  it('is taken from fifo to its least makespan by plain annealing', async () => {
    const { result } = await search(
      { shop: bundledShop('five-piles') },
      { objectives: ['makespan'], method: 'annealing', evaluations: 30_000 },
    );
    expect([result.history[0].best.makespan, result.objectives.makespan]).toEqual([49.1, 47.5]);
  });
});

describe('on random shops', () => {
  it('every plan of the front passes the checker, and replays to the objectives claimed', async () => {
    for (let seed = 0; seed < SHOPS; seed++) {
      const { situation, standing } = randomSituation(seed, { features: FEATURES, nominal: true });
      const objectives = OBJECTIVE_NAMES.filter((_, i) => (((seed * 11) % 63) + 1) & (1 << i));
      const settings = { seed, objectives, evaluations: 1000, robust: seed % 15 === 14, replications: 5 };
      const { result, schedules } = await search(
        situation,
        seed % 5 === 0 ? { ...settings, standing, freeze: 7_200_000 } : settings,
      );
      expect(result.plan).toEqual(toPlan(situation.shop, schedules[0]));
      schedules.forEach((schedule, rank) => {
        const plan = compilePlan(situation, toPlan(situation.shop, schedule));
        const { breaches, violations } = judgeSchedule(situation, plan);
        const replayed = simulateExperiment({ ...situation, dispatch: { plan } });
        expect(breaches, `seed ${seed}`).toEqual([]);
        expect(replayed.objectives, `seed ${seed}`).toEqual(result.front[rank].objectives);
        expect(replayed.objectives.makespan).toBeGreaterThanOrEqual(result.lowerBound);
        if (rank === 0) expect(new Set(result.violations), `seed ${seed}`).toEqual(new Set(violations));
      });
    }
  });

  it('a floor that did runs out of turn, before their supply, is planned to its end', async () => {
    for (let seed = 0; seed < SHOPS; seed++) {
      const shop = compileShop(
        randomScenario(seed, { features: ['runs', 'stocks', 'transfer', 'crews', 'zeroTimes'] }),
      );
      const from = emptySnapshot(shop, HOUR);
      for (let run = seed % 3; run < shop.runCount; run += 2 + (seed % 4)) {
        from.machine[run] = shop.steps[shop.stepOfRun[run]].machines[0];
        from.start[run] = 0;
        from.end[run] = from.arrival[run] = HOUR;
      }
      const standing = seed % 2 ? nominalSchedule({ shop, from, dispatch: { rule: 'fifo' } }) : undefined;
      const { result } = await search({ shop, from }, { evaluations: 500, standing });
      expect(result.plan.operations.length, `seed ${seed}`).toBe(shop.runCount);
      expect(result.objectives.makespan, `seed ${seed}`).toBeGreaterThanOrEqual(result.lowerBound);
    }
  });

  it('the front of a tiny one is that of all its plans', async () => {
    let trades = 0;
    for (const { seed, shop } of tinyShops()) {
      const { result, schedules } = await search({ shop }, { evaluations: 6000 });
      const outcomes = [...everyOutcome(shop), ...outcomesWithWaits(shop, schedules)];
      expect(frontOf(result), `seed ${seed}`).toEqual(paretoFront(outcomes, result.optimized));
      if (result.front.length > 1) trades++;
    }
    expect(trades).toBeGreaterThan(SHOPS / 5);
  });

  it('of all the shortest plans of a tiny one, replanning finds one that moves fewest runs', async () => {
    for (const { seed, shop } of tinyShops()) {
      const standing = nominalSchedule({ shop, dispatch: { rule: 'spt' } });
      const movedRuns = new MovedRuns(standing, shop.machines.length);
      const { result, schedules } = await search(
        { shop },
        { objectives: ['makespan'], evaluations: 4000, standing },
      );
      const moved = (plan) => ({ moved: movedRuns.count(plan) });
      const outcomes = [...everyOutcome(shop, moved), ...outcomesWithWaits(shop, schedules, moved)];
      const [best] = paretoFront(outcomes, ['makespan', 'moved']);
      expect([result.objectives.makespan, result.moved], `seed ${seed}`).toEqual(best);
    }
  });

  it('the result depends neither on how many tasks run at once nor on which ends first', async () => {
    let calls = 0;
    const unruly = {
      ...inlineRunner,
      width: 5,
      run: async (task, input) => {
        for (let turns = calls++ % 3; turns > 0; turns--) await new Promise(setImmediate);
        return structuredClone(task.run(structuredClone(input)));
      },
    };
    for (const seed of [2, 3]) {
      const { situation } = randomSituation(seed);
      const settings = { evaluations: 2000 };
      expect(await search(situation, settings, { runner: unruly })).toEqual(
        await search(situation, settings),
      );
    }
    expect(calls).toBeGreaterThan(16);
  });
});

describe('a shop with setups, shifts and a crew', () => {
  it('has its products run in batches, and a late machine spare it a setup', async () => {
    const step = { step: 's', time: { m1: 1, m2: 1 }, needs: { fitters: 1 } };
    const { objectives, baseline } = await resultOf(
      {
        ...smallScenario([]),
        products: { p: [step], q: [step], r: [step] },
        orders: [...'pqrpqrpqrpqr'].map((product, index) => ({ id: `o${index}`, product })),
        crews: { fitters: 1 },
        setups: [{ machines: ['m1', 'm2'], time: 2 }],
        shifts: [{ machines: 'm2', from: '10:00', to: '18:00' }],
      },
      { objectives: ['makespan'] },
    );
    // Two batches and one setup on m1 take until 10, when m2 comes on for the third with no setup.
    expect(objectives.makespan).toBe(4 + 2 + 4 + 4);
    expect(baseline.objectives.makespan).toBeGreaterThan(30);
  });
});

describe('a plan made for one objective', () => {
  it('is not left silly in the others', async () => {
    const scenario = smallScenario(
      [
        { step: 'first', time: { m1: 1 } },
        { step: 'second', time: { m2: 1 } },
        { step: 'third', time: { m1: 2, m2: 3 } },
      ],
      {
        orders: [{ id: 'a', product: 'p', quantity: 2 }],
      },
    );
    const { objectives } = await resultOf(scenario, { objectives: ['totalLoad'] });
    // All plans with the third steps on m1 have the least load. The best of them ends the jobs at 4 and 6.
    expect(objectives).toMatchObject({ totalLoad: 8, totalCompletion: 10 });
  });
});

describe('limits', () => {
  const products = { short: [{ step: 's', time: { m1: 1 } }], long: [{ step: 's', time: { m1: 5 } }] };
  const twoOrders = (short, long) => ({
    ...smallScenario([]),
    products,
    orders: [
      { id: 'a', product: 'short', ...short },
      { id: 'b', product: 'long', ...long },
    ],
  });

  it('a due date overrides the objectives', async () => {
    const result = await resultOf(twoOrders({}, { due: 5 }));
    expect([result.objectives.totalCompletion, result.violations]).toEqual([5 + 6, []]);
  });

  it('due dates that cannot all be met give the least late plan, and are listed', async () => {
    const result = await resultOf(twoOrders({ due: 5.5 }, { due: 5 }));
    expect(result.violations).toEqual([{ job: 'a', constraint: 'due', by: 0.5 }]);
  });

  it('tardiness as an objective is traded against the others', async () => {
    const result = await resultOf(twoOrders({}, { due: 5 }), {
      objectives: ['totalCompletion', 'totalTardiness'],
    });
    expect(frontOf(result)).toEqual([
      [7, 1],
      [11, 0],
    ]);
  });

  const line = (maxLeadTime) =>
    smallScenario(
      [
        { step: 'first', time: { m1: 1 } },
        { step: 'second', time: { m2: 4 } },
      ],
      {
        orders: [{ id: 'a', product: 'p', quantity: 3, maxLeadTime }],
      },
    );

  it('a job waits to begin, to keep to its lead time', async () => {
    const result = await resultOf(line(5));
    expect([result.objectives.makespan, result.violations]).toEqual([13, []]);
    expect(result.plan.operations.flatMap(({ notBefore }) => notBefore ?? [])).toEqual([4, 8]);
  });

  it('a lead time that no job can keep is missed by as little as possible, at no cost', async () => {
    const result = await resultOf(line(4));
    expect([result.objectives.makespan, ...result.violations.map(({ by }) => by)]).toEqual([13, 1, 1, 1]);
  });

  it('a run that an outage would make begin again waits for it to pass', async () => {
    const steps = [{ step: 's', time: { m1: 4 }, interrupted: 'restart' }];
    const result = await resultOf(smallScenario(steps, { outages: [{ machines: 'm1', at: 3, for: 2 }] }));
    expect([timesOf(result, 'a'), result.objectives.totalLoad, result.baseline.objectives.totalLoad]).toEqual(
      [[[5, 9]], 4, 7],
    );
  });
});

describe('a robust search', () => {
  it('gives up a little on paper to avoid a machine that often fails', async () => {
    const failures = [{ machines: 'm1', between: { exponential: 20 }, repair: 10 }];
    const { robust, objectives } = await resultOf(
      smallScenario([{ step: 's', time: { m1: 10, m2: 11 } }], { failures }),
      {
        robust: true,
        objectives: ['makespan'],
      },
    );
    // On m1 the chance of no failure is exp(−0.5) = 0.61, and of at most one 0.91.
    expect([objectives.makespan, robust.plan.makespan.p90, robust.nominal.objectives.makespan]).toEqual([
      11, 11, 10,
    ]);
    expect(robust.nominal.makespan.p90).toBeGreaterThanOrEqual(20);
  });

  it('looks at the 90th percentile, and not at the mean', async () => {
    // On m1 the mean is 10 + 10 / 50 × 10 = 12 h, but 18% of the runs take 20 h or more.
    const failures = [{ machines: 'm1', between: { exponential: 50 }, repair: 10 }];
    const scenario = smallScenario([{ step: 's', time: { m1: 10, m2: 14 } }], { failures });
    const { objectives } = await resultOf(scenario, {
      robust: true,
      objectives: ['makespan'],
      evaluations: 100_000,
    });
    expect(objectives.makespan).toBe(14);
  });
});

describe('an abort', () => {
  const situation = { shop: bundledShop('25-piles') };

  it('gives the best so far', async () => {
    const stop = new AbortController();
    const seen = [];
    const onProgress = (progress) => seen.push(progress) === 2 && stop.abort();
    const { result } = await search(
      situation,
      { evaluations: 2_000_000 },
      { signal: stop.signal, onProgress },
    );
    expect([result.stopped, seen.length]).toEqual(['aborted', 2]);
    expect(Math.min(...result.front.map(({ objectives }) => objectives.makespan))).toBe(
      seen[1].best.makespan,
    );
    expect(seen[1].gap).toBeCloseTo(seen[1].best.makespan / 96.2 - 1);
  });
});
