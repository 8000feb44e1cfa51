import { commonUnit } from '../bounds/common-unit.js';
import { limitsOf } from '../evaluation/limits.js';
import { serialSchemeSuits } from '../fast-paths.js';
import type { Problem } from '../problem.js';
import { hastening } from './hasten.js';
import { ALL_MOVES, PLAIN_MOVES, reassign, reorder, shiftJob } from './moves.js';
import type { Move } from './neighborhood.js';
import { waitMoves } from './waits.js';

export interface Repertoire {
  readonly plain: boolean;
  /** Given a good plan's makespan, it searches the waits on purpose too. Other chains leave them to the timetable. */
  readonly waits?: { readonly makespan: number };
}

/** The moves that a chain picks from. One that is listed twice is picked twice as often. */
export function movesFor(problem: Problem, { plain, waits }: Repertoire): readonly Move[] {
  if (plain) return PLAIN_MOVES;
  return [
    ...ALL_MOVES,
    ...movesForLimits(problem, waits !== undefined),
    ...(waits ? waitMoves(commonUnit(problem), waits.makespan) : []),
  ];
}

/** What makes a job late is mostly its turn among the others. Changing that leaves gaps, which other runs should fill. */
function movesForLimits(problem: Problem, waits: boolean): Move[] {
  const limits = limitsOf(problem);
  if (limits.length === 0) return [];
  const hasten = hastening(limits);
  const fillsGaps = !waits && serialSchemeSuits(problem);
  const edits = fillsGaps
    ? [hasten, hasten, hasten, hasten, shiftJob, shiftJob, reorder, reorder, reassign]
    : [hasten, hasten, hasten];
  return edits.map((edit) => ({ edit, choice: 'kept', fillsGaps }));
}
