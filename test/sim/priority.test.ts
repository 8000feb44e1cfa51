import { describe, expect, it } from 'vitest';
import { check, simulate } from '../../src/index.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { ALL_FEATURES, randomScenario } from '../support/random-shops.js';
import { smallScenario } from '../support/shops.js';

const startsOf = async (options) =>
  Object.fromEntries(
    (await simulate(options)).operations.map(({ job, machine, start }) => [job, `${machine}@${start}`]),
  );

/** One job of its own product for each entry, with one step. */
const singleSteps = (jobs, more = {}) => ({
  version: 1,
  machines: ['m1', 'm2'],
  products: Object.fromEntries(Object.entries(jobs).map(([id, { time }]) => [id, [{ step: 's', time }]])),
  orders: Object.entries(jobs).map(([id, { due, priority }]) => ({ id, product: id, due, priority })),
  ...more,
});

describe('a priority plan', () => {
  const scenario = smallScenario([
    { step: 's', time: { m1: 2 } },
    { step: 't', time: { m1: 1, m2: 1 } },
  ]);
  const planWith = (fields) => ({
    version: 1,
    follow: 'priority',
    operations: [
      { job: 'a', step: 't', machine: 'm1', start: 0 },
      { job: 'a', step: 's', machine: 'm1', start: 1, ...fields },
    ],
  });

  it('cannot wait in a circle', async () => {
    expect((await simulate({ scenario, plan: planWith({}) })).objectives.makespan).toBe(3);
    await expect(simulate({ scenario, plan: { ...planWith({}), follow: 'sequence' } })).rejects.toThrow(
      /circle/,
    );
  });

  it.each([
    [{ alternatives: ['m2'] }, /operations\[1\].alternatives\[0\]: m2 cannot do a s/],
    [{ alternatives: ['m1', 'm3'] }, /alternatives\[1\]: unknown machine "m3"/],
    [{ step: 't', machine: 'm2' }, /planned twice/],
  ])('is refused with %j', async (fields, message) => {
    await expect(simulate({ scenario, plan: planWith(fields) })).rejects.toThrow(message);
  });

  it('gives a pinned run no alternatives', async () => {
    const plan = planWith({});
    Object.assign(plan.operations[0], { pinned: true, alternatives: ['m2'] });
    await expect(simulate({ scenario, plan })).rejects.toThrow(/a t is pinned/);
  });

  it('once replayed, is written with times that are valid and that it gives again, followed either way', async () => {
    for (let seed = 0; seed < 25; seed++) {
      const scenario = randomScenario(seed, { features: ALL_FEATURES });
      const shop = compileShop(scenario);
      const { operations } = toPlan(shop, nominalSchedule({ shop, dispatch: { rule: 'spt' } }));
      operations.forEach((operation, index) => {
        operation.rank = (index * 7) % 5;
        if (index % 3 === 0) operation.alternatives = [];
      });
      const replay = (plan) =>
        toPlan(shop, nominalSchedule({ shop, dispatch: { plan: compilePlan({ shop }, plan) } }));
      const written = replay({ version: 1, follow: 'priority', operations });
      const lines = (plan) => plan.operations.map((operation) => JSON.stringify(operation)).sort();
      expect(written.follow).toBe('priority');
      expect(lines(replay(written)), `seed ${seed}`).toEqual(lines(written));
      // A sequence cannot deadlock, so it need not wait where a priority plan had to.
      if (!scenario.spaces)
        expect(lines(replay({ ...written, follow: 'sequence' })), `seed ${seed}`).toEqual(lines(written));
      expect((await check({ scenario, plan: written })).breaches, `seed ${seed}`).toEqual([]);
    }
  });
});

describe('apparent tardiness cost', () => {
  it('takes the shorter of two late jobs, and a job with no slack before a shorter one with plenty', async () => {
    const scenario = singleSteps({
      idle: { time: { m1: 1 }, due: 100 },
      long: { time: { m1: 4 }, due: 1 },
      short: { time: { m1: 2 }, due: 2 },
      undated: { time: { m1: 0.5 } },
    });
    expect(await startsOf({ scenario, rule: 'atc' })).toEqual({
      short: 'm1@0',
      long: 'm1@2',
      idle: 'm1@6',
      undated: 'm1@7',
    });
  });

  it('counts slack in working hours', async () => {
    // Half the time is worth ln 2 × 3 × 1.5 = 3.1 h of slack. `long` has 5 h less on the clock, and 1 h less at work.
    const jobs = { short: { time: { m1: 1 }, due: 16 }, long: { time: { m1: 2 }, due: 12 } };
    const shifts = [{ machines: 'm1', from: '00:00', to: '08:00' }];
    expect((await startsOf({ scenario: singleSteps(jobs), rule: 'atc' })).long).toBe('m1@0');
    expect((await startsOf({ scenario: singleSteps(jobs, { shifts }), rule: 'atc' })).short).toBe('m1@0');
  });

  it('keeps a machine on its product, and sends a run to the machine that is set up for it', async () => {
    const scenario = {
      version: 1,
      machines: ['m1', 'm2'],
      products: { p: [{ step: 's', time: { m1: 1, m2: 1 } }], q: [{ step: 's', time: { m1: 1, m2: 1 } }] },
      orders: [
        { id: 'p1', product: 'p' },
        { id: 'q1', product: 'q' },
        { id: 'q2', product: 'q' },
        { id: 'p2', product: 'p' },
      ],
      setups: [{ machines: ['m1', 'm2'], time: 3 }],
    };
    expect(await startsOf({ scenario, rule: 'atc' })).toEqual({
      p1: 'm1@0',
      q1: 'm2@0',
      q2: 'm2@1',
      p2: 'm1@1',
    });
    expect((await simulate({ scenario, rule: 'fifo' })).objectives.makespan).toBe(5);
  });
});

describe('the modified operation due date', () => {
  it('is the due date, or the end where that comes later', async () => {
    // At hour 0 the dates are 10, 3 and 6; at hour 2 they are 12 and 6.
    const scenario = singleSteps({
      long: { time: { m1: 10 }, due: 1 },
      soon: { time: { m1: 2 }, due: 3 },
      later: { time: { m1: 1 }, due: 6 },
    });
    expect(await startsOf({ scenario, rule: 'mod' })).toEqual({ soon: 'm1@0', later: 'm1@2', long: 'm1@3' });
  });

  it("shares a job's time among its steps", async () => {
    // Due at 20 with a tenth of its work in its first step, that step is due at 2.
    const scenario = singleSteps({ near: { time: { m1: 1 }, due: 5 }, far: { time: { m1: 1 }, due: 20 } });
    scenario.products.far.push({ step: 't', time: { m2: 9 } });
    expect((await startsOf({ scenario, rule: 'mod' })).near).toBe('m1@1');
  });
});

describe.each(['atc', 'mod'])('%s', (rule) => {
  it('takes late jobs by their time over their priority, which leaves the least weighted tardiness', async () => {
    const scenario = singleSteps({
      quick: { time: { m1: 1 }, due: 0 },
      weighty: { time: { m1: 3 }, due: 0, priority: 4 },
      slow: { time: { m1: 4 }, due: 0, priority: 2 },
    });
    expect((await simulate({ scenario, rule })).objectives).toMatchObject({
      totalTardiness: 3 + 4 + 8,
      weightedTardiness: 4 * 3 + 4 + 2 * 8,
    });
  });
});
