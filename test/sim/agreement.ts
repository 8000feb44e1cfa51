import seedrandom from 'seedrandom';
import { expect } from 'vitest';
import { check, simulate } from '../../src/index.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { HOUR } from '../../src/shop/time.js';
import { kernelFor } from '../../src/sim/experiment.js';
import { ALL_FEATURES, randomScenario } from '../support/random-shops.js';
import { LAST_HOUR, referenceRun, TICK } from '../support/reference-simulator.js';

/** A random shop whose slack and failures are constants, and a source of further whole ticks. */
function steadyShop(seed) {
  const random = seedrandom.tychei(`steady ${seed}`);
  const ticks = (least, most) => (least + Math.floor(random() * (most - least + 1))) * TICK;
  const scenario = randomScenario(seed, { features: ALL_FEATURES.filter((feature) => feature !== 'rework') });
  const steps = Object.values(scenario.products).flat();
  for (const step of steps.filter(({ slack }) => slack !== undefined)) step.slack = ticks(-2, 2);
  // A run that restarts needs room between the failures of two clocks.
  const gap = steps.some(({ interrupted }) => interrupted) ? [24, 40] : [1, 16];
  for (const failure of scenario.failures)
    Object.assign(failure, { between: ticks(...gap), repair: ticks(1, 5) });
  return { scenario, ticks };
}

/** Each makes the plan that is followed, from a schedule for a shop with no surprises. */
const PLANNERS = {
  fifo: () => undefined,
  async sequence(scenario, ticks) {
    const { operations } = await simulate({ scenario, rule: 'spt', nominal: true });
    expect((await check({ scenario, plan: { version: 1, operations } })).breaches).toEqual([]);
    for (const operation of operations)
      if (ticks(0, 4) === 0) operation.notBefore = operation.start + ticks(0, 4);
    return { version: 1, operations };
  },
  async priority(scenario, ticks) {
    const { operations } = await simulate({ scenario, rule: 'mwr', nominal: true });
    for (const operation of operations) {
      const { product } = scenario.orders.find(({ id }) => id === operation.job.split('#')[0]);
      const eligible = Object.keys(
        scenario.products[product].find(({ step }) => step === operation.step).time,
      );
      if (ticks(0, 1) === 0) operation.rank = ticks(-4, 8);
      if (ticks(0, 4) === 0) operation.notBefore = ticks(0, 20);
      if (ticks(0, 7) === 0) operation.pinned = true;
      else if (ticks(0, 2) === 0) operation.alternatives = eligible.filter(() => ticks(0, 1) === 0).reverse();
    }
    return { version: 1, follow: 'priority', operations };
  },
};

export async function expectAgreementOn(seed, way) {
  const { scenario, ticks } = steadyShop(seed);
  const plan = await PLANNERS[way](scenario, ticks);
  const expected = referenceRun(scenario, plan);
  if (!expected) return expectStarved(seed, scenario, plan);
  const { operations, machines } = await simulate({ scenario, plan });
  const lines = (list) =>
    list.map((o) => `${o.job} ${o.step} ${o.run} ${o.machine} ${o.start} ${o.end}`).sort();
  expect(lines(operations), `seed ${seed}`).toEqual(lines(expected.operations));
  expect(machines, `seed ${seed}`).toMatchObject(expected.machines);
}

/** Failures like clockwork can take up all of a crew's or a machine's shifts. */
function expectStarved(seed, scenario, plan) {
  const shop = compileShop(scenario);
  const kernel = kernelFor(
    { shop, dispatch: plan ? { plan: compilePlan({ shop }, plan) } : { rule: 'fifo' } },
    { seed },
  );
  kernel.begin();
  kernel.runUntil(LAST_HOUR * HOUR - 1);
  expect(kernel.ledger.unfinished, `seed ${seed}`).toBeGreaterThan(0);
}
