import { expect } from 'vitest';
import { checkSchedule } from '../../src/shop/check/check.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { findCircle } from '../../src/shop/plan/circle.js';
import { kernelFor, nominalSchedule } from '../../src/sim/experiment.js';
import { RULE_NAMES } from '../../src/sim/policies/dispatch-rules.js';
import { addSpaces, diceOf } from '../support/random-plants.js';
import { ALL_FEATURES, randomScenario } from '../support/random-shops.js';

/** Without these a simulation that sticks runs out of events, and so says that it has. */
const ENDLESS = ['shifts', 'crewShifts', 'overtime', 'calendarFailures'];

function tightShop(seed) {
  const left = ['spaces', ...(seed % 8 === 0 ? [] : ENDLESS)];
  const features = ALL_FEATURES.filter((feature) => !left.includes(feature));
  const scenario = randomScenario(seed, { features, maxOrders: 6, maxSteps: 6 });
  addSpaces(scenario, diceOf(`tight ${seed}`));
  return compileShop(scenario);
}

/** Counts the places from the scenario's own words, as each run starts. */
function expectNoOverfill(shop, ledger, label) {
  const { spaces, products } = shop.scenario;
  const held = shop.jobs.map(() => ({}));
  const unstarted = shop.jobs.map(({ runCount }) => runCount);
  const faults = [];
  for (const run of ledger.schedule().order) {
    const [job, step] = [shop.jobOfRun[run], shop.steps[shop.stepOfRun[run]]];
    const { occupies = {}, vacates = {} } = products[shop.products[step.product].name][step.position];
    const open = held.filter(
      (_, other) => unstarted[other] > 0 || ledger.completion[other] > ledger.start[run],
    );
    unstarted[job]--;
    for (const [space, size] of Object.entries(spaces)) {
      const left = (held[job][space] ?? 0) - (vacates[space] ?? 0);
      held[job][space] = left + (occupies[space] ?? 0);
      if (left < 0 || open.reduce((sum, places) => sum + (places[space] ?? 0), 0) > size)
        faults.push(`${space} at run ${run}`);
    }
  }
  expect(faults, label).toEqual([]);
}

/** Runs a tight shop under every rule, a random priority plan and sequence plans. It tells how many of the last stuck. */
export function expectTightShopToFlow(seed) {
  const shop = tightShop(seed);
  const { int } = diceOf(`plans ${seed}`);
  const expectToFlow = (dispatch, label) => {
    const kernel = kernelFor({ shop, dispatch }, { seed });
    for (const replication of [0, 1])
      expectNoOverfill(shop, kernel.run(replication), `seed ${seed}, ${label}`);
  };
  for (const rule of RULE_NAMES) expectToFlow({ rule }, rule);

  const byRule = nominalSchedule({ shop, dispatch: { rule: 'spt' } });
  const alternatives = new Map([...byRule.order].filter(() => int(0, 2) === 0).map((run) => [run, []]));
  const priority = { ...byRule, follow: 'priority', rank: byRule.start.map(() => int(0, 20)), alternatives };
  expectToFlow({ plan: priority }, 'priority');

  const { order, machine, notBefore, start, end } = nominalSchedule({ shop, dispatch: { plan: priority } });
  const sequence = { order, machine, notBefore, start, end };
  expect(checkSchedule({ shop }, sequence), `seed ${seed}`).toEqual([]);
  expect(findCircle({ shop }, sequence), `seed ${seed}`).toBeUndefined();
  expectToFlow({ plan: sequence }, 'sequence');
  if (seed % 8 === 0) return 0;

  // With one run moved forward, a plan is refused exactly if it sticks.
  const moved = [...order];
  const place = int(0, order.length - 1);
  moved.splice(int(Math.max(0, place - 6), place), 0, ...moved.splice(place, 1));
  const plan = { ...sequence, order: Int32Array.from(moved) };
  const sticks = findCircle({ shop }, plan) !== undefined;
  if (sticks) expect(() => expectToFlow({ plan }, 'moved'), `seed ${seed}`).toThrow(/for ever/);
  else expectToFlow({ plan }, 'moved');
  return Number(sticks);
}
