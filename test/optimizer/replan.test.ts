import { describe, expect, it } from 'vitest';
import { MovedRuns } from '../../src/optimizer/evaluation/moved.js';
import { PlanEvaluator } from '../../src/optimizer/evaluation/plan-evaluator.js';
import { problemOf } from '../../src/optimizer/problem.js';
import { replan } from '../../src/optimizer/replan.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { emptySnapshot, hasStarted } from '../../src/shop/snapshot.js';
import { HOUR } from '../../src/shop/time.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { smallScenario } from '../support/shops.js';
import { randomSituation } from '../support/situations.js';

const makespanOf = ({ end }) => Math.max(...end);
const planOf = (order, machine) => ({
  order: Int32Array.from(order),
  machine: Int32Array.from(machine),
  notBefore: new Float64Array(order.length),
});

describe('replan', () => {
  it('is never worse than the standing plan, limits first, leaves started and frozen runs alone, and moves nothing for no gain', () => {
    let gains = 0;
    for (let seed = 0; seed < Number(process.env.PILETWIN_SHOPS ?? 40); seed++) {
      const { situation, standing } = randomSituation(seed);
      const freeze = (seed % 4) * HOUR;
      const until = (situation.from?.time ?? 0) + freeze;
      const before = nominalSchedule({ ...situation, dispatch: { plan: standing } });
      const after = replan(situation, standing, { seed, evaluations: 200, freeze });
      const label = `seed ${seed}`;
      const early = ({ order, machine, start }) =>
        [...order]
          .filter((run) => hasStarted(situation.from, run) || start[run] < until)
          .sort()
          .map((run) => [run, machine[run], start[run]]);
      expect(early(after), label).toEqual(early(before));
      expect(nominalSchedule({ ...situation, dispatch: { plan: after } }).end, label).toEqual(after.end);
      const evaluator = new PlanEvaluator(problemOf(situation, ['makespan']));
      const change =
        evaluator.evaluate(after).overrun - evaluator.evaluate(before).overrun ||
        makespanOf(after) - makespanOf(before);
      expect(change, label).toBeLessThanOrEqual(0);
      if (change < 0) gains++;
      else expect(after, label).toEqual(before);
    }
    expect(gains).toBeGreaterThan(5);
  });

  it('keeps a promise first, even at a longer makespan', () => {
    const scenario = {
      ...smallScenario([]),
      products: {
        rush: [{ step: 's', time: { m1: 4 } }],
        long: [
          { step: 'first', time: { m1: 1 } },
          { step: 'second', time: { m2: 10 } },
        ],
        idle: [{ step: 's', time: { m2: 1 } }],
      },
      orders: [
        { id: 'a', product: 'rush', due: 4 },
        { id: 'b', product: 'long' },
        { id: 'c', product: 'idle' },
      ],
    };
    // With b first all could end at 11, and a would be an hour late.
    const plan = replan({ shop: compileShop(scenario) }, planOf([1, 0, 2, 3], [0, 0, 1, 1]), {
      seed: 1,
      evaluations: 500,
    });
    expect(makespanOf(plan) / HOUR).toBe(4 + 1 + 10);
  });

  it('moves only the runs that a breakdown forces to move', () => {
    const more = {
      machines: ['m1', 'm2', 'm3'],
      groups: { all: ['m1', 'm2', 'm3'] },
      orders: [{ id: 'a', product: 'p', quantity: 12 }],
    };
    const shop = compileShop(smallScenario([{ step: 's', time: { all: 1 } }], more));
    const runs = [...Array(12).keys()];
    const standing = planOf(
      runs,
      runs.map((run) => (run * 2) % 3),
    );
    const from = emptySnapshot(shop);
    from.machines[0].downUntil = 3 * HOUR;
    // With 3 h lost, 12 runs take 5 h, in which m1 does two of its four.
    for (const seed of [1, 2, 3]) {
      const plan = replan({ shop, from }, standing, { seed, evaluations: 1000 });
      expect([makespanOf(plan) / HOUR, new MovedRuns(standing, 3).count(plan)]).toEqual([5, 2]);
    }
  });
});

describe('the count of moved runs', () => {
  const moved = new MovedRuns(planOf([0, 1, 2, 3, 4], [0, 0, 0, 0, 1]), 2);

  it.each([
    ['nothing for another interleaving of the machines', [4, 0, 1, 2, 3], [0, 0, 0, 0, 1], 0],
    ['one for a run that passes three', [3, 0, 1, 2, 4], [0, 0, 0, 0, 1], 1],
    ['one for a run on another machine', [0, 1, 2, 3, 4], [0, 1, 0, 0, 1], 1],
    ['all but one for a machine reversed', [3, 2, 1, 0, 4], [0, 0, 0, 0, 1], 3],
  ])('is %s', (_, order, machine, expected) => {
    expect(moved.count(planOf(order, machine))).toBe(expected);
  });
});
