import type { Shop } from '../../shop/shop.js';
import type { Links } from './arcs.js';

/** Moves runs within an order, keeping each after all that it waits for. */
export class Shifter {
  private readonly carried: Int32Array;
  /** By run: the last shift that carried it. By machine: the last that carried one of its runs along. */
  private readonly carriedIn: Int32Array;
  private readonly machineCarriedIn: Int32Array;
  private shifts = 0;

  constructor({ runCount, machines }: Shop) {
    this.carried = new Int32Array(runCount);
    this.carriedIn = new Int32Array(runCount);
    this.machineCarriedIn = new Int32Array(machines.length);
  }

  /**
   * Moves the run at `from` just past the one at `to`. It carries along the runs that `links` leads to, which must
   * stay beyond it. Given each run's `machine`, it also keeps those in their places on their machines.
   */
  shift(order: Int32Array, from: number, to: number, { first, runs }: Links, machine?: Int32Array): void {
    const { carried, carriedIn, machineCarriedIn } = this;
    const way = to > from ? 1 : -1;
    const shift = ++this.shifts;
    let count = 0;
    carriedIn[order[from]] = shift;
    for (let at = from; at !== to + way; at += way) {
      const run = order[at];
      if (carriedIn[run] === shift || (machine && machineCarriedIn[machine[run]] === shift)) {
        carried[count++] = run;
        for (let arc = first[run]; arc < first[run + 1]; arc++) carriedIn[runs[arc]] = shift;
        if (machine && at !== from) machineCarriedIn[machine[run]] = shift;
      } else {
        order[at - way * count] = run;
      }
    }
    for (let i = 0; i < count; i++) order[to - way * (count - 1 - i)] = carried[i];
  }
}
