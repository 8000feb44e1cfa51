import { NONE } from '../../shop/shop.js';
import { limitsHeld } from '../evaluation/limits.js';
import type { PrecedenceGraph } from '../graph/precedence-graph.js';

/** The due dates and pins that a plan is held to, as the latest ends and starts of its free runs. */
export class Deadlines {
  /** By run; Infinity where it has none. */
  readonly endBy: Float64Array;
  readonly startBy: Float64Array;
  /** The runs that have either. */
  readonly runs: number[] = [];
  /** The run that misses its deadline most, as last measured, and by how much; NONE and 0 if none does. */
  worst = NONE;
  overdue = 0;

  constructor({ shop, problem, isFree, takers }: PrecedenceGraph) {
    this.endBy = new Float64Array(shop.runCount).fill(Infinity);
    this.startBy = this.endBy.slice();
    const feedsOwnJob = (run: number): boolean =>
      takers.runs
        .subarray(takers.first[run], takers.first[run + 1])
        .some((taker) => shop.jobOfRun[taker] === shop.jobOfRun[run]);
    for (const { constraint, job, run: first, bound } of limitsHeld(problem)) {
      if (constraint === 'pinned') this.startBy[first] = bound;
      for (let run = first; constraint === 'due' && run < first + shop.jobs[job].runCount; run++)
        if (!feedsOwnJob(run)) this.endBy[run] = bound;
    }
    for (let run = 0; run < shop.runCount; run++)
      if (isFree[run] && Math.min(this.endBy[run], this.startBy[run]) < Infinity) this.runs.push(run);
  }
}
