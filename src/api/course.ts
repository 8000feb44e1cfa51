import { loadPlan, type PlanSource } from '../files/load.js';
import { InputError } from '../shop/errors.js';
import { holdStarts } from '../shop/sequence.js';
import type { Situation } from '../shop/snapshot.js';
import { RULE_NAMES, type RuleName } from '../sim/rules.js';
import { bestSchedule } from '../study/optimize.js';
import type { Course } from '../twin/plan-in-force.js';
import { oneOf, type RunOptions, type ShopOptions, seedOf } from './options.js';
import { withRunner } from './runners.js';

export async function courseOf(
  situation: Situation,
  options: ShopOptions & RunOptions & { plan?: PlanSource; rule?: RuleName; hold?: boolean },
): Promise<Course> {
  const { plan, rule, hold } = options;
  if (plan !== undefined && rule !== undefined) throw new InputError('give a plan or a rule, not both');
  if (rule !== undefined) return { rule: oneOf('rule', rule, RULE_NAMES) };
  const schedule =
    plan === undefined
      ? await withRunner(options, (runner) => bestSchedule(situation, { seed: seedOf(options) }, { runner }))
      : await loadPlan(situation, plan, options);
  return { plan: hold ? holdStarts(schedule) : schedule };
}
