import type { CrewPool } from '../../shop/rules/crew-pool.js';
import { type Need, NONE, type Step } from '../../shop/shop.js';
import { stepsByRun } from '../../shop/steps-by-run.js';
import { type Constraint, type ConstraintKind, SHORTAGE } from './constraint.js';

/** A run holds its crew while it sets up or works. Once its machine is back from a pause, it has first call. */
class Crews implements Constraint {
  constructor(
    private readonly stepOfRun: readonly Step[],
    private readonly pool: CrewPool,
  ) {}

  allowsStart(run: number): boolean {
    return this.pool.canSupply(this.needsOf(run));
  }

  hindranceOf(run: number): number {
    return this.allowsStart(run) ? NONE : SHORTAGE;
  }

  started(run: number): void {
    this.pool.take(this.needsOf(run));
  }

  paused(run: number): void {
    this.pool.giveBack(this.needsOf(run));
  }

  allowsResume(run: number): boolean {
    if (this.allowsStart(run)) return true;
    this.pool.claim(this.needsOf(run));
    return false;
  }

  resumed(run: number): void {
    this.started(run);
  }

  finished(run: number): void {
    this.paused(run);
  }

  private needsOf(run: number): readonly Need[] {
    return this.stepOfRun[run].needs;
  }
}

export const crews: ConstraintKind = {
  concerns: ({ needs }) => needs.length > 0,
  demandOf: ({ needs }) => (needs.length > 0 ? JSON.stringify(needs) : undefined),
  create: ({ shop }, workshop) => new Crews(stepsByRun(shop), workshop.crews),
};
