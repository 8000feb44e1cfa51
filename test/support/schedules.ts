import { expect } from 'vitest';
import { judgeSchedule } from '../../src/shop/check/check.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { defaultPlan } from '../../src/study/schedule/schedule.js';
import { ALL_FEATURES } from './random-shops.js';
import { randomSituation } from './situations.js';

/** Schedules a random shop for each seed, some with a frozen plan in force, and gives how each plan is followed. */
export async function expectSoundPlans(seeds) {
  const follows = [];
  for (const seed of seeds) {
    const { situation, standing } = randomSituation(seed, { features: ALL_FEATURES, nominal: true });
    const freeze = seed % 5 === 0 ? 2 * 3_600_000 : 0;
    const settings = { seed, evaluations: 1000, ...(freeze > 0 && { standing, freeze }) };
    const plan = await defaultPlan(situation, settings, { runner: inlineRunner });
    const reread = compilePlan(situation, toPlan(situation.shop, plan));
    const timesOf = ({ machine, start, end }) => ({ machine, start, end });
    expect(judgeSchedule(situation, reread).breaches, `shop ${seed}`).toEqual([]);
    expect(timesOf(nominalSchedule({ ...situation, dispatch: { plan: reread } })), `shop ${seed}`).toEqual(
      timesOf(plan),
    );
    const frozenUntil = freeze && freeze + (situation.from?.time ?? 0);
    const frozen = ({ machine, start }) =>
      [...start.keys()]
        .filter((run) => start[run] < frozenUntil)
        .map((run) => [run, machine[run], start[run]]);
    expect(frozen(plan), `shop ${seed}`).toEqual(frozen(standing));
    follows.push(plan.follow ?? 'sequence');
  }
  return follows;
}
