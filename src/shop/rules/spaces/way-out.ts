import { fits, giveBack, take } from './places.js';
import { HASH_RANGE, type Progress } from './progress.js';

const VERDICTS_KEPT = 1 << 14;
/** A search that goes deeper than this is given up, well before the call stack would overflow. */
const DEEPEST = 1000;

/** The hash of several jobs is the sum of theirs, so their order does not count. It is never 0 in practice. */
export function addHash(sum: number, hash: number): number {
  return sum + hash < HASH_RANGE ? sum + hash : sum + hash - HASH_RANGE;
}

const canFinish = (job: Progress, free: Float64Array): boolean => job.isClear || fits(job.needs, free);

function canMove({ moves }: Progress, free: Float64Array): boolean {
  for (let i = 0; i < moves.length; i++) if (fits(moves[i].room, free)) return true;
  return false;
}

/**
 * Looks for an order of starts by which all the jobs that hold places can finish. As in the banker's algorithm,
 * those that can finish one after another are let out first. If some are left, it tries their moves depth first.
 *
 * The question is NP-complete, so the search gives up after `budget` states. It depends on the state alone, and
 * visits no more states once the first move of its way is made. So a floor that it has passed always has a next
 * start that it passes too.
 */
export class WayOut {
  /** The jobs of each level of the search, one level after another. */
  private readonly stack: Progress[] = [];
  private readonly visited: Float64Array;
  private triesLeft = 0;
  /** By the low bits of a floor's hash: that hash if it has a way out, and its negative if none was found. */
  private readonly verdicts = new Float64Array(VERDICTS_KEPT);

  /** `budget` is a power of two. */
  constructor(private readonly budget: number) {
    this.visited = new Float64Array(2 * budget);
  }

  /** `hash` is that of `jobs`, and `free` what they leave. */
  exists(jobs: readonly Progress[], free: Float64Array, hash: number): boolean {
    const slot = hash & (VERDICTS_KEPT - 1);
    if (jobs.length === 0) return true;
    if (Math.abs(this.verdicts[slot]) !== hash) {
      for (let i = 0; i < jobs.length; i++) this.stack[i] = jobs[i];
      this.triesLeft = this.budget;
      this.verdicts[slot] = this.escapes(0, jobs.length, free, 0) ? hash : -hash;
    }
    return this.verdicts[slot] > 0;
  }

  /** The jobs that are left once all that can finish one after another have done so. */
  remainder(jobs: readonly Progress[], free: Float64Array): Progress[] {
    for (let i = 0; i < jobs.length; i++) this.stack[i] = jobs[i];
    return this.stack.slice(0, this.letOut(0, jobs.length, free.slice(), canFinish));
  }

  private escapes(begin: number, end: number, free: Float64Array, depth: number): boolean {
    if (depth > DEEPEST) this.triesLeft = 0;
    const left = this.letOut(begin, end, free, canFinish);
    const found =
      left === begin ||
      (this.isNew(begin, left) &&
        !this.isLocked(begin, left, free) &&
        this.tryMoves(begin, left, end, free, depth));
    this.bringBack(left, end, free);
    return found;
  }

  /** Moves the jobs that pass to the back, with their places freed, and returns where the rest end. */
  private letOut(begin: number, end: number, free: Float64Array, passes: typeof canFinish): number {
    const { stack } = this;
    let left = end;
    for (let before = end + 1; left < before; ) {
      before = left;
      for (let i = left - 1; i >= begin; i--) {
        const job = stack[i];
        if (!passes(job, free)) continue;
        giveBack(job.held, free);
        stack[i] = stack[--left];
        stack[left] = job;
      }
    }
    return left;
  }

  private bringBack(begin: number, end: number, free: Float64Array): void {
    for (let i = begin; i < end; i++) take(this.stack[i].held, free);
  }

  /** Whether some jobs could not move even if every job that can move were gone. */
  private isLocked(begin: number, end: number, free: Float64Array): boolean {
    const left = this.letOut(begin, end, free, canMove);
    this.bringBack(left, end, free);
    return left > begin;
  }

  /** Notes a state as visited, if it was not and the budget allows. */
  private isNew(begin: number, end: number): boolean {
    const { visited } = this;
    if (this.triesLeft === 0) return false;
    if (this.triesLeft === this.budget) visited.fill(0);
    let hash = 0;
    for (let i = begin; i < end; i++) hash = addHash(hash, this.stack[i].hash);
    let slot = hash & (visited.length - 1);
    for (; visited[slot] !== 0; slot = (slot + 1) & (visited.length - 1))
      if (visited[slot] === hash) return false;
    visited[slot] = hash;
    this.triesLeft--;
    return true;
  }

  /** The next level is laid out from `top` on. */
  private tryMoves(begin: number, end: number, top: number, free: Float64Array, depth: number): boolean {
    const { stack } = this;
    this.sortByHash(begin, end);
    for (let mover = begin; mover < end; mover++) {
      const job = stack[mover];
      if (mover > begin && stack[mover - 1] === job) continue;
      for (let move = 0; move < job.moves.length; move++) {
        if (!fits(job.moves[move].room, free)) continue;
        const next = job.after(job.moves[move]);
        for (let i = begin; i < end; i++) stack[top + i - begin] = i === mover ? next : stack[i];
        giveBack(job.held, free);
        take(next.held, free);
        const found = this.escapes(top, top + end - begin, free, depth + 1);
        giveBack(next.held, free);
        take(job.held, free);
        if (found) return true;
      }
    }
    return false;
  }

  private sortByHash(begin: number, end: number): void {
    const { stack } = this;
    for (let next = begin + 1; next < end; next++) {
      const job = stack[next];
      let hole = next;
      for (; hole > begin && stack[hole - 1].hash > job.hash; hole--) stack[hole] = stack[hole - 1];
      stack[hole] = job;
    }
  }
}
