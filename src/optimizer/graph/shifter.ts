import type { Links } from './arcs.js';

/** Moves runs within an order, keeping each after all that it waits for. */
export class Shifter {
  private readonly carried: Int32Array;
  /** By run: the last shift that carried it. */
  private readonly carriedIn: Int32Array;
  private shifts = 0;

  /** `nodeCount` is one more than the greatest index that a link can hold. */
  constructor(nodeCount: number) {
    this.carried = new Int32Array(nodeCount);
    this.carriedIn = new Int32Array(nodeCount);
  }

  /**
   * Moves the run at `from` just past the one at `to`. It carries along those that must stay beyond it: the
   * runs that `links` leads to, and that `neighbor` does.
   */
  shift(order: Int32Array, from: number, to: number, { first, runs }: Links, neighbor?: Int32Array): void {
    const { carried, carriedIn } = this;
    const way = to > from ? 1 : -1;
    const shift = ++this.shifts;
    let count = 0;
    carriedIn[order[from]] = shift;
    for (let at = from; at !== to + way; at += way) {
      const run = order[at];
      if (carriedIn[run] === shift) {
        carried[count++] = run;
        for (let arc = first[run]; arc < first[run + 1]; arc++) carriedIn[runs[arc]] = shift;
        if (neighbor) carriedIn[neighbor[run]] = shift;
      } else {
        order[at - way * count] = run;
      }
    }
    for (let i = 0; i < count; i++) order[to - way * (count - 1 - i)] = carried[i];
  }
}
