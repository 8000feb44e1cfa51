import { describe, expect, it } from 'vitest';
import { checkSchedule } from '../../../src/shop/check/check.js';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { compilePlan } from '../../../src/shop/plan/compile.js';
import { HOUR } from '../../../src/shop/time.js';
import { nominalSchedule } from '../../../src/sim/experiment.js';
import { overdueOf } from '../../../src/sim/promises.js';
import { reactionOf } from '../../../src/study/whatif/playbook.js';
import { RECOVERIES } from '../../../src/study/whatif/results.js';
import { Trial, timelineOf } from '../../../src/study/whatif/trial.js';
import { randomScenario } from '../../support/random-shops.js';
import { bundledShop } from '../../support/shops.js';

const onTheSpot = (reaction) => ({ reaction, contingencies: [] });
const planned = (shop) => ({
  shop,
  dispatch: { plan: nominalSchedule({ shop, dispatch: { rule: 'fifo' } }) },
});

describe('the recovery policies', () => {
  it('give valid schedules that are never worse than waiting, for one breakdown in any shop', () => {
    let [rerouted, replanned] = [0, 0];
    for (let seed = 0; seed < 40; seed++) {
      const scenario = randomScenario(seed);
      const shop = compileShop(scenario);
      const experiment = seed % 4 ? planned(shop) : { shop, dispatch: { rule: 'spt' } };
      const [machine, at, length] = [seed % shop.machines.length, (seed % 9) / 2, 1 + (seed % 11)];
      const breakdowns = [{ machine, from: at * HOUR, to: (at + length) * HOUR }];
      const outages = [...(scenario.outages ?? []), { machines: shop.machines[machine], at, for: length }];
      const happened = { shop: compileShop({ ...scenario, outages }) };
      const [wait, reroute, replan] = RECOVERIES.map((recovery) => {
        const conditions = { seed, nominal: true, evaluations: 30 };
        const playbook = onTheSpot(reactionOf(experiment.dispatch, recovery, conditions));
        const { makespan, operations } = timelineOf(experiment, playbook, conditions, breakdowns);
        const schedule = compilePlan(happened, { version: 1, operations });
        expect(checkSchedule(happened, schedule), `seed ${seed} ${recovery}`).toEqual([]);
        const { end, start } = schedule;
        const completion = shop.jobs.map(({ firstRun, runCount }) =>
          Math.max(...end.subarray(firstRun, firstRun + runCount)),
        );
        // Any lateness outweighs any makespan.
        return 1000 * overdueOf(shop, { completion, startOf: (run) => start[run] }) + makespan;
      });
      expect(reroute, `seed ${seed}`).toBeLessThanOrEqual(wait);
      expect(replan, `seed ${seed}`).toBeLessThanOrEqual(reroute);
      rerouted += Number(reroute < wait);
      replanned += Number(replan < reroute);
    }
    expect(Math.min(rerouted, replanned)).toBeGreaterThan(3);
  });

  it('finish any shop under slack and random failures, the same way each time', () => {
    for (let seed = 0; seed < 6; seed++) {
      const experiment = planned(compileShop(randomScenario(seed)));
      const breakdowns = [{ machine: 0, from: 2 * HOUR, to: 9 * HOUR }];
      for (const recovery of ['reroute', 'replan']) {
        const trial = () => new Trial(experiment, onTheSpot(recovery), { seed, evaluations: 20 });
        const used = trial();
        used.run(0, breakdowns);
        expect(used.run(1, breakdowns).end).toEqual(trial().run(1, breakdowns).end);
      }
    }
  });

  it.each(['reroute', 'replan'])('do not act on a breakdown before it begins: %s', (recovery) => {
    const experiment = planned(bundledShop('25-piles'));
    const trial = new Trial(experiment, onTheSpot(recovery), { seed: 1, evaluations: 100 });
    const begins = 20 * HOUR;
    const startsBefore = (replication, breakdowns) => {
      const { start, machine } = trial.run(replication, breakdowns);
      const all = Array.from(start, (time, run) => ({ run, machine: machine[run], time }));
      return all.filter(({ time }) => time < begins);
    };
    for (let replication = 0; replication < 5; replication++) {
      const calm = startsBefore(replication, []);
      const broken = startsBefore(replication, [{ machine: 7, from: begins, to: begins + 30 * HOUR }]);
      expect(calm.length).toBeGreaterThan(20);
      expect(broken).toEqual(calm);
      expect(
        trial.run(replication, [{ machine: 7, from: begins, to: begins + 30 * HOUR }]).machine,
      ).not.toEqual(experiment.dispatch.plan.machine);
    }
  });

  it('do not let a later breakdown change the answer to an earlier one', () => {
    const experiment = planned(bundledShop('25-piles'));
    const first = { machine: 7, from: 10 * HOUR, to: 18 * HOUR };
    const second = { machine: 2, from: 50 * HOUR, to: 90 * HOUR };
    const begunBy50 = (breakdowns) =>
      timelineOf(experiment, onTheSpot('replan'), { seed: 1, evaluations: 100 }, breakdowns)
        .operations.filter(({ start }) => start < 50)
        .map(({ job, step, machine, start }) => `${job} ${step} ${machine} ${start}`)
        .sort();
    expect(begunBy50([first, second])).toEqual(begunBy50([first]));
    expect(begunBy50([first])).not.toEqual(begunBy50([]));
  });
});
