import { problemOf } from '../../optimizer/problem.js';
import { keepingPins, pinDelay } from '../../optimizer/schedule/pins.js';
import type { Sequence } from '../../shop/plan/sequence.js';
import { withoutFailures } from '../../shop/rules/repair.js';
import type { Outage } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { toHours } from '../../shop/time.js';
import { type Dispatch, type Experiment, kernelFor, policyFor } from '../../sim/experiment.js';
import { Kernel } from '../../sim/kernel/kernel.js';
import { followsPriority } from '../../sim/recovery/recovering.js';
import type { ExecutionContext } from '../runners/batches.js';
import { defaultEvaluations, defaultPlan } from '../schedule/schedule.js';
import type { Conditions } from './conditions.js';
import type { Recovery } from './results.js';
import { believedShop, type Playbook, recoveringPolicy } from './trial.js';

/** The moment at which machines go down, with what has been decided about the breakdowns before it. */
export interface Emergency {
  readonly experiment: Experiment;
  readonly conditions: Conditions;
  readonly playbook: Playbook;
  readonly at: number;
  readonly earlier: readonly Outage[];
  readonly beginning: readonly Outage[];
}

/** Of the budget of `schedule`. The search starts from a plan that was good a moment ago. */
const SEARCH_SHARE = 1 / 4;

/** The priority plans that a recovery might switch to in an emergency, from the least change to the most. */
export async function contingencyPlans(
  emergency: Emergency,
  recovery: Recovery,
  { runner, signal }: ExecutionContext,
): Promise<Sequence[]> {
  const { experiment, playbook, conditions } = emergency;
  const dispatch: Dispatch = playbook.contingencies.at(-1) ?? experiment.dispatch;
  const standing = 'plan' in dispatch ? dispatch.plan : undefined;
  const isRestricted = followsPriority(dispatch) && standing?.alternatives !== undefined;
  if (recovery === 'reroute' && !isRestricted) return [];
  const expected = expectedFloor(emergency);
  const rerouted = isRestricted ? withAlternativesOpened(expected, standing, emergency) : [];
  if (recovery === 'reroute') return aroundPins(expected, standing, rerouted);
  const { seed, nominal, objectives, effort = 1 } = conditions;
  const { evaluations = Math.ceil(effort * SEARCH_SHARE * defaultEvaluations(expected.shop)) } = conditions;
  const searched = await defaultPlan(
    nominal ? onPaper(expected) : expected,
    { seed, evaluations, objectives, standing, follow: 'priority' },
    { runner, signal },
  );
  return aroundPins(expected, standing, [...rerouted, earliestDueFirst(expected, standing), searched]);
}

/** The plans with the pins first and the way cleared for them, less any that still start them later than no change. */
function aroundPins(expected: Situation, standing: Sequence | undefined, plans: Sequence[]): Sequence[] {
  if (!standing?.pinned) return plans;
  const problem = problemOf(expected, [], standing);
  const allowed = problem.standing ? pinDelay(problem, problem.standing) : Infinity;
  const cleared = plans.flatMap((plan) => {
    if (!plan.rank) return [];
    const first = plan.rank.reduce((least, rank) => Math.min(least, rank), 0) - 1;
    const rank = plan.rank.map((own, run) => (plan.pinned?.has(run) ? first : own));
    return keepingPins(problem, { ...plan, rank, notBefore: plan.notBefore.slice() });
  });
  return cleared.filter((plan) => pinDelay(problem, plan) <= allowed);
}

/** The same moment with no slack, rework or failures to come. */
function onPaper(situation: Situation): Situation {
  const { shop, from } = withoutFailures(situation);
  const steps = shop.steps.map((step) => ({ ...step, slack: null, rework: null }));
  const products = shop.products.map((product) => ({
    ...product,
    steps: product.steps.map(({ index }) => steps[index]),
  }));
  return { shop: { ...shop, steps, products }, from };
}

/** The floor as it is expected to stand when the machines go down, and knowing for how long. No draw goes into it. */
function expectedFloor({ experiment, conditions, playbook, at, earlier, beginning }: Emergency): Situation {
  const { shop, from, dispatch } = experiment;
  const outages = [...shop.outages, ...beginning].sort((a, b) => a.from - b.from);
  if (at <= (from?.time ?? 0)) return { shop: { ...shop, outages }, from };
  const policy = recoveringPolicy(experiment, playbook, conditions) ?? policyFor(shop, dispatch);
  const kernel = new Kernel({ shop: believedShop(shop, conditions), from }, policy, { breakdowns: earlier });
  kernel.begin();
  kernel.runUntil(at - 1);
  return { shop: { ...shop, outages }, from: kernel.snapshot() };
}

/** The plan with any eligible machine allowed to the runs that would else wait for one that is down. */
function withAlternativesOpened(
  { shop, from }: Situation,
  plan: Sequence,
  { conditions, beginning, at }: Emergency,
): Sequence[] {
  const { readyAt, start } = kernelFor({
    shop: believedShop(shop, conditions),
    from,
    dispatch: { plan },
  }).run();
  const isHeldUp = (run: number): boolean =>
    !plan.pinned?.has(run) &&
    start[run] > at &&
    beginning.some(({ machine, to }) => machine === plan.machine[run] && readyAt[run] < to);
  const alternatives = new Map([...(plan.alternatives ?? [])].filter(([run]) => !isHeldUp(run)));
  return alternatives.size === plan.alternatives?.size ? [] : [{ ...plan, alternatives }];
}

/** The rule `edd` as a plan, so that no advice is worse than that plain rule. Pins stay as they are. */
function earliestDueFirst({ shop }: Situation, standing: Sequence | undefined): Sequence {
  const noDueDate = shop.jobs.reduce((last, { due }) => (due < Infinity ? Math.max(last, due) : last), 0) + 1;
  const plan = {
    follow: 'priority',
    order: new Int32Array(),
    machine: shop.stepOfRun.map((step) => shop.steps[step].machines[0]),
    notBefore: new Float64Array(shop.runCount),
    rank: Float64Array.from(shop.jobOfRun, (job) => toHours(Math.min(noDueDate, shop.jobs[job].due))),
    pinned: standing?.pinned,
  } satisfies Sequence;
  for (const run of standing?.pinned ?? []) {
    if (standing) [plan.machine[run], plan.notBefore[run]] = [standing.machine[run], standing.notBefore[run]];
  }
  return plan;
}
