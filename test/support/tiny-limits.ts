import { expect } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { HOUR } from '../../src/shop/time.js';
import { optimizeSituation } from '../../src/study/optimize/optimize.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { everyPlan } from './fronts.js';
import { randomScenario } from './random-shops.js';

const FEATURES = ['shifts', 'outages', 'crews', 'setups', 'release', 'transfer', 'restart', 'priorities'];

/** Random shops of three or four runs, each with a calendar, tight due dates and tight lead times. */
function* tinyShops(count) {
  for (let [seed, found] = [0, 0]; found < count; seed++) {
    const scenario = randomScenario(seed, { features: FEATURES, maxOrders: 3, maxSteps: 2, maxMachines: 2 });
    if (!scenario.shifts && !scenario.outages) continue;
    scenario.orders.forEach((order, index) => {
      if ((seed + index) % 3 > 0) order.maxLeadTime = 2 + ((seed + 3 * index) % 5);
      if ((seed + index) % 2 > 0) order.due = 6 + ((seed + 7 * index) % 24);
    });
    const shop = compileShop(scenario);
    if (shop.runCount < 3 || shop.runCount > 4) continue;
    found++;
    yield { seed, shop };
  }
}

/** The hours by which an outcome misses due dates, each times its priority, and lead times. */
const missOf = ({ jobs }, { start, end }) =>
  jobs.reduce((sum, { firstRun, runCount, due, maxLeadTime, priority }) => {
    const began = Math.min(...start.subarray(firstRun, firstRun + runCount));
    const done = Math.max(...end.subarray(firstRun, firstRun + runCount));
    return sum + (priority * Math.max(0, done - due) + Math.max(0, done - began - maxLeadTime)) / HOUR;
  }, 0);

/** The least miss of any plan in which up to `held` runs wait on purpose, until any half hour within `hours`. */
function leastMiss(shop, held, hours) {
  const least = Array(held + 1).fill(Infinity);
  for (const { plan, play } of everyPlan(shop)) {
    const tryWaits = (firstRun, count) => {
      least[count] = Math.min(least[count], missOf(shop, play()));
      for (let run = firstRun; run < shop.runCount && count < held && Math.min(...least) > 0; run++) {
        for (let time = play().start[run] + HOUR / 2; time <= hours * HOUR; time += HOUR / 2) {
          plan.notBefore[run] = time;
          tryWaits(run + 1, count + 1);
        }
        plan.notBefore[run] = 0;
      }
    };
    tryWaits(0, 0);
  }
  return { withWaits: Math.min(...least), withNone: least[0] };
}

/** Holds `optimize` to enumeration. It tells in how many shops that needed a wait. */
export async function compareWithEnumeration(count, held, evaluations?) {
  let needingWaits = 0;
  for (const { seed, shop } of tinyShops(count)) {
    const { withWaits, withNone } = leastMiss(shop, held, 36);
    const { schedules } = await optimizeSituation(
      { shop },
      { seed: 1, evaluations },
      { runner: inlineRunner },
    );
    expect.soft(missOf(shop, schedules[0]), `seed ${seed}`).toBeLessThanOrEqual(withWaits);
    if (withWaits < withNone) needingWaits++;
  }
  return needingWaits;
}
