import { CrewPool } from '../../shop/rules/crew-pool.js';
import { type Need, NONE, type Shop } from '../../shop/shop.js';
import { type Constraint, type ConstraintKind, SHORTAGE } from './constraint.js';

/** A run holds its crew while it sets up or works. Once its machine is back from a pause, it has first call. */
class Crews implements Constraint {
  private readonly pool: CrewPool;

  constructor(private readonly shop: Shop) {
    this.pool = new CrewPool(shop.crews);
  }

  reset(): void {
    this.pool.reset();
  }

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

  beginResuming(): void {
    this.pool.dropClaims();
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
    return this.shop.steps[this.shop.stepOfRun[run]].needs;
  }
}

export const crews: ConstraintKind = {
  concerns: ({ needs }) => needs.length > 0,
  demandOf: ({ needs }) => (needs.length > 0 ? JSON.stringify(needs) : undefined),
  create: ({ shop }) => new Crews(shop),
};
