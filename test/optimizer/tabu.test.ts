import { describe, expect, it } from 'vitest';
import { BudgetMeter } from '../../src/optimizer/budget.js';
import { PlanEvaluator } from '../../src/optimizer/evaluation/plan-evaluator.js';
import { EXACT_TABU, TABU_FEATURES } from '../../src/optimizer/fast-paths.js';
import { Timetable } from '../../src/optimizer/graph/timetable.js';
import { problemOf } from '../../src/optimizer/problem.js';
import { Random } from '../../src/optimizer/random.js';
import { ruledPlan } from '../../src/optimizer/seeds.js';
import { TabuNeighborhood } from '../../src/optimizer/tabu/neighborhood.js';
import { disjunctiveGraphOf, tabuSearch } from '../../src/optimizer/tabu/tabu.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { featuresOf, supports } from '../../src/shop/features.js';
import { compilePlanOrPins } from '../../src/shop/plan/compile.js';
import { HOUR } from '../../src/shop/time.js';
import { packedShop } from '../support/packed-shop.js';
import { randomGraph } from '../support/situations.js';

const SEEDS = Array.from({ length: Number(process.env.PILETWIN_SHOPS ?? 24) }, (_, seed) => seed);

/** The disjunctive graphs of random shops, after some steps of tabu search. */
function* searched(features) {
  let moves = 0;
  for (const seed of SEEDS) {
    const graph = randomGraph(seed, features, ['makespan']);
    const disjunctive = disjunctiveGraphOf(graph).load(graph.draft());
    const horizon = Math.round(0.8 * disjunctive.makespan);
    disjunctive.aimAt(horizon);
    const neighborhood = new TabuNeighborhood(disjunctive, new Random(`${seed}`));
    for (let step = 0; step < 40 && neighborhood.find(0); step++, moves++) neighborhood.apply();
    yield { graph, disjunctive, horizon, label: `seed ${seed}` };
  }
  expect(moves).toBeGreaterThan(10 * SEEDS.length);
}

describe('the disjunctive graph', () => {
  it('keeps its heads and tails right, and closes no circle, through the moves of a tabu search', () => {
    for (const { graph, disjunctive, horizon, label } of searched(TABU_FEATURES)) {
      const { order, position } = disjunctive;
      const afresh = disjunctiveGraphOf(graph).load(disjunctive);
      afresh.aimAt(horizon);
      const { first, runs } = graph.suppliers;
      const follows = (run) =>
        runs.subarray(first[run], first[run + 1]).every((supplier) => position[supplier] < position[run]);
      const tables = ({ before, time, end, tail }) => [...before, ...time, ...end, ...tail];
      expect(order.every(follows), label).toBe(true);
      expect(tables(disjunctive), label).toEqual(tables(afresh));
    }
  });

  it("has the kernel's makespan, with every feature that it lists", () => {
    const met = new Set();
    for (const { graph, disjunctive, label } of searched(EXACT_TABU)) {
      if (!supports(EXACT_TABU, graph.problem)) continue;
      for (const feature of featuresOf(graph.problem)) met.add(feature);
      const { schedule } = new PlanEvaluator(graph.problem).judge(new Timetable(graph), disjunctive);
      expect(disjunctive.makespan, label).toBe(
        Math.max(0, ...Array.from(graph.free, (run) => schedule.end[run])),
      );
    }
    expect(EXACT_TABU.filter((feature) => !met.has(feature))).toEqual([]);
  });
});

const needingCrew = (products) =>
  Object.fromEntries(
    Object.entries(products).map(([name, steps]) => [
      name,
      steps.map((step) => ({ ...step, needs: { hands: 1 } })),
    ]),
  );

function searchAlone(scenario, bound, pins?) {
  const shop = compileShop(scenario);
  const problem = problemOf({ shop }, ['makespan'], pins && compilePlanOrPins({ shop }, pins));
  const evaluator = new PlanEvaluator(problem);
  const first = evaluator.evaluate(ruledPlan(problem, null));
  const { last } = tabuSearch(
    evaluator,
    { start: first.schedule, guide: undefined, bound: bound * HOUR },
    new BudgetMeter({ evaluations: 20_000, milliseconds: Infinity }, shop.runCount),
    new Random('1'),
  );
  return { first, last };
}

describe('tabu search alone', () => {
  const hours = 48;
  const { scenario, plan } = packedShop(1, 5, hours);
  it.each([
    ['with no calendar', {}, hours],
    [
      'on a crew’s shift',
      {
        products: needingCrew(scenario.products),
        crews: { hands: 5 },
        shifts: [{ crews: { hands: 5 }, from: '06:00', to: '22:00' }],
      },
      2 * 24 + 22,
    ],
    // Three days of 16 h.
    ['on a shift', { shifts: [{ machines: 'all', from: '06:00', to: '22:00' }] }, 2 * 24 + 22],
    ['across an outage', { outages: [{ machines: 'all', at: 10, for: 7 }] }, hours + 7],
  ])('takes fifo to the plan that leaves no machine idle, %s', (_, more, best) => {
    const { first, last } = searchAlone({ ...scenario, ...more }, best);
    expect(first.values[0] / HOUR).toBeGreaterThan(best + 3);
    expect(last.values[0] / HOUR).toBe(best);
  });

  it('finds it with the due dates and the pins that it keeps', () => {
    const orders = scenario.orders.map((order) => ({
      ...order,
      due: plan.findLast(({ job }) => job === order.id).end,
    }));
    const operations = plan.filter((_, index) => index % 12 === 11).map((run) => ({ ...run, pinned: true }));
    const { first, last } = searchAlone({ ...scenario, orders }, hours, { version: 1, operations });
    expect(first.overrun).toBeGreaterThan(0);
    expect([last.overrun, last.values[0] / HOUR]).toEqual([0, hours]);
  });
});
