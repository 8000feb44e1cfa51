import { InputError } from '../../shop/input/errors.js';
import { compilePlan } from '../../shop/plan/compile.js';
import { type Schedule, toPlan } from '../../shop/plan/sequence.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { type Dispatch, nominalSchedule } from '../../sim/experiment.js';
import { repairPlan } from '../../sim/recovery/repair.js';
import { completions, type SavedPlan, tagOf } from './saved-plan.js';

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
