import type { ObjectiveName } from '../shop/objectives.js';
import { isWhole, type Schedule, type Sequence } from '../shop/plan/sequence.js';
import { hasStarted, type Situation } from '../shop/snapshot.js';
import { nominalSchedule } from '../sim/experiment.js';

/** Where and when a person has fixed a run. */
export interface Pin {
  readonly machine: number;
  readonly start: number;
}

/** What a search is asked. It is plain data, so it crosses threads as it is. */
export interface Problem extends Situation {
  readonly objectives: readonly ObjectiveName[];
  /** The plan in force, timed from the starting moment. */
  readonly standing?: Schedule;
  /** What the standing plan starts before this moment stays, and nothing else starts before it. */
  readonly frozenUntil: number;
  /** By unstarted run. */
  readonly pins: ReadonlyMap<number, Pin>;
  /** Judges plans under the slack, rework and failures that this seed draws, and not nominally. */
  readonly sampleSeed?: string;
}

/** A plan's place among others, in milliseconds. */
export interface Point {
  /** One for each of the problem's objectives. */
  readonly values: readonly number[];
  /** By how much it misses its due dates, lead times and pins in all, each miss times its weight. */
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

/**
 * Of two plans with the same figures, the one that moves fewer runs wins, then the one whose jobs end sooner, and
 * then the one in which fewer runs wait on purpose.
 */
export const isTidier = (a: Candidate, b: Candidate): boolean =>
  (a.moved - b.moved || a.totalCompletion - b.totalCompletion || waitsIn(a) - waitsIn(b)) < 0;

const waitsIn = ({ schedule }: Candidate): number =>
  schedule.notBefore.reduce((count, time) => count + Math.sign(time), 0);

/**
 * `plan` is the plan in force, or one that lists only pinned runs. `freeze` is the length of the freeze window,
 * in milliseconds from the starting moment.
 */
export function problemOf(
  { shop, from }: Situation,
  objectives: readonly ObjectiveName[],
  plan?: Sequence,
  freeze = 0,
): Problem {
  const standing =
    plan && isWhole({ shop, from }, plan) ? nominalSchedule({ shop, from, dispatch: { plan } }) : undefined;
  const pins = new Map<number, Pin>();
  for (const run of plan?.pinned ?? []) {
    if (plan && !hasStarted(from, run))
      pins.set(run, { machine: plan.machine[run], start: plan.notBefore[run] });
  }
  return {
    shop,
    from,
    objectives,
    standing,
    pins,
    frozenUntil: standing && freeze > 0 ? (from?.time ?? 0) + freeze : 0,
  };
}

/** Whether the run has started or is frozen, so that the search must leave it alone. */
export const isFixed = ({ from, standing, frozenUntil }: Problem, run: number): boolean =>
  hasStarted(from, run) || (standing !== undefined && standing.start[run] < frozenUntil);
