import { problemOf } from '../../optimizer/problem.js';
import { keepingPins } from '../../optimizer/schedule/pins.js';
import type { Plan } from '../../shop/format/plan.js';
import { InputError } from '../../shop/input/errors.js';
import { compilePlan, readOperations } from '../../shop/plan/compile.js';
import { type Schedule, toPlan } from '../../shop/plan/sequence.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { type Dispatch, nominalSchedule } from '../../sim/experiment.js';
import { repairPlan } from '../../sim/recovery/repair.js';
import { completions, type SavedPlan, shopTag, tagOf } from './saved-plan.js';

/** What a plan promises for the jobs that the shop has now. Times are milliseconds since hour 0. */
export interface Promised {
  /** Those of them that the plan had when it was adopted, and their last planned finish. */
  readonly jobs: string[];
  readonly end: number;
  /** The last planned finish of all, with the jobs added since. */
  readonly endOfAll: number;
}

/**
 * The plan that a twin follows: the one last adopted, repaired for the floor as it was when the work last changed.
 * So it follows from the events that stand, whenever it is read and in whatever order they came.
 */
export class PlanInForce {
  /** `basis` is the time of the floor that the plan was fitted to. */
  private repaired: { plan: Plan; basis: number } | undefined;
  private compiled: { shop: Shop; schedule: Schedule } | undefined;

  /** `tag` names the plan as it was adopted. Without `atLastChange`, the work never changes. */
  constructor(
    private readonly saved: SavedPlan,
    readonly tag = tagOf(saved),
    private readonly atLastChange?: () => Situation,
  ) {}

  /** In the runs of the shop as it is `now`. The floor may since have left a sequence no way on. */
  schedule(now: Situation): Schedule {
    if (this.compiled?.shop !== now.shop) {
      this.repaired ??= this.fit(this.atLastChange?.() ?? now);
      // Since then, orders may have been finished and forgotten.
      const jobs = new Set(now.shop.jobs.map(({ id }) => id));
      const { plan } = this.repaired;
      const current = { ...plan, operations: plan.operations.filter(({ job }) => jobs.has(job)) };
      this.compiled = { shop: now.shop, schedule: readOperations(now, current) };
    }
    return this.compiled.schedule;
  }

  dispatch(now: Situation): Dispatch {
    return this.saved.rule ? { rule: this.saved.rule } : { plan: this.schedule(now) };
  }

  promised(now: Situation): Promised {
    const adopted = new Map(this.saved.promised);
    const promised = { jobs: [] as string[], end: 0, endOfAll: 0 };
    for (const [job, repaired] of completions(now.shop, this.schedule(now).end)) {
      const end = adopted.get(job);
      promised.endOfAll = Math.max(promised.endOfAll, end ?? repaired);
      if (end === undefined) continue;
      promised.jobs.push(job);
      promised.end = Math.max(promised.end, end);
    }
    return promised;
  }

  /** The floor has changed from `time` on. */
  recheck(time: number): void {
    if (this.repaired && time <= this.repaired.basis) this.repaired = this.compiled = undefined;
  }

  private fit(then: Situation): { plan: Plan; basis: number } {
    const { plan, shop } = this.saved;
    const fits = (shop === undefined || shop === shopTag(then.shop)) && isValid(then, plan);
    return { plan: fits ? plan : toPlan(then.shop, this.repair(then)), basis: then.from?.time ?? 0 };
  }

  private repair(situation: Situation): Schedule {
    const { plan, rule } = this.saved;
    if (rule) return nominalSchedule({ ...situation, dispatch: { rule } });
    const repaired = repairPlan(situation, plan);
    const { rank, pinned } = repaired;
    // However low its rank, a new run may take a machine just before a pin needs it.
    if (!rank || !pinned) return repaired;
    return keepingPins(problemOf(situation, ['makespan'], repaired), { ...repaired, rank });
  }
}

function isValid(situation: Situation, plan: Plan): boolean {
  try {
    compilePlan(situation, plan);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
