import type { Shop, Step } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';

/** The hindrance of a run that lacks what it asks for, as does every run that asks the same. */
export const SHORTAGE = -2;

/**
 * Something besides its machine and its inputs that a run needs. The kernel consults it at each start, pause and
 * finish of the runs that it concerns, and makes it only for a shop that has such runs.
 */
export interface Constraint {
  /** Goes back to the starting moment. */
  reset(): void;
  allowsStart(run: number): boolean;
  /**
   * What keeps a rule or a priority plan from starting the run, which may be more than `allowsStart` forbids: NONE,
   * a SHORTAGE, or a number from 0 that it shares with the runs that are held back and let go with it.
   */
  hindranceOf(run: number): number;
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
  concerns(step: Step, shop: Shop): boolean;
  /** What a run of the step asks of it in order to start, or nothing. */
  demandOf(step: Step): string | undefined;
  create(situation: Situation): Constraint;
}
