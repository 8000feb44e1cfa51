import { isStochastic } from '../../optimizer/expected-shop.js';
import { rulesFor } from '../../optimizer/schedule/starting-priorities.js';
import { judgeSchedule } from '../../shop/check/check.js';
import { type Schedule, toPlan } from '../../shop/plan/sequence.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { FEWEST_TO_PROMISE } from '../statistics/summary.js';
import { validateExperiment } from '../validate/validate.js';
import { affordableReplications } from './effort.js';
import type { ScheduleResult } from './result.js';
import { compareWithRules, validateRules } from './rules.js';
import { type SearchSettings, searchPlan } from './search.js';
import type { StageContext } from './stages.js';

export { defaultEvaluations, defaultPlan } from './search.js';

export interface ScheduleSettings extends SearchSettings {
  /** The fresh replications behind the figures. Default 1,000, and fewer for a large shop or a short search. */
  readonly replications?: number;
}

/** The figures of the plan and of each rule rest on this many simulated runs, or this many for each second given. */
const FRESH = { replications: 1000, runs: 800_000, runsASecond: 100_000 };

export function freshReplications(shop: Shop, seconds = Infinity): number {
  const most = isStochastic(shop) ? FRESH.replications : FEWEST_TO_PROMISE;
  return affordableReplications(shop, Math.min(FRESH.runs, FRESH.runsASecond * seconds), most);
}

/** Searches for the plan to hand to the floor, and holds it against the rules. An abort ends only the search. */
export async function scheduleSituation(
  situation: Situation,
  settings: ScheduleSettings,
  context: StageContext,
): Promise<{ result: ScheduleResult; schedule: Schedule }> {
  const { shop } = situation;
  const { seed, seconds, objectives, replications = freshReplications(shop, seconds) } = settings;
  const { runner, signal } = context;
  const began = performance.now();
  const rules = await validateRules(situation, { seed, replications }, { runner });
  // The time given covers the figures too, of which the plan's are still to come, but the search gets half at least.
  const forFigures = ((performance.now() - began) / 1000) * (1 + 1 / rulesFor(shop).length);
  const { plan, heldRuns, evaluations } = await searchPlan(
    situation,
    { ...settings, seconds: seconds && Math.max(seconds / 2, seconds - forFigures) },
    context,
  );
  const risk = await validateExperiment(
    { ...situation, dispatch: { plan } },
    { seed, replications },
    { runner },
  );
  const result: ScheduleResult = {
    plan: toPlan(shop, plan),
    ...compareWithRules(shop, risk, rules, objectives),
    violations: judgeSchedule(situation, plan).violations,
    heldRuns,
    evaluations,
    seed,
    stopped: signal?.aborted ? 'aborted' : 'budget',
  };
  return { result, schedule: plan };
}
