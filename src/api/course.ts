import { loadPlan, loadPlanDocument, type PlanSource, type ReadOptions } from '../files/load.js';
import { InputError } from '../shop/errors.js';
import { holdStarts } from '../shop/sequence.js';
import type { Shop } from '../shop/shop.js';
import type { Situation } from '../shop/snapshot.js';
import { RULE_NAMES, type RuleName } from '../sim/rules.js';
import { bestSchedule } from '../study/optimize.js';
import { type Course, tagOf } from '../twin/plan-in-force.js';
import { oneOf, seedOf } from './options.js';
import { withRunner } from './runners.js';

export interface CourseOptions {
  /** Given neither this nor `rule`, a plan is optimized first. */
  plan?: PlanSource;
  rule?: RuleName;
  /** Starts no run before its planned start. */
  hold?: boolean;
  /** Default 1. */
  seed?: number;
  /** Threads for the optimizer and for studies. Default: all cores. */
  threads?: number;
}

/** The plan or rule that a twin, or the floor played into one, follows. */
export async function courseOf(situation: Situation, options: CourseOptions & ReadOptions): Promise<Course> {
  const { plan, rule, hold } = options;
  if (plan !== undefined && rule !== undefined) throw new InputError('give a plan or a rule, not both');
  if (rule !== undefined && hold)
    throw new InputError('hold keeps to the starts of a plan, and a rule has none');
  if (rule !== undefined) return { rule: oneOf('rule', rule, RULE_NAMES) };
  const schedule =
    plan === undefined
      ? await withRunner(options, (runner) => bestSchedule(situation, { seed: seedOf(options) }, { runner }))
      : await loadPlan(situation, plan, options);
  return { plan: hold ? holdStarts(schedule) : schedule };
}

/** Stands for the plan or rule given, by its content; undefined if there is neither. */
export async function givenTag(
  shop: Shop,
  options: CourseOptions & ReadOptions,
): Promise<string | undefined> {
  const { plan, rule, hold } = options;
  if (plan === undefined && rule === undefined) return undefined;
  return tagOf([plan && (await loadPlanDocument(shop, plan, options)).value, rule, Boolean(hold)]);
}
