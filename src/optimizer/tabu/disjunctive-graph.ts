import { uses } from '../../shop/features.js';
import { type SetupTable, setupTableOf } from '../../shop/rules/setup-table.js';
import { NONE } from '../../shop/shop.js';
import { copyDraft, type Draft, type PrecedenceGraph } from '../graph/precedence-graph.js';
import { Shifter } from '../graph/shifter.js';
import { Deadlines } from './deadlines.js';

/**
 * The disjunctive graph of one draft, with each run's head and tail. A run's time includes its setup. It is for
 * machines that never stop, and `CalendarGraph` for those that do.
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
  /** Machine m's anchor is node `anchors + m`. Nodes below this are runs. */
  readonly anchors: number;
  /** In evaluations: of finding the heads and tails anew after a move. */
  readonly retimingCost: number = 1;
  readonly hasSetups: boolean;
  readonly deadlines: Deadlines;
  makespan = 0;
  /** The makespan aimed at. A path that misses a deadline counts as if it missed this by as much. */
  horizon = 0;
  private readonly setups: SetupTable;
  private readonly shifter: Shifter;

  constructor(readonly graph: PrecedenceGraph) {
    const { runCount, machines } = graph.shop;
    const nodes = runCount + machines.length;
    this.order = graph.free.slice();
    this.machine = graph.base.machine.slice();
    this.hasSetups = uses(graph.problem, 'setups') || uses(graph.problem, 'stepSetups');
    this.setups = setupTableOf(graph.shop);
    this.anchors = runCount;
    this.position = new Int32Array(nodes);
    this.before = new Int32Array(nodes);
    this.after = new Int32Array(nodes);
    this.time = new Float64Array(nodes);
    this.end = new Float64Array(nodes);
    this.tail = new Float64Array(nodes);
    this.jobHead = new Float64Array(runCount);
    this.jobTail = new Float64Array(runCount);
    this.deadlines = new Deadlines(graph);
    this.shifter = new Shifter(graph.shop);
  }

  /** Takes on the draft's order and machines. */
  load(draft: Draft): this {
    const { order, machine, before, after, anchors, graph } = this;
    copyDraft(draft, this);
    graph.machineReady.forEach((ready, index) => {
      before[anchors + index] = after[anchors + index] = anchors + index;
      this.end[anchors + index] = this.reading(index, ready);
    });
    for (const run of order) this.link(run, machine[run], before[anchors + machine[run]]);
    this.updateHeads(0);
    this.measure();
    this.aimAt(this.makespan);
    return this;
  }

  aimAt(horizon: number): void {
    this.horizon = horizon;
    for (let node = this.anchors; node < this.tail.length; node++)
      this.tail[node] = horizon - this.reading(node - this.anchors, horizon);
    this.updateTails(this.order.length - 1);
  }

  /** The run's `jobHead` and `jobTail`, were it on `machine`. */
  headOn(run: number, _machine: number): number {
    return this.jobHead[run];
  }

  tailOn(run: number, _machine: number): number {
    return this.jobTail[run];
  }

  /** The setup that `run` would need on `machine`, right after the node `previous`. */
  setupAfter(previous: number, run: number, machine: number): number {
    return this.setups.before(
      machine,
      previous < this.anchors ? previous : this.graph.lastFixed[machine],
      run,
    );
  }

  /** How much longer the node would take on its machine, right after the node `previous`. */
  growthAfter(previous: number, node: number): number {
    if (!this.hasSetups || node >= this.anchors) return 0;
    const machine = this.machine[node];
    return this.setupAfter(previous, node, machine) + this.graph.step[node].time[machine] - this.time[node];
  }

  /** Puts `run` on `machine` right after the node `previous`. The caller makes sure that this closes no circle. */
  move(run: number, machine: number, previous: number): void {
    const { order, position, before, after, anchors, graph } = this;
    const left = after[run];
    after[before[run]] = left;
    before[left] = before[run];
    this.time[left] += this.growthAfter(before[left], left);
    this.link(run, machine, previous);
    const [from, next] = [position[run], after[run]];
    let to = from;
    if (previous < anchors && position[previous] > from) {
      to = position[previous];
      this.shifter.shift(order, from, to, graph.takers, this.machine);
    } else if (next < anchors && position[next] < from) {
      to = position[next];
      this.shifter.shift(order, from, to, graph.suppliers, this.machine);
    }
    // Only the heads from the first change on, and the tails up to the last, differ.
    this.updateHeads(Math.min(from, to));
    this.measure();
    this.updateTails(Math.max(from, to, this.hasSetups ? Math.max(position[left], position[next]) : 0));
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
    const { position, machine, time, end, tail } = this;
    if (position[from] >= position[to]) return from === to;
    return (
      this.endSeenFrom(machine[to], from, 0) <= end[to] - time[to] &&
      tail[from] - time[from] >= this.tailSeenFrom(machine[from], to, 0)
    );
  }

  private link(run: number, machine: number, previous: number): void {
    const { before, after } = this;
    before[run] = previous;
    after[run] = after[previous];
    before[after[run]] = after[previous] = run;
    this.machine[run] = machine;
    this.time[run] = this.graph.step[run].time[machine];
    this.time[run] += this.growthAfter(previous, run);
    this.time[after[run]] += this.growthAfter(run, after[run]);
  }

  /** What the machine's clock shows at `time`. */
  protected reading(_machine: number, time: number): number {
    return time;
  }

  /** The run's start and end in real time. */
  startOf(run: number): number {
    return this.end[run] - this.time[run];
  }

  finishOf(run: number): number {
    return this.end[run];
  }

  /** On the clock of `machine`: `lag` after the run's end, and the run's tail with `lag` before it. */
  endSeenFrom(_machine: number, run: number, lag: number): number {
    return this.end[run] + lag;
  }

  protected tailSeenFrom(_machine: number, run: number, lag: number): number {
    return this.tail[run] + lag;
  }

  /** The reading by which the run must end on `machine`, for its own deadline; Infinity if it has none. */
  protected deadlineOn(run: number, machine: number): number {
    const { endBy, startBy } = this.deadlines;
    return Math.min(this.reading(machine, endBy[run]), this.reading(machine, startBy[run]) + this.time[run]);
  }

  private measure(): void {
    const { before, machine, end, anchors, deadlines } = this;
    [deadlines.worst, deadlines.overdue] = [NONE, 0];
    for (const run of deadlines.runs) {
      const overdue = end[run] - this.deadlineOn(run, machine[run]);
      if (overdue > deadlines.overdue) [deadlines.worst, deadlines.overdue] = [run, overdue];
    }
    let makespan = 0;
    for (let anchor = anchors; anchor < before.length; anchor++) {
      if (before[anchor] < anchors) makespan = Math.max(makespan, this.finishOf(before[anchor]));
    }
    this.makespan = makespan;
  }

  protected updateHeads(from: number): void {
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

  protected updateTails(from: number): void {
    const { order, after, time, tail, jobTail } = this;
    const { transfer } = this.graph;
    const { first, runs } = this.graph.takers;
    const hasDeadlines = this.deadlines.runs.length > 0;
    for (let at = from; at >= 0; at--) {
      const run = order[at];
      let rest = hasDeadlines ? Math.max(0, this.horizon - this.deadlineOn(run, this.machine[run])) : 0;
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
