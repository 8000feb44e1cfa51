import { loadPlanDocument, type PlanSource, type ReadOptions } from '../../files/load.js';
import { InputError } from '../../shop/input/errors.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import type { RuleName } from '../../sim/policies/dispatch-rules.js';
import { defaultPlan } from '../../study/schedule/schedule.js';
import { type DispatchChoice, tagOf } from '../../twin/plan/saved-plan.js';
import { givenDispatch, planDispatch } from './load.js';
import { type ShopOptions, seedOf } from './options.js';
import { withRunner } from './runners.js';

export interface DispatchChoiceOptions {
  /** Given neither this nor `rule`, the plan is the one that `schedule` makes. */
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
export async function chooseDispatch(
  situation: Situation,
  options: DispatchChoiceOptions & ShopOptions,
): Promise<DispatchChoice> {
  if (typeof options.rule === 'function')
    throw new InputError('rule: a twin forecasts on another thread, so it takes a rule by its name only');
  const dispatch =
    (await givenDispatch(situation, options)) ??
    planDispatch(
      await withRunner(options, (runner) => defaultPlan(situation, { seed: seedOf(options) }, { runner })),
      options,
    );
  // A plan that is loaded or optimized has its times.
  return dispatch as DispatchChoice;
}

/** Stands for the plan or rule given, by its content; undefined if there is neither. */
export async function givenTag(
  shop: Shop,
  options: DispatchChoiceOptions & ReadOptions,
): Promise<string | undefined> {
  const { plan, rule, hold } = options;
  if (plan === undefined && rule === undefined) return undefined;
  return tagOf([plan && (await loadPlanDocument(shop, plan, options)).value, rule, Boolean(hold)]);
}
