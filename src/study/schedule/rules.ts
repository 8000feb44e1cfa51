import { tradesDueDates } from '../../optimizer/evaluation/limits.js';
import { isStochastic } from '../../optimizer/expected-shop.js';
import { promiseWeight, SCHEDULE_OBJECTIVES, weightOf } from '../../optimizer/schedule/cost.js';
import { rulesFor } from '../../optimizer/schedule/starting-priorities.js';
import type { ObjectiveName } from '../../shop/objectives.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import type { Experiment } from '../../sim/experiment.js';
import type { ExecutionContext } from '../runners/batches.js';
import { inlineRunner } from '../runners/runner.js';
import { FEWEST_TO_PROMISE, type Summary } from '../statistics/summary.js';
import { type ValidateResult, type ValidateSettings, validateExperiment } from '../validate/validate.js';
import { affordableReplications, effortOf } from './effort.js';
import type { RuleComparison, RuleRisk, Verdict } from './result.js';

/** Every dispatch rule in the same replications. */
export function validateRules(
  situation: Situation,
  settings: ValidateSettings,
  context: ExecutionContext,
): Promise<RuleRisk[]> {
  return Promise.all(
    rulesFor(situation.shop).map(async (rule) => ({
      rule,
      risk: await validateExperiment({ ...situation, dispatch: { rule } }, settings, context),
    })),
  );
}

/** A glance rests on this many replications, or on fewer in a large shop, so that it takes a fraction of a second. */
const GLANCE = { replications: 200, runs: 100_000, mostRuns: 200_000 };

/** A quick comparison on this thread. Undefined for a shop with no slack, and for one too large to be quick about. */
export async function glanceAtRules(
  experiment: Experiment,
  seed: number,
): Promise<RuleComparison | undefined> {
  const { shop } = experiment;
  if (!isStochastic(shop) || FEWEST_TO_PROMISE * effortOf(shop) > GLANCE.mostRuns) return undefined;
  const settings = { seed, replications: affordableReplications(shop, GLANCE.runs, GLANCE.replications) };
  const context = { runner: inlineRunner };
  const risk = await validateExperiment(experiment, settings, context);
  return compareWithRules(shop, risk, await validateRules(experiment, settings, context));
}

/** Holds a plan against the best of the rules: first by promises kept, and then by the objectives. */
export function compareWithRules(
  shop: Shop,
  risk: ValidateResult,
  rules: readonly RuleRisk[],
  objectives: readonly ObjectiveName[] = SCHEDULE_OBJECTIVES,
): RuleComparison {
  const costOf = (one: ValidateResult): number =>
    promiseWeight(shop) * overdue(one, objectives).hours + remainder(shop, one, objectives).hours;
  const ranked = rules.toSorted((a, b) => costOf(a.risk) - costOf(b.risk));
  return { risk, rules: ranked, verdict: verdictBeside(shop, risk, ranked[0].risk, objectives) };
}

/** How a plan fares beside a rival in the same replications. */
export function verdictBeside(
  shop: Shop,
  risk: ValidateResult,
  rival: ValidateResult,
  objectives: readonly ObjectiveName[] = SCHEDULE_OBJECTIVES,
): Verdict {
  const onPromises = verdictOf(overdue(risk, objectives), overdue(rival, objectives));
  return onPromises === 'as good'
    ? verdictOf(remainder(shop, risk, objectives), remainder(shop, rival, objectives))
    : onPromises;
}

interface Estimate {
  readonly hours: number;
  /** Half its 95% interval. */
  readonly error: number;
}

/** Less than this shows in no table. */
const LEAST_DIFFERENCE = 0.05;

function verdictOf(plan: Estimate, rule: Estimate): Verdict {
  if (Math.abs(plan.hours - rule.hours) <= Math.max(LEAST_DIFFERENCE, Math.hypot(plan.error, rule.error)))
    return 'as good';
  return plan.hours < rule.hours ? 'better' : 'worse';
}

const estimate = ({ mean, ci95 }: Summary, weight = 1, hours = mean): Estimate => ({
  hours: weight * hours,
  error: weight * (ci95[1] - mean || 0),
});

const sum = (terms: readonly Estimate[]): Estimate => ({
  hours: terms.reduce((total, { hours }) => total + hours, 0),
  error: terms.reduce((total, { error }) => total + error, 0),
});

const overdue = (
  { weightedTardiness, leadTimeOverrun }: ValidateResult,
  objectives: readonly ObjectiveName[],
): Estimate =>
  sum([...(tradesDueDates(objectives) ? [] : [estimate(weightedTardiness)]), estimate(leadTimeOverrun)]);

/** A validation does not follow the busiest machine, so the finish stands in for it. */
const remainder = (shop: Shop, risk: ValidateResult, objectives: readonly ObjectiveName[]): Estimate =>
  sum(
    objectives.map((name) =>
      name === 'makespan' || name === 'maxLoad'
        ? estimate(risk.makespan, 1, risk.makespan.p90)
        : estimate(risk[name], weightOf(name, shop)),
    ),
  );
