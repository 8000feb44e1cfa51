import type { CrewPool } from '../../shop/rules/crew-pool.js';
import type { Shop, Step } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import type { Downtime } from '../kernel/downtime.js';
import type { Ledger } from '../kernel/ledger.js';
import type { Station } from '../kernel/station.js';

/** The hindrance of a run that lacks what it asks for, as does every run that asks the same. */
export const SHORTAGE = -2;

/** What a constraint may see and do in the kernel. */
export interface Workshop {
  readonly shop: Shop;
  readonly ledger: Ledger;
  readonly stations: readonly Station[];
  readonly crews: CrewPool;
  readonly downtime: Downtime;
  wakeAt(time: number): void;
  /** Stops a run whose machine could go on. It resumes as any paused run does. */
  pause(station: Station): void;
}

/** A rule that acts in its own right, as time passes. It is made only for a shop that needs it. */
export interface Supervisor {
  /** Goes back to the starting moment. */
  reset(): void;
  /** The events of an instant are in, and no run has yet resumed or started. */
  settle(now: number): void;
}

/**
 * Something besides its machine and its inputs that a run needs. The kernel consults it at each start, pause and
 * finish of the runs that it concerns, and makes it only for a shop that has such runs.
 */
export interface Constraint {
  /** Goes back to the starting moment. */
  reset?(): void;
  allowsStart(run: number): boolean;
  /**
   * What keeps a rule or a priority plan from starting the run, which may be more than `allowsStart` forbids: NONE,
   * a SHORTAGE, or a number from 0 that it shares with the runs that are held back and let go with it.
   */
  hindranceOf(run: number): number;
  started(run: number): void;
  paused?(run: number): void;
  /** Asked of the paused runs whose machines are back, the earliest started first. */
  allowsResume?(run: number): boolean;
  /** Also called for a run that is under way at the starting moment. */
  resumed?(run: number): void;
  finished(run: number): void;
}

export interface ConstraintKind {
  concerns(step: Step, shop: Shop): boolean;
  /** What a run of the step asks of it in order to start, or nothing. */
  demandOf(step: Step): string | undefined;
  create(situation: Situation, workshop: Workshop): Constraint;
}
