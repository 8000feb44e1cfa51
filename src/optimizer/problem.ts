import type { ObjectiveName } from '../shop/objectives.js';
import type { Schedule, Sequence } from '../shop/plan/sequence.js';
import { hasStarted, type Situation } from '../shop/snapshot.js';
import { nominalSchedule } from '../sim/experiment.js';

/** What a search is asked. It is plain data, so it crosses threads as it is. */
export interface Problem extends Situation {
  readonly objectives: readonly ObjectiveName[];
  /** The plan in force, timed from the starting moment. */
  readonly standing?: Schedule;
  /** What the standing plan starts before this moment stays, and nothing else starts before it. */
  readonly frozenUntil: number;
  /** Judges plans under the slack, rework and failures that this seed draws, and not nominally. */
  readonly sampleSeed?: string;
}

/** A plan's place among others, in milliseconds. */
export interface Point {
  /** One for each of the problem's objectives. */
  readonly values: readonly number[];
  /** By how much it misses its due dates and lead times, in all. */
  readonly overrun: number;
}

export interface Figures extends Point {
  /** The Lagrangian's g: by how much it misses each limit, or meets it if negative. */
  readonly slips: readonly number[];
}

/** A plan as the kernel has judged it. */
export interface Candidate extends Figures {
  readonly schedule: Schedule;
  /** Runs that left their place in the standing plan. */
  readonly moved: number;
  /** Nominal, whether or not it is an objective. */
  readonly totalCompletion: number;
}

/** Of two plans with the same figures, the one that moves fewer runs wins, and then the one whose jobs end sooner. */
export const isTidier = (a: Candidate, b: Candidate): boolean =>
  (a.moved - b.moved || a.totalCompletion - b.totalCompletion) < 0;

/** `freeze` is the length of the freeze window, in milliseconds from the starting moment. */
export function problemOf(
  { shop, from }: Situation,
  objectives: readonly ObjectiveName[],
  standing?: Sequence,
  freeze = 0,
): Problem {
  return {
    shop,
    from,
    objectives,
    standing: standing && nominalSchedule({ shop, from, dispatch: { plan: standing } }),
    frozenUntil: standing && freeze > 0 ? (from?.time ?? 0) + freeze : 0,
  };
}

/** Whether the run has started or is frozen, so that the search must leave it alone. */
export const isFixed = ({ from, standing, frozenUntil }: Problem, run: number): boolean =>
  hasStarted(from, run) || (standing !== undefined && standing.start[run] < frozenUntil);
