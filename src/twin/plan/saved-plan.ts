import { createHash } from 'node:crypto';
import type { Plan } from '../../shop/format/plan.js';
import type { RunName } from '../../shop/names.js';
import { type Schedule, toPlan } from '../../shop/plan/sequence.js';
import { NONE, type Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { nominalSchedule } from '../../sim/experiment.js';
import type { RuleName } from '../../sim/policies/dispatch-rules.js';

/** A plan, or a rule that stands in for one. Unlike any `Dispatch`, it is always plain data. */
export type DispatchChoice = { readonly plan: Schedule } | { readonly rule: RuleName };

/** A plan in force, by names, so that it outlives a change of orders and a restart. */
export interface SavedPlan {
  /** Under a rule, the rule's nominal schedule. */
  readonly plan: Plan;
  readonly rule?: RuleName;
  /** Each job's completion, in milliseconds, as it was first planned. Drift is measured from these. */
  readonly promised: readonly (readonly [string, number])[];
  /** Stands for the shop that it was made for. */
  readonly shop?: string;
}

/** A short name for a value, which changes when the value does. */
export const tagOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);

export const shopTag = ({ scenario, outages }: Shop): string => tagOf([scenario, outages]);

/** A plan keeps its own times. One that gives no ends gets those of its nominal replay. */
export function savedPlanOf(situation: Situation, choice: DispatchChoice): SavedPlan {
  const nominal = nominalSchedule({ ...situation, dispatch: choice });
  const hasEnds = 'plan' in choice && choice.plan.order.every((run) => choice.plan.end[run] !== NONE);
  const schedule = hasEnds ? choice.plan : nominal;
  const ends = schedule.end.map((end, run) => (end === NONE ? nominal.end[run] : end));
  return {
    plan: toPlan(situation.shop, schedule),
    rule: 'rule' in choice ? choice.rule : undefined,
    promised: completions(situation.shop, ends),
    shop: shopTag(situation.shop),
  };
}

export function completions({ jobs }: Shop, end: Float64Array): [string, number][] {
  return jobs.map(({ id, firstRun, runCount }) => [
    id,
    end.subarray(firstRun, firstRun + runCount).reduce((last, time) => Math.max(last, time), 0),
  ]);
}

/** Tells which machine the plan gives a run that has started `on` one. Under priority, an alternative is as planned. */
export function machinesIn({ plan, rule }: SavedPlan): (run: RunName, on: string) => string | undefined {
  const keyOf = ({ job, step, run }: RunName): string => `${run} ${job.length} ${job}${step}`;
  const operations = new Map(rule ? [] : plan.operations.map((operation) => [keyOf(operation), operation]));
  return (run, on) => {
    const { machine, pinned, alternatives = [on] } = operations.get(keyOf(run)) ?? {};
    return plan.follow === 'priority' && !pinned && alternatives.includes(on) ? on : machine;
  };
}
