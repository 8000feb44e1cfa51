import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { featuresOf } from '../../src/shop/features.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { holdStarts } from '../../src/shop/plan/sequence.js';
import { kernelFor, nominalSchedule, simulatorFor } from '../../src/sim/experiment.js';
import { FIXED_REPLAY_FEATURES, FixedReplay } from '../../src/sim/fixed-replay.js';
import { RULE_NAMES } from '../../src/sim/policies/dispatch-rules.js';
import { simulateExperiment } from '../../src/study/simulate.js';
import { ALL_FEATURES, randomScenario } from '../support/random-shops.js';

/** The properties meet the same shops, and each is slow to make and to lay out its calendar. */
const made = new Map();

function shopOf(seed, features) {
  const key = `${seed} ${features}`;
  if (!made.has(key)) {
    const scenario = randomScenario(seed, { features });
    if (seed % 3 === 0) scenario.orders[0].maxLeadTime = 10;
    made.set(key, compileShop(scenario));
  }
  return made.get(key);
}

const forRandomShops = (check, features = ALL_FEATURES) =>
  fc.assert(
    fc.property(fc.nat(1e6), fc.constantFrom(...RULE_NAMES), (seed, rule) => {
      check({ shop: shopOf(seed, features), dispatch: { rule } }, seed);
    }),
    { seed: 1, numRuns: 100, endOnFailure: true },
  );

const copyOf = ({ makespan, completion, load, machine, end }) =>
  structuredClone({ makespan, completion, load, machine, end });

test('no machine does two runs at once, no stock goes below zero, and statuses add up to the makespan', () => {
  forRandomShops((experiment, seed) => {
    const { operations, stocks, machines, objectives, stoppages } = simulateExperiment(experiment, { seed });
    expect(operations).toHaveLength(experiment.shop.runCount);
    for (const { id, working, setup, idle, down, off } of machines) {
      const runs = operations.filter(({ machine }) => machine === id);
      expect(runs.every((run, index) => index === 0 || runs[index - 1].end <= run.start)).toBe(true);
      expect(working + setup + idle + down + off).toBeCloseTo(objectives.makespan, 8);
      const stopped = stoppages
        .filter(({ machine }) => machine === id)
        .reduce((sum, { start, end }) => sum + end - start, 0);
      expect(stopped).toBeCloseTo(down + off, 8);
    }
    expect(stocks.flatMap(({ levels }) => levels).every(([, level]) => level >= 0)).toBe(true);
  });
});

test('a schedule, written as a plan and replayed, gives itself again, held or not', () => {
  forRandomShops((experiment) => {
    const { shop } = experiment;
    const { operations } = simulateExperiment(experiment);
    const plan = compilePlan({ shop }, { version: 1, operations });
    // A sequence cannot deadlock, so it need not wait where a rule had to.
    for (const followed of [...(shop.spaces.length > 0 ? [] : [plan]), holdStarts(plan)]) {
      const { start, end } = nominalSchedule({ shop, dispatch: { plan: followed } });
      expect({ start, end }).toEqual({ start: plan.start, end: plan.end });
    }
  });
});

test.each([
  ['nominal', false],
  ['random', true],
])('a %s run stopped at a snapshot and taken up again ends as one run through', (_, random) => {
  forRandomShops((byRule, seed) => {
    for (const experiment of [byRule, { ...byRule, dispatch: { plan: nominalSchedule(byRule) } }]) {
      const options = random ? { seed } : {};
      const kernel = kernelFor(experiment, options);
      const whole = copyOf(kernel.run());
      const spent = kernel.stations.map((station) => [...station.spent]);
      kernel.begin();
      // Half-hour marks often coincide with events, which is where a snapshot is hardest.
      kernel.runUntil(Math.floor(((seed % 100) / 100) * (whole.makespan / 1.8e6)) * 1.8e6);
      const resumed = kernelFor({ ...experiment, from: structuredClone(kernel.snapshot()) }, options);
      expect(copyOf(resumed.run())).toEqual(whole);
      expect(resumed.stations.map((station) => [...station.spent])).toEqual(spent);
    }
  });
});

test('a replication does not depend on those before it', () => {
  forRandomShops((experiment, seed) => {
    const used = kernelFor(experiment, { seed });
    used.run(0);
    used.run(1);
    expect(copyOf(used.run(2))).toEqual(copyOf(kernelFor(experiment, { seed }).run(2)));
  });
});

test("the one-pass replay gives exactly the kernel's outcome", () => {
  const met = new Set();
  forRandomShops((byRule, seed) => {
    const schedule = nominalSchedule(byRule);
    const experiment = { ...byRule, dispatch: { plan: seed % 2 ? holdStarts(schedule) : schedule } };
    const [fast, kernel] = [simulatorFor(experiment, seed), kernelFor(experiment, { seed })];
    expect(fast).toBeInstanceOf(FixedReplay);
    for (const replication of [0, 1, 2]) {
      const [ours, judged] = [fast.run(replication), kernel.run(replication)];
      expect(copyOf(ours)).toEqual(copyOf(judged));
      expect(ours.end.map((_, run) => ours.causeOf(run))).toEqual(
        ours.end.map((_, run) => judged.causeOf(run)),
      );
    }
    for (const feature of featuresOf(experiment)) met.add(feature);
  }, FIXED_REPLAY_FEATURES);
  expect(FIXED_REPLAY_FEATURES.filter((feature) => !met.has(feature))).toEqual([]);
});

test('whichever simulator is chosen for a shop agrees with the kernel', () => {
  forRandomShops((byRule, seed) => {
    const experiment = { ...byRule, dispatch: { plan: nominalSchedule(byRule) } };
    expect(copyOf(simulatorFor(experiment, seed).run(0))).toEqual(
      copyOf(kernelFor(experiment, { seed }).run(0)),
    );
  });
});
