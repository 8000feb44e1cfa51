import { DeadlockGuard } from '../../shop/rules/spaces/deadlock-guard.js';
import { Occupancy } from '../../shop/rules/spaces/occupancy.js';
import { needsRoom, usesSpace } from '../../shop/rules/spaces/places.js';
import { NONE, type Step } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { stepsByRun } from '../../shop/steps-by-run.js';
import { type Constraint, type ConstraintKind, SHORTAGE } from './constraint.js';

/** A run needs room to start, and its job keeps the places through every pause. Dispatch also avoids deadlock. */
class Spaces implements Constraint {
  private readonly jobOfRun: Int32Array;
  private readonly stepOfRun: readonly Step[];
  private readonly occupancy: Occupancy;
  private readonly guard: DeadlockGuard;

  constructor(situation: Situation) {
    this.jobOfRun = situation.shop.jobOfRun;
    this.stepOfRun = stepsByRun(situation.shop);
    this.occupancy = new Occupancy(situation);
    this.guard = new DeadlockGuard(situation);
  }

  reset(): void {
    this.occupancy.reset();
    this.guard.reset();
  }

  allowsStart(run: number): boolean {
    return this.occupancy.hasRoom(run) || this.guard.exempt.has(this.jobOfRun[run]);
  }

  hindranceOf(run: number): number {
    const { guard } = this;
    guard.assess();
    if (this.occupancy.hasRoom(run)) return guard.allows(run) ? NONE : guard.caseOf(run);
    if (guard.exempt.size === 0) return SHORTAGE;
    // A run of an exempt job needs no room, and may stand behind this one.
    return guard.exempt.has(this.jobOfRun[run]) ? NONE : guard.caseOf(run);
  }

  started(run: number): void {
    const { occupies, vacates } = this.stepOfRun[run];
    if (occupies.length + vacates.length === 0) return;
    this.occupancy.start(run);
    this.guard.start(run);
  }

  finished(run: number): void {
    this.occupancy.finish(run);
  }
}

export const spaces: ConstraintKind = {
  // Any run may be the one that completes its job.
  concerns: ({ product }, shop) => shop.spaces.length > 0 && usesSpace(shop.products[product]),
  demandOf: (step) => (needsRoom(step) ? JSON.stringify(step.room) : undefined),
  create: (situation) => new Spaces(situation),
};
