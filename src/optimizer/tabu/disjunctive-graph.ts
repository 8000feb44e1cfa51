import { NONE } from '../../shop/shop.js';
import type { Draft, PrecedenceGraph } from '../graph/precedence-graph.js';
import { Shifter } from '../graph/shifter.js';
import type { Random } from '../random.js';

/**
 * The disjunctive graph of one draft, with each run's head and tail. It knows the routes, the machines and the
 * snapshot, and nothing of shifts, outages, setups or crews.
 *
 * Each machine's runs form a ring with one extra node, its anchor, which ends when the machine is ready.
 */
export class DisjunctiveGraph implements Draft {
  readonly order: Int32Array;
  readonly machine: Int32Array;
  readonly position: Int32Array;
  /** By node: its neighbors on its machine. */
  readonly before: Int32Array;
  readonly after: Int32Array;
  readonly time: Float64Array;
  /** By node: its earliest end, and the longest path from its start to the makespan. */
  readonly end: Float64Array;
  readonly tail: Float64Array;
  /** By run: when its suppliers let it start, and the longest path from its end through its takers. */
  readonly jobHead: Float64Array;
  readonly jobTail: Float64Array;
  /** By machine: the time of its runs. */
  readonly load: Float64Array;
  /** Machine m's anchor is node `anchors + m`. Nodes below this are runs. */
  readonly anchors: number;
  makespan = 0;
  private readonly shifter: Shifter;

  constructor(
    readonly graph: PrecedenceGraph,
    { order, machine }: Draft,
  ) {
    const { runCount, machines } = graph.shop;
    const nodes = runCount + machines.length;
    this.order = order;
    this.machine = machine;
    this.anchors = runCount;
    this.position = new Int32Array(nodes);
    this.before = this.position.map((_, node) => node);
    this.after = this.before.slice();
    this.time = new Float64Array(nodes);
    this.end = new Float64Array(nodes);
    this.tail = new Float64Array(nodes);
    this.jobHead = new Float64Array(runCount);
    this.jobTail = new Float64Array(runCount);
    this.load = new Float64Array(machines.length);
    this.shifter = new Shifter(nodes);
    this.end.set(graph.machineReady, runCount);
    for (const run of order) this.link(run, machine[run], this.before[runCount + machine[run]]);
    this.retime(0, order.length - 1);
  }

  /** Puts `run` on `machine` right after the node `previous`. The caller makes sure that this closes no circle. */
  move(run: number, machine: number, previous: number): void {
    const { order, position, before, after, anchors, graph } = this;
    after[before[run]] = after[run];
    before[after[run]] = before[run];
    this.load[this.machine[run]] -= this.time[run];
    this.link(run, machine, previous);
    const [from, next] = [position[run], after[run]];
    let to = from;
    if (previous < anchors && position[previous] > from) {
      to = position[previous];
      this.shifter.shift(order, from, to, graph.takers, after);
    } else if (next < anchors && position[next] < from) {
      to = position[next];
      this.shifter.shift(order, from, to, graph.suppliers, before);
    }
    this.retime(Math.min(from, to), Math.max(from, to));
  }

  /** Writes one of the critical paths, picked at random, from its last run to its first. Returns its length. */
  criticalPath(path: Int32Array, random: Random): number {
    const { before, end, time, anchors, jobHead } = this;
    const { suppliers, transfer } = this.graph;
    let [run, ties, length] = [NONE, 0, 0];
    for (let anchor = anchors; anchor < before.length; anchor++) {
      const last = before[anchor];
      if (last < anchors && end[last] === this.makespan && random.below(++ties) === 0) run = last;
    }
    while (run !== NONE) {
      path[length++] = run;
      const start = end[run] - time[run];
      ties = before[run] < anchors && end[before[run]] === start ? 1 : 0;
      let cause = ties > 0 ? before[run] : NONE;
      for (let arc = suppliers.first[run]; jobHead[run] === start && arc < suppliers.first[run + 1]; arc++) {
        const supplier = suppliers.runs[arc];
        if (end[supplier] + transfer[supplier] === start && (++ties === 1 || random.below(ties) === 0))
          cause = supplier;
      }
      run = cause;
    }
    return length;
  }

  /** Whether `run` can come after `node` on a machine without closing a circle. In doubt it says no. */
  mayFollow(run: number, node: number): boolean {
    const { first, runs } = this.graph.takers;
    if (node >= this.anchors) return true;
    for (let arc = first[run]; arc < first[run + 1]; arc++) if (this.mayLead(runs[arc], node)) return false;
    return true;
  }

  /** The same, for coming before it. */
  mayPrecede(run: number, node: number): boolean {
    const { first, runs } = this.graph.suppliers;
    if (node >= this.anchors) return true;
    for (let arc = first[run]; arc < first[run + 1]; arc++) if (this.mayLead(node, runs[arc])) return false;
    return true;
  }

  /** False only where no path can lead from one run to the other. */
  private mayLead(from: number, to: number): boolean {
    const { position, time, end, tail } = this;
    if (position[from] >= position[to]) return from === to;
    return end[from] <= end[to] - time[to] && tail[from] - time[from] >= tail[to];
  }

  private link(run: number, machine: number, previous: number): void {
    const { before, after } = this;
    before[run] = previous;
    after[run] = after[previous];
    before[after[run]] = after[previous] = run;
    this.machine[run] = machine;
    this.time[run] = this.graph.step[run].time[machine];
    this.load[machine] += this.time[run];
  }

  /** After a change between two positions, only the heads from the first on, and the tails up to the last, differ. */
  private retime(first: number, last: number): void {
    this.updateHeads(first);
    this.updateTails(last);
    const { before, end, anchors } = this;
    let makespan = 0;
    for (let anchor = anchors; anchor < before.length; anchor++) {
      if (before[anchor] < anchors && end[before[anchor]] > makespan) makespan = end[before[anchor]];
    }
    this.makespan = makespan;
  }

  private updateHeads(from: number): void {
    const { order, position, before, time, end, jobHead } = this;
    const { earliest, transfer } = this.graph;
    const { first, runs } = this.graph.suppliers;
    for (let at = from; at < order.length; at++) {
      const run = order[at];
      let head = earliest[run];
      for (let arc = first[run], stop = first[run + 1]; arc < stop; arc++) {
        const arrival = end[runs[arc]] + transfer[runs[arc]];
        if (arrival > head) head = arrival;
      }
      position[run] = at;
      jobHead[run] = head;
      const free = end[before[run]];
      if (free > head) head = free;
      end[run] = head + time[run];
    }
  }

  private updateTails(from: number): void {
    const { order, after, time, tail, jobTail } = this;
    const { transfer } = this.graph;
    const { first, runs } = this.graph.takers;
    for (let at = from; at >= 0; at--) {
      const run = order[at];
      let rest = 0;
      for (let arc = first[run], stop = first[run + 1]; arc < stop; arc++) {
        const through = transfer[run] + tail[runs[arc]];
        if (through > rest) rest = through;
      }
      jobTail[run] = rest;
      const queued = tail[after[run]];
      if (queued > rest) rest = queued;
      tail[run] = rest + time[run];
    }
  }
}
