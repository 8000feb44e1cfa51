import { findCircle } from '../../shop/plan/circle.js';
import type { Sequence } from '../../shop/plan/sequence.js';
import type { Dispatch, Experiment } from '../../sim/experiment.js';
import { STATIC_RULES, type StaticRule } from '../../sim/policies/dispatch-rules.js';
import { RecentStarts } from './recent-starts.js';

/** What a floor goes by: what is in force, the plan's order but not its machines or its waits, or a rule. */
export type Follows = 'plan' | 'priorities' | StaticRule;

export interface Conduct {
  /** The share of recent starts that kept to the plan or rule in force; null with none to judge. */
  readonly adherence: number | null;
  readonly follows: Follows;
  readonly dispatch: Dispatch;
  readonly offPlan: boolean;
}

/** Another way of working is believed once it explains this many more starts, and this share more of them. */
const [CLEAR_GAIN, CLEAR_SHARE] = [3, 0.1];
/** A floor has left the plan if so many starts have been judged, and at most this share kept to it. */
const [STARTS_FOR_ALERT, LEAST_ADHERENCE] = [5, 0.7];

/** How the floor has chosen its starts from `since` on. */
export function conductOf(experiment: Experiment, since: number): Conduct {
  const { shop, from, dispatch } = experiment;
  const asTold = { follows: 'plan', dispatch: unstuck(experiment) } as const;
  const unjudged = { ...asTold, adherence: null, offPlan: false };
  const plan = 'plan' in dispatch ? dispatch.plan : undefined;
  const rule = STATIC_RULES.find((name) => 'rule' in dispatch && dispatch.rule === name);
  if (!from) return unjudged;
  const planned = plan && new Set(plan.order);
  const starts = new RecentStarts(
    shop,
    from,
    (run) => from.start[run] >= since && (planned?.has(run) ?? true),
  );
  const judged = starts.runs.length;
  const kept = plan ? keptTo(starts, plan) : rule && starts.byRule(rule);
  if (kept === undefined || judged === 0) return unjudged;

  const adherence = kept / judged;
  const needed = kept + Math.max(CLEAR_GAIN, CLEAR_SHARE * judged);
  const offPlan = judged >= STARTS_FOR_ALERT && adherence <= LEAST_ADHERENCE;
  if (needed > judged) return { ...asTold, adherence, offPlan };
  const loose = plan && byPriority(plan);
  const [best] = [
    ...(loose
      ? [{ follows: 'priorities' as const, dispatch: { plan: loose }, kept: keptTo(starts, loose) }]
      : []),
    ...STATIC_RULES.map((name) => ({ follows: name, dispatch: { rule: name }, kept: starts.byRule(name) })),
  ].sort((a, b) => b.kept - a.kept);
  if (best.kept < needed) return { ...asTold, adherence, offPlan };
  return { adherence, follows: best.follows, dispatch: best.dispatch, offPlan: true };
}

const keptTo = (starts: RecentStarts, plan: Sequence): number =>
  plan.follow === 'priority' && plan.rank ? starts.byPriority(plan, plan.rank) : starts.inSequence(plan);

/** The plan's order as ranks, with any machine that is free and no waiting on purpose. */
function byPriority({ order, machine, rank }: Sequence): Sequence {
  const places = new Float64Array(machine.length);
  for (const [place, run] of order.entries()) places[run] = place;
  return {
    order,
    machine,
    notBefore: new Float64Array(machine.length),
    follow: 'priority',
    rank: rank ?? places,
  };
}

/** A floor that has taken places out of turn may leave a sequence no way on. It then goes on by its priorities. */
export function unstuck(experiment: Experiment): Dispatch {
  const { shop, dispatch } = experiment;
  if (!('plan' in dispatch) || dispatch.plan.follow === 'priority' || shop.spaces.length === 0)
    return dispatch;
  const { plan } = dispatch;
  if (!findCircle(experiment, plan)) return dispatch;
  return {
    plan: { ...byPriority(plan), notBefore: plan.notBefore, ...(plan.pinned && { pinned: plan.pinned }) },
  };
}
