import { createHash } from 'node:crypto';
import type { Plan } from '../shop/format/plan.js';
import { InputError } from '../shop/input/errors.js';
import type { RunName } from '../shop/names.js';
import { compilePlan } from '../shop/plan/compile.js';
import { type Schedule, toPlan } from '../shop/plan/sequence.js';
import { NONE, type Shop } from '../shop/shop.js';
import type { Situation } from '../shop/snapshot.js';
import { type Dispatch, nominalSchedule } from '../sim/experiment.js';
import type { RuleName } from '../sim/policies/dispatch-rules.js';
import { repairPlan } from '../sim/recovery/repair.js';

/** A plan, or a rule that stands in for one. Unlike any `Dispatch`, it is always plain data. */
export type DispatchChoice = { readonly plan: Schedule } | { readonly rule: RuleName };

/** A plan in force, by names, so that it outlives a change of orders and a restart. */
export interface SavedPlan {
  /** Under a rule, the rule's nominal schedule. */
  readonly plan: Plan;
  readonly rule?: RuleName;
  /** Each job's completion, in milliseconds, as it was first planned. Drift is measured from these. */
  readonly promised: readonly (readonly [string, number])[];
}

/** A short name for a value, which changes when the value does. */
export const tagOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);

/** A plan keeps its own times. One that gives no ends gets those of its nominal replay. */
export function settle(situation: Situation, choice: DispatchChoice): SavedPlan {
  const nominal = nominalSchedule({ ...situation, dispatch: choice });
  const hasEnds = 'plan' in choice && choice.plan.order.every((run) => choice.plan.end[run] !== NONE);
  const schedule = hasEnds ? choice.plan : nominal;
  const ends = schedule.end.map((end, run) => (end === NONE ? nominal.end[run] : end));
  return {
    plan: toPlan(situation.shop, schedule),
    rule: 'rule' in choice ? choice.rule : undefined,
    promised: completions(situation.shop, ends),
  };
}

function completions({ jobs }: Shop, end: Float64Array): [string, number][] {
  return jobs.map(({ id, firstRun, runCount }) => [
    id,
    end.subarray(firstRun, firstRun + runCount).reduce((last, time) => Math.max(last, time), 0),
  ]);
}

/** Tells which machine the plan gives a run. A rule gives none. */
export function machinesIn({ plan, rule }: SavedPlan): (run: RunName) => string | undefined {
  const keyOf = ({ job, step, run }: RunName): string => `${run} ${job.length} ${job}${step}`;
  const machines = new Map(
    rule ? [] : plan.operations.map((operation) => [keyOf(operation), operation.machine]),
  );
  return (run) => machines.get(keyOf(run));
}

/** The plan that a twin follows. It is repaired when it is next needed, however many orders have changed. */
export class PlanInForce {
  private fitted: { shop: Shop; schedule: Schedule } | undefined;

  /** `tag` names the plan as it was adopted. */
  constructor(
    private saved: SavedPlan,
    readonly tag = tagOf(saved),
    private readonly onRepair: (saved: SavedPlan) => void = () => {},
  ) {}

  schedule(situation: Situation): Schedule {
    if (this.fitted?.shop !== situation.shop)
      this.fitted = { shop: situation.shop, schedule: this.fit(situation) };
    return this.fitted.schedule;
  }

  dispatch(situation: Situation): Dispatch {
    const plan = this.schedule(situation);
    return this.saved.rule ? { rule: this.saved.rule } : { plan };
  }

  /** The last finish promised, as of the latest `schedule`. */
  get planned(): number {
    return this.saved.promised.reduce((last, [, time]) => Math.max(last, time), 0);
  }

  /** A start has been taken back, and the plan may have left that run out. */
  recheck(): void {
    this.fitted = undefined;
  }

  private fit(situation: Situation): Schedule {
    const { rule } = this.saved;
    const jobs = new Set(situation.shop.jobs.map(({ id }) => id));
    const plan = {
      ...this.saved.plan,
      operations: this.saved.plan.operations.filter(({ job }) => jobs.has(job)),
    };
    const promised = new Map(this.saved.promised);
    try {
      if (jobs.size === promised.size && [...jobs].every((job) => promised.has(job)))
        return compilePlan(situation, plan);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const schedule = rule
      ? nominalSchedule({ ...situation, dispatch: { rule } })
      : repairPlan(situation, plan);
    this.saved = {
      plan: toPlan(situation.shop, schedule),
      rule,
      promised: completions(situation.shop, schedule.end).map(([id, time]) => [id, promised.get(id) ?? time]),
    };
    this.onRepair(this.saved);
    return schedule;
  }
}
