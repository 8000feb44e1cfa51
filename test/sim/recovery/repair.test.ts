import { describe, expect, it } from 'vitest';
import { checkSchedule } from '../../../src/shop/check/check.js';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { uses } from '../../../src/shop/features.js';
import { compilePlan } from '../../../src/shop/plan/compile.js';
import { toPlan } from '../../../src/shop/plan/sequence.js';
import { toMs } from '../../../src/shop/time.js';
import { kernelFor, nominalSchedule } from '../../../src/sim/experiment.js';
import { repairPlan } from '../../../src/sim/recovery/repair.js';
import { ALL_FEATURES, randomScenario } from '../../support/random-shops.js';
import { smallScenario } from '../../support/shops.js';

const fifoPlan = (shop) => toPlan(shop, nominalSchedule({ shop, dispatch: { rule: 'fifo' } }));
const line = ({ job, step, machine, start, end }) => `${job} ${step} ${machine} ${start}-${end}`;

/** The plan for the scenario's own orders, repaired for `orders`. */
function repaired(scenario, orders) {
  const shop = compileShop({ ...scenario, orders });
  return toPlan(shop, repairPlan({ shop }, fifoPlan(compileShop(scenario)))).operations.map(line);
}

const order = (id, more = {}) => ({ id, product: 'p', ...more });

describe('repairing a plan', () => {
  it('drops cancelled runs and closes up', () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2 } }], {
      orders: ['a', 'b', 'c'].map((id) => order(id)),
    });
    expect(repaired(scenario, [order('a'), order('c')])).toEqual(['a s m1 0-2', 'c s m1 2-4']);
  });

  it('puts a new run on a slower machine where it ends sooner there', () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2, m2: 3 } }]);
    expect(repaired(scenario, [order('a'), order('b')])).toContain('b s m2 0-3');
  });

  it('uses a gap that is long enough, and no other', () => {
    const withRelease = (release) => {
      const scenario = smallScenario([{ step: 's', time: { m1: 2 } }], { orders: [order('a', { release })] });
      return repaired(scenario, [...scenario.orders, order('b')]);
    };
    expect(withRelease(2)).toEqual(['b s m1 0-2', 'a s m1 2-4']);
    expect(withRelease(1)).toEqual(['a s m1 1-3', 'b s m1 3-5']);
  });

  it.each([
    ['an outage', { outages: [{ machines: 'm2', at: 1, for: 3 }] }],
    ['the end of a shift', { shifts: [{ machines: 'm2', from: '00:00', to: '01:00' }] }],
  ])('sees %s coming', (_, more) => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2, m2: 2 } }], more);
    expect(repaired(scenario, [order('a'), order('b')])).toContain('b s m1 2-4');
  });

  it('counts the setup', () => {
    const route = [{ step: 's', time: { m1: 2, m2: 5 } }];
    const scenario = smallScenario(route, {
      products: { p: route, q: route },
      setups: [{ machines: 'm1', time: 2 }],
    });
    expect(repaired(scenario, [order('a'), order('b')])).toContain('b s m1 2-4');
    expect(repaired(scenario, [order('a'), order('b', { product: 'q' })])).toContain('b s m2 0-5');
  });

  it('does not take an idle machine for a free one while its crew is busy', () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2, m2: 3 }, needs: { hands: 1 } }], {
      crews: { hands: 1 },
    });
    expect(repaired(scenario, [order('a'), order('b')])).toEqual(['a s m1 0-2', 'b s m1 2-4']);
  });

  it('waits for a crew to come on duty', () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2, m2: 3 }, needs: { hands: 1 } }], {
      crews: { hands: 2 },
      shifts: [
        { crews: { hands: 1 }, from: '00:00', to: '12:00' },
        { crews: { hands: 1 }, from: '01:30', to: '12:00' },
      ],
    });
    // On m2 it could start only at 1.5, and would end at 4.5.
    expect(repaired(scenario, [order('a'), order('b')])).toContain('b s m1 2-4');
  });

  it('leaves a paused run the crew that it will need back', () => {
    const route = (machine) => [{ step: 's', time: { [machine]: 4 }, needs: { hands: 1 } }];
    const scenario = smallScenario([], {
      products: { p: route('m1'), q: route('m2') },
      crews: { hands: 1 },
      outages: [{ machines: 'm1', at: 3, for: 1 }],
    });
    expect(repaired(scenario, [order('a'), order('b', { product: 'q' })])).toEqual([
      'a s m1 0-5',
      'b s m2 5-9',
    ]);
  });

  it('takes no place that a kept job needs', () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2, m2: 2 }, occupies: { bays: 1 } }], {
      spaces: { bays: 1 },
      orders: [order('a', { release: 1 })],
    });
    expect(repaired(scenario, [...scenario.orders, order('b')])).toEqual(['a s m1 1-3', 'b s m1 3-5']);
  });

  it('puts an order after the one that it waits for, whichever of them is new', () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2, m2: 2 } }]);
    expect(repaired(scenario, [order('a'), order('b', { after: ['a'] })])).toEqual([
      'a s m1 0-2',
      'b s m1 2-4',
    ]);
    expect(repaired(scenario, [order('a', { after: ['b'] }), order('b')])).toEqual([
      'b s m1 0-2',
      'a s m1 2-4',
    ]);
  });

  it.each(['sequence', 'priority'])('keeps the pins of a %s plan, and the way it is followed', (follow) => {
    const route = [
      { step: 's', time: { m1: 2, m2: 3 } },
      { step: 't', time: { m1: 1, m2: 1 } },
    ];
    const shop = compileShop(smallScenario(route, { orders: [order('a'), order('b')] }));
    const operations = [
      { job: 'a', step: 's', run: 1, machine: 'm2', start: 4, end: 7, pinned: true },
      { job: 'b', step: 's', run: 1, machine: 'm1', start: 0, end: 2, rank: 7, alternatives: [] },
      { job: 'b', step: 't', run: 1, machine: 'm1', start: 2, end: 3 },
    ];
    const plan = toPlan(shop, repairPlan({ shop }, { version: 1, follow, operations }));
    expect(plan.follow ?? 'sequence').toBe(follow);
    expect(plan.operations).toContainEqual(expect.objectContaining(operations[0]));
    if (follow === 'priority') expect(plan.operations).toContainEqual(operations[1]);
  });

  it('places a job anew when its route has been turned round', () => {
    const route = [
      { step: 's', time: { m1: 1 } },
      { step: 't', time: { m1: 2 } },
    ];
    const scenario = smallScenario(route, { products: { p: route, q: route.toReversed() } });
    expect(repaired(scenario, [order('a', { product: 'q' })])).toEqual(['a t m1 0-2', 'a s m1 2-3']);
  });

  it('keeps a new job out of a space until the planned ones are through, and behind an order that it waits for', () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2, m2: 2 }, occupies: { bay: 1 } }], {
      spaces: { bay: 1 },
      orders: [order('a', { release: 1 })],
    });
    expect(repaired(scenario, [order('b'), ...scenario.orders])).toEqual(['a s m1 1-3', 'b s m1 3-5']);
    const linked = smallScenario([{ step: 's', time: { m1: 2 } }]);
    expect(repaired(linked, [order('b', { after: ['a'] }), order('a')])).toEqual([
      'a s m1 0-2',
      'b s m1 2-4',
    ]);
    expect(repaired(linked, [order('a', { after: ['b'] }), order('b')])).toEqual([
      'b s m1 0-2',
      'a s m1 2-4',
    ]);
  });

  it('gives a whole plan with no circle, and keeps the order of the rest, at any moment of any shop', () => {
    for (let seed = 0; seed < Number(process.env.PILETWIN_SHOPS ?? 30); seed++) {
      const shop = compileShop(randomScenario(seed, seed % 4 ? { features: ALL_FEATURES } : {}));
      const kernel = kernelFor({ shop, dispatch: { rule: 'fifo' } });
      kernel.begin();
      kernel.runUntil(toMs(seed % 7));
      const situation = { shop, from: seed % 3 ? kernel.snapshot() : undefined };
      const kept = fifoPlan(shop).operations.filter(({ job }) => !job.startsWith(`o${1 + (seed % 2)}`));
      const plan = toPlan(shop, repairPlan(situation, { version: 1, operations: kept }));
      expect(plan.operations).toHaveLength(shop.runCount);
      expect(checkSchedule(situation, compilePlan(situation, plan)), `seed ${seed}`).toEqual([]);
      // A job that waits for a new one is placed anew, and a new one that holds places may hold up any other.
      if (uses(situation, 'orderLinks') || (situation.from && uses(situation, 'spaces'))) continue;
      const key = ({ job, step, run }) => `${job} ${step} ${run}`;
      const keptKeys = new Set(kept.map(key));
      for (const machine of shop.machines) {
        const queue = (operations) =>
          operations
            .filter((op) => op.machine === machine && op.end > op.start && keptKeys.has(key(op)))
            .map(key);
        expect(
          queue(plan.operations).filter((run) => queue(kept).includes(run)),
          `seed ${seed}`,
        ).toEqual(queue(kept).filter((run) => queue(plan.operations).includes(run)));
      }
    }
  });
});
