import type { Shop, Step } from '../../shop/shop.js';

/**
 * Something besides its machine and its inputs that a run needs. The kernel consults it at each start, pause and
 * finish of the runs that it concerns, and makes it only for a shop that has such runs.
 */
export interface Constraint {
  /** Forgets the last replication. */
  reset(): void;
  allowsStart(run: number): boolean;
  started(run: number): void;
  /** The run's machine has stopped under it. */
  paused(run: number): void;
  /** The paused runs whose machines are back are about to be asked after, the earliest started first. */
  beginResuming(): void;
  allowsResume(run: number): boolean;
  /** Also called for a run that is under way at the starting moment. */
  resumed(run: number): void;
  finished(run: number): void;
}

export interface ConstraintKind {
  /** What the step asks of it, or nothing. Runs that ask the same are allowed or held back together. */
  demandOf(step: Step): string | undefined;
  create(shop: Shop): Constraint;
}
