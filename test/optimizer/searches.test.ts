import { describe, expect, it } from 'vitest';
import { Thermostat } from '../../src/optimizer/annealing/thermostat.js';
import { PlanEvaluator } from '../../src/optimizer/evaluation/plan-evaluator.js';
import {
  improversFor,
  SERIAL_SCHEME_FEATURES,
  TABU_FEATURES,
  TIMETABLE_FEATURES,
} from '../../src/optimizer/fast-paths.js';
import { PrecedenceGraph } from '../../src/optimizer/graph/precedence-graph.js';
import { SerialScheme } from '../../src/optimizer/graph/serial-scheme.js';
import { Timetable } from '../../src/optimizer/graph/timetable.js';
import { problemOf } from '../../src/optimizer/problem.js';
import { runSearchTask } from '../../src/optimizer/search-task.js';
import { ruledPlan } from '../../src/optimizer/seeds.js';
import { checkSchedule } from '../../src/shop/check/check.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { HOUR } from '../../src/shop/time.js';
import { optimizeSituation } from '../../src/study/optimize/optimize.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { smallScenario } from '../support/shops.js';
import { randomGraph } from '../support/situations.js';

describe('serial schedule generation', () => {
  it('finds only gaps that are real, and never lengthens a plan by turning it round', () => {
    const features = SERIAL_SCHEME_FEATURES.filter((name) => name !== 'leadTimes' && name !== 'zeroTimes');
    // These seeds are at hour 0, with no lead time and nothing frozen.
    for (const seed of [2, 4, 8, 14, 16, 22, 26, 28]) {
      const graph = randomGraph(seed, features, ['makespan']);
      const [scheme, draft] = [new SerialScheme(graph), graph.draft()];
      const lengths = [false, true, false].map((isBackward, pass) => {
        if (pass > 0) scheme.turn(draft.order);
        return scheme.pass(draft, isBackward);
      });
      scheme.sort(draft.order);
      const [judged] = new PlanEvaluator(graph.problem).judge(new Timetable(graph), draft).values;
      expect(Math.max(...lengths), `seed ${seed}`).toBe(lengths[0]);
      expect(judged, `seed ${seed}`).toBeLessThanOrEqual(lengths[2]);
    }
  });

  const allWork = (times) => [{ machines: times.map((time) => `m${time}`), from: '00:00', to: '08:00' }];
  it.each([
    ['round the clock', () => [], 4 + 8 + 11, 20],
    ['on a shift of 8 h', allWork, 2 * 24 + 7, 2 * 24 + 4],
  ])('packs a crew with no idle hour, by justification alone, %s', (_, shiftsFor, byFifo, best) => {
    // Three times 20 h: 9 + 7 + 4, 11 + 6 + 3, and 10 + 8 + 2.
    const times = [2, 3, 4, 6, 7, 8, 9, 10, 11];
    const shop = compileShop({
      version: 1,
      machines: times.map((time) => `m${time}`),
      crews: { hands: 3 },
      shifts: shiftsFor(times),
      products: Object.fromEntries(
        times.map((time) => [`p${time}`, [{ step: 's', time: { [`m${time}`]: time }, needs: { hands: 1 } }]]),
      ),
      orders: times.map((time) => ({ id: `j${time}`, product: `p${time}` })),
    });
    const problem = problemOf({ shop }, ['makespan']);
    const start = ruledPlan(problem, null);
    const task = { improver: 'justification', relinking: { start, guide: undefined, bound: best * HOUR } };
    const { last } = runSearchTask(new PlanEvaluator(problem), task, '1', {
      evaluations: 1000,
      milliseconds: Infinity,
    });
    expect([Math.max(...start.end) / HOUR, last.values[0] / HOUR]).toEqual([byFifo, best]);
  });
});

/** Two jobs that cross two machines in opposite ways, and stay on each until they move on. */
function crossingShop() {
  const route = (first, second) => [
    { step: 's', time: { [first]: 2 }, occupies: { [`at-${first}`]: 1 } },
    { step: 't', time: { [second]: 2 }, vacates: { [`at-${first}`]: 1 }, occupies: { [`at-${second}`]: 1 } },
  ];
  return compileShop({
    ...smallScenario([]),
    spaces: { 'at-m1': 1, 'at-m2': 1 },
    products: { p: route('m1', 'm2'), q: route('m2', 'm1') },
    orders: [
      { id: 'x', product: 'p' },
      { id: 'y', product: 'q', due: 4 },
    ],
  });
}

it('an order that needs two jobs to swap places is mended in favor of the first', () => {
  const problem = problemOf({ shop: crossingShop() }, ['makespan']);
  const graph = new PrecedenceGraph(problem, ruledPlan(problem, null));
  const draft = { ...graph.draft(), order: Int32Array.of(2, 0, 1, 3) };
  expect([new Timetable(graph).untangle(draft), ...draft.order]).toEqual([true, 2, 3, 0, 1]);
});

it('a feature that no fast path lists is searched through the kernel, and does not vanish', async () => {
  const situation = { shop: crossingShop() };
  const lists = [TIMETABLE_FEATURES, TABU_FEATURES];
  const places = lists.map((list) => list.indexOf('spaces'));
  try {
    for (const [i, list] of lists.entries()) list.splice(places[i], 1);
    const { result, schedules } = await optimizeSituation(
      situation,
      { seed: 1, evaluations: 3000 },
      { runner: inlineRunner },
    );
    expect([improversFor(situation), checkSchedule(situation, schedules[0])]).toEqual([[], []]);
    expect([result.objectives.makespan, result.violations]).toEqual([8, []]);
  } finally {
    for (const [i, list] of lists.entries()) list.splice(places[i], 0, 'spaces');
  }
});

it('a thermostat finds the temperature at which the wanted share of rises is taken', () => {
  const thermostat = new Thermostat(0.05);
  for (let i = 0; i < 256; i++) thermostat.note(600);
  // exp(−600 / T) = 0.05
  expect(thermostat.temperature / (600 / Math.log(20))).toBeCloseTo(0.95, 1);
});
