import { DeadlockGuard } from '../../shop/rules/spaces/deadlock-guard.js';
import { Occupancy } from '../../shop/rules/spaces/occupancy.js';
import { needsRoom, usesSpace } from '../../shop/rules/spaces/places.js';
import { NONE } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { type Constraint, type ConstraintKind, SHORTAGE } from './constraint.js';

/** A run needs room to start, and its job keeps the places through every pause. Dispatch also avoids deadlock. */
class Spaces implements Constraint {
  private readonly jobOfRun: Int32Array;
  private readonly occupancy: Occupancy;
  private readonly guard: DeadlockGuard;

  constructor(situation: Situation) {
    this.jobOfRun = situation.shop.jobOfRun;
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
    if (this.allowsStart(run)) return guard.allows(run) ? NONE : guard.caseOf(run);
    // A run of an exempt job may stand behind this one, and needs no room.
    return guard.exempt.size > 0 ? guard.caseOf(run) : SHORTAGE;
  }

  started(run: number): void {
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
