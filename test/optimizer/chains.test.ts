import { describe, expect, test } from 'vitest';
import { anneal } from '../../src/optimizer/annealing/anneal.js';
import { lowerBounds } from '../../src/optimizer/bounds/lower-bounds.js';
import { BudgetMeter } from '../../src/optimizer/budget.js';
import { Elites } from '../../src/optimizer/elites/elites.js';
import { PlanEvaluator } from '../../src/optimizer/evaluation/plan-evaluator.js';
import { problemOf } from '../../src/optimizer/problem.js';
import { Random } from '../../src/optimizer/random.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { HOUR } from '../../src/shop/time.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { smallScenario } from '../support/shops.js';

// Jobs of 1 to 8 h on one machine. Shortest first gives the least total completion, 120 h, and longest first 204 h.
const HOURS = [1, 2, 3, 4, 5, 6, 7, 8];
const shop = compileShop({
  version: 1,
  machines: ['m1'],
  products: Object.fromEntries(HOURS.map((hours) => [`p${hours}`, [{ step: 'cut', time: { m1: hours } }]])),
  orders: HOURS.map((hours) => ({ id: `j${hours}`, product: `p${hours}` })),
});
const scheduleBy = (rule) => nominalSchedule({ shop, dispatch: { rule } });

describe('an annealing chain', () => {
  function endOfChain(rule, temperature) {
    const lagrangian = { multipliers: [], epsilon: 0 };
    const { last } = anneal(
      new PlanEvaluator(problemOf({ shop }, ['totalCompletion'])),
      {
        start: scheduleBy(rule),
        aim: { weights: [1], lagrangian, strictness: 0, endLevel: Infinity, loadLevel: Infinity },
        temperatures: [temperature, temperature],
        uphillShare: 0,
        plain: true,
        simulated: false,
        waits: false,
        front: [],
      },
      new BudgetMeter({ evaluations: 2000, milliseconds: Infinity }, shop.runCount),
      new Random('1'),
    );
    return last.values[0] / HOUR;
  }

  test('goes only downhill when it is cold', () => expect(endOfChain('mwr', 0)).toBe(120));

  test('leaves even the optimum when it is hot', () =>
    expect(endOfChain('spt', 1000 * HOUR)).toBeGreaterThan(130));
});

test('a full population keeps the best of the plans that it is given', () => {
  const random = new Random('1');
  const candidates = Array.from({ length: 60 }, (_, k) => {
    const rank = (k * 37) % 60;
    return { schedule: scheduleBy(() => random.share()), values: [rank], overrun: 0 };
  });
  const elites = new Elites(0, 0, random);
  for (const candidate of candidates) elites.add(candidate);
  // At the end of the budget, members need no longer be unlike each other.
  elites.select(1);
  const starts = Array.from({ length: 200 }, () => elites.nextRelinking(candidates[0]).start);
  const ranks = [...new Set(starts)].map(
    (start) => candidates.find(({ schedule }) => schedule === start).values[0],
  );
  expect(ranks.length).toBeGreaterThan(1);
  expect(ranks.sort((a, b) => a - b)).toEqual([...ranks.keys()]);
});

test('the bound on the makespan does not wait for a run whose output is spare', () => {
  const spare = smallScenario([
    { step: 'roll', runs: 3, time: { m1: 2 }, gives: { reels: 1 } },
    { step: 'join', time: { m2: 5 }, takes: { reels: 2 } },
  ]);
  expect(lowerBounds({ shop: compileShop(spare) }).makespan / HOUR).toBeLessThanOrEqual(2 * 2 + 5);
});
