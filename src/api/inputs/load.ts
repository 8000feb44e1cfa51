import { basename } from 'node:path';
import {
  loadBaseline,
  loadPlan,
  loadShop,
  loadSituation,
  type PlanSource,
  type ReadOptions,
  type ScenarioSource,
} from '../../files/load.js';
import { InputError } from '../../shop/input/errors.js';
import { compilePlan, compilePlanOrPins } from '../../shop/plan/compile.js';
import { holdStarts, type Schedule, toPlan } from '../../shop/plan/sequence.js';
import type { Situation } from '../../shop/snapshot.js';
import type { Dispatch } from '../../sim/experiment.js';
import { RULE_NAMES } from '../../sim/policies/dispatch-rules.js';
import { repairPlan } from '../../sim/recovery/repair.js';
import { checkOutputs } from '../outputs/guard.js';
import { type DispatchOptions, oneOf, type ShopOptions } from './options.js';

/** Where every command begins: it checks the outputs that the options name, and loads the shop. */
export async function situationOf(options: ShopOptions): Promise<Situation> {
  await checkOutputs(options);
  return loadSituation(await loadShop(options.scenario, options), options.from, options);
}

/** The plan or rule that the options name; undefined if they name neither. */
export async function givenDispatch(
  situation: Situation,
  options: ShopOptions & DispatchOptions,
): Promise<Dispatch | undefined> {
  const { plan, rule, hold } = options;
  if (plan !== undefined && rule !== undefined) throw new InputError('give a plan or a rule, not both');
  if (plan !== undefined) return planDispatch(await planInForce(situation, plan, options), options);
  if (rule === undefined) return undefined;
  if (hold) throw new InputError('hold keeps to the starts of a plan, and a rule has none');
  return { rule: typeof rule === 'function' ? rule : oneOf('rule', rule, RULE_NAMES) };
}

export const planDispatch = (plan: Schedule, { hold }: DispatchOptions): Dispatch => ({
  plan: hold ? holdStarts(plan) : plan,
});

/** A plan that suited the scenario is repaired if events have since added or cancelled orders. */
export async function planInForce(
  situation: Situation,
  plan: PlanSource,
  options: ShopOptions,
  compile = compilePlan,
): Promise<Schedule> {
  try {
    return await loadPlan(situation, plan, options, compile);
  } catch (error) {
    if (!(error instanceof InputError && situation.from)) throw error;
    const shop = await loadShop(options.scenario, options);
    const original = await loadPlan({ shop }, plan, options).catch(() => Promise.reject(error));
    return repairPlan(situation, toPlan(shop, original));
  }
}

/** What a search is given: the plan in force, or one that lists only pinned runs. */
export const planOrPins = (situation: Situation, plan: PlanSource, options: ShopOptions): Promise<Schedule> =>
  planInForce(situation, plan, options, compilePlanOrPins);

/** The plan to compare with, named as its scenario names itself, or else after its file. */
export async function baselineOf(
  situation: Situation,
  options: ReadOptions & { baseline?: ScenarioSource | PlanSource },
): Promise<{ name: string; plan: Schedule } | undefined> {
  const { baseline } = options;
  if (baseline === undefined) return undefined;
  const plan = await loadBaseline(situation, baseline, options);
  // It has been read as a plan or a scenario, and only a scenario has a name of its own.
  const other = await loadShop(baseline as ScenarioSource, { ...options, onNote: undefined }).catch(
    () => undefined,
  );
  const file = typeof baseline === 'string' ? basename(baseline) : 'baseline';
  return { name: String(other?.scenario.name ?? file), plan };
}
