import type { Schedule } from '../../shop/plan/sequence.js';
import { NONE, type Shop } from '../../shop/shop.js';
import type { Outcome } from '../outcome.js';

/** What has happened to each run so far. Times and machines are NONE until it has. */
export class Ledger implements Outcome {
  readonly machine: Int32Array;
  readonly readyAt: Float64Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly arrival: Float64Array;
  readonly completion: Float64Array;
  readonly load: Float64Array;
  makespan = 0;
  unfinished = 0;
  private readonly supplier: Int32Array;
  private readonly previous: Int32Array;
  private readonly startOrder: Int32Array;
  private startCount = 0;
  private lastFinished = NONE;

  constructor(private readonly shop: Shop) {
    const { runCount, jobs, machines } = shop;
    // One block of memory, as a recovery makes a ledger at every breakdown, and each block is dear to make and free.
    const times = new Float64Array(6 * runCount + jobs.length + machines.length);
    const indexes = new Int32Array(times.buffer, 0, 4 * runCount);
    const column = (index: number): [number, number] => [index * runCount, (index + 1) * runCount];
    this.machine = indexes.subarray(...column(0));
    this.supplier = indexes.subarray(...column(1));
    this.previous = indexes.subarray(...column(2));
    this.startOrder = indexes.subarray(...column(3));
    this.readyAt = times.subarray(...column(2));
    this.start = times.subarray(...column(3));
    this.end = times.subarray(...column(4));
    this.arrival = times.subarray(...column(5));
    this.completion = times.subarray(6 * runCount, 6 * runCount + jobs.length);
    this.load = times.subarray(6 * runCount + jobs.length);
  }

  reset(): void {
    this.machine.fill(NONE);
    this.readyAt.fill(NONE);
    this.end.fill(NONE);
    this.completion.fill(0);
    this.makespan = this.startCount = 0;
    this.unfinished = this.shop.runCount;
    this.lastFinished = NONE;
  }

  ready(run: number, time: number, supplier: number): void {
    this.readyAt[run] = time;
    this.supplier[run] = supplier;
  }

  /** `previous` is the run before it on its machine, or NONE. */
  started(run: number, machine: number, time: number, previous: number): void {
    this.machine[run] = machine;
    this.start[run] = time;
    this.previous[run] = previous;
    this.startOrder[this.startCount++] = run;
  }

  /** Blames a start on a constraint or on its own wait, where that came after its supplier and its machine. */
  waitedLonger(run: number, isConstrained: boolean, notBefore: number): void {
    const previous = this.previous[run];
    const awaited = Math.max(this.readyAt[run], previous === NONE ? 0 : this.end[previous]);
    const forConstraint = isConstrained && this.makespan > awaited && this.makespan === this.start[run];
    if (!forConstraint && notBefore <= awaited) return;
    this.supplier[run] = forConstraint ? this.lastFinished : NONE;
    this.previous[run] = NONE;
  }

  startOf(run: number): number {
    return this.start[run];
  }

  causeOf(run: number): number {
    const previous = this.previous[run];
    return previous !== NONE && this.end[previous] > this.readyAt[run] ? previous : this.supplier[run];
  }

  /** Finishes are entered in the order of time. */
  finished(run: number, time: number, arrival: number): void {
    this.end[run] = this.completion[this.shop.jobOfRun[run]] = this.makespan = time;
    this.arrival[run] = arrival;
    this.lastFinished = run;
    this.unfinished--;
  }

  /** A copy of what happened, which replays to the same times given the waits that it was run with. */
  schedule(notBefore?: Float64Array): Schedule {
    return {
      order: this.startOrder.slice(0, this.startCount),
      machine: this.machine.slice(),
      notBefore: notBefore ? notBefore.slice() : new Float64Array(this.shop.runCount),
      start: this.start.slice(),
      end: this.end.slice(),
    };
  }
}
