import { NONE } from '../../shop/shop.js';
import type { Random } from '../random.js';
import { criticalPath } from './critical-path.js';
import type { DisjunctiveGraph } from './disjunctive-graph.js';

/** Of a longer critical path, one stretch of this many runs is looked at in each step. */
const MOST_RUNS_SCANNED = 100;
const TABU_BITS = 15;
/** A move stays tabu this many steps, and up to half the critical path's length more; a change of machine, twice that. */
const LEAST_TENURE = 2;
/** Of two moves that promise the same, the one to the faster machine leaves more room for others. */
const TIME_PRICE = 0.01;

/**
 * Finds the most promising move of a critical run, judged from heads and tails without making it: to an end of
 * its block or from there into it (Zhang's N7), or to the best place on another machine (Mastrolilli and Gambardella).
 */
export class TabuNeighborhood {
  /** The move found: `run` goes to `machine`, right after the node `previous`. */
  run = NONE;
  machine = NONE;
  previous = NONE;
  /** The nodes visited so far, as a measure of the work done. */
  visits = 0;
  private estimate = Infinity;
  private ties = 0;
  private record = Infinity;
  private step = 0;
  private pathLength = 0;
  private readonly path: Int32Array;
  /** By a hash of two nodes: the step until which the first may not come before the second, or join its machine. */
  private readonly tabuUntil = new Int32Array(1 << TABU_BITS);
  /** By machine: where the last search for a place began. */
  private readonly cursors: Int32Array;

  constructor(
    private readonly disjunctive: DisjunctiveGraph,
    private readonly random: Random,
  ) {
    this.path = new Int32Array(disjunctive.order.length);
    this.cursors = new Int32Array(disjunctive.graph.shop.machines.length);
  }

  /** Tells whether there is any move. A tabu one counts only if it promises to beat `record`, or none other is left. */
  find(record: number): boolean {
    const { disjunctive, path, cursors } = this;
    this.step++;
    this.record = record;
    this.run = NONE;
    this.estimate = Infinity;
    this.pathLength = criticalPath(disjunctive, path, this.random);
    for (let machine = 0; machine < cursors.length; machine++)
      cursors[machine] = disjunctive.before[disjunctive.anchors + machine];
    const from = this.random.below(Math.max(1, this.pathLength - MOST_RUNS_SCANNED + 1));
    const to = Math.min(this.pathLength, from + MOST_RUNS_SCANNED);
    for (let at = from; at < to; at++) this.tryOtherMachines(path[at]);
    // The path is written backward, so each block runs from `path[first]` down to `path[last]`.
    for (let last = from, first = from; last < to; last = ++first) {
      while (first + 1 < to && disjunctive.before[path[first]] === path[first + 1]) first++;
      if (first > last) this.tryBlock(first, last);
    }
    return this.run !== NONE;
  }

  /** Makes the move found, and forbids its undoing for a while. */
  apply(): void {
    const { disjunctive, run, machine, previous, tabuUntil } = this;
    const { before, after, position, anchors } = disjunctive;
    const tenure = LEAST_TENURE + this.random.below(1 + this.pathLength / 2);
    const until = this.step + tenure;
    if (machine !== disjunctive.machine[run]) {
      tabuUntil[slot(run, anchors + disjunctive.machine[run])] = until + tenure;
    } else if (previous < anchors && position[previous] > position[run]) {
      for (let passed = previous; passed !== run; passed = before[passed])
        tabuUntil[slot(run, passed)] = until;
    } else {
      for (let passed = after[previous]; passed !== run; passed = after[passed])
        tabuUntil[slot(passed, run)] = until;
    }
    disjunctive.move(run, machine, previous);
  }

  private tryOtherMachines(run: number): void {
    const { disjunctive, cursors } = this;
    const { before, after, end, tail, anchors, hasSetups } = disjunctive;
    const { machines, time } = disjunctive.graph.step[run];
    for (let i = 0; i < machines.length; i++) {
      const machine = machines[i];
      if (machine === disjunctive.machine[run]) continue;
      const price = TIME_PRICE * (time[machine] - disjunctive.time[run]);
      const head = disjunctive.headOn(run, machine);
      const rest = disjunctive.tailOn(run, machine);
      if (head + time[machine] + rest + price > this.estimate) continue;
      const isTabu = this.tabuUntil[slot(run, anchors + machine)] > this.step;
      // A place before a run that ends by `head`, or after one whose tail is within `rest`, gains nothing.
      let previous = cursors[machine];
      while (previous < anchors && end[previous] > head) previous = before[previous];
      while (after[previous] < anchors && end[after[previous]] <= head) previous = after[previous];
      cursors[machine] = previous;
      for (; ; previous = after[previous]) {
        const next = after[previous];
        const own = hasSetups
          ? time[machine] + disjunctive.setupAfter(previous, run, machine)
          : time[machine];
        const queued = tail[next] + disjunctive.growthAfter(run, next);
        const estimate = Math.max(head, end[previous]) + own + Math.max(rest, queued);
        this.visits++;
        if (
          estimate + price <= this.estimate &&
          this.disjunctive.mayFollow(run, previous) &&
          this.disjunctive.mayPrecede(run, next)
        )
          this.consider(run, machine, previous, estimate, price, isTabu);
        if (tail[next] <= rest) break;
      }
    }
  }

  private tryBlock(first: number, last: number): void {
    for (let inner = first - 1; inner >= last; inner--) {
      this.tryLater(first, inner);
      if (inner > last) this.tryLater(inner, last);
      if (inner < first - 1) this.tryEarlier(inner, first);
      if (inner > last + 1) this.tryEarlier(last, inner);
    }
    if (this.disjunctive.hasSetups) this.trySavingSetups(first, last);
  }

  /** A move within a block shortens it only by saving setups. One run, picked at random, is tried for that. */
  private trySavingSetups(first: number, last: number): void {
    const { disjunctive, path } = this;
    const { before, after } = disjunctive;
    const from = last + this.random.below(first - last + 1);
    const run = path[from];
    const closing = disjunctive.growthAfter(before[run], after[run]);
    for (let to = last + 1; to < first; to++) {
      const previous = to < from ? path[to] : before[path[to]];
      const growth = disjunctive.growthAfter(previous, run) + disjunctive.growthAfter(run, after[previous]);
      if (to === from || closing + growth >= 0) continue;
      if (to < from) this.tryLater(from, to);
      else this.tryEarlier(from, to);
    }
    this.visits += first - last;
  }

  /** Weighs moving `path[from]` to just after `path[to]`, by the longest path through the runs that change places. */
  private tryLater(from: number, to: number): void {
    const { disjunctive, path, tabuUntil, step } = this;
    const { before, after, time, end, tail, jobHead, jobTail, machine } = disjunctive;
    const run = path[from];
    const previous = path[to];
    if (!disjunctive.mayFollow(run, previous)) return;
    let free = end[before[run]];
    let growth = disjunctive.growthAfter(before[run], after[run]);
    let estimate = 0;
    let isTabu = false;
    for (let at = from - 1; at >= to; at--, growth = 0) {
      const passed = path[at];
      free = Math.max(free, jobHead[passed]) + time[passed] + growth;
      estimate = Math.max(estimate, free + jobTail[passed]);
      isTabu ||= tabuUntil[slot(passed, run)] > step;
    }
    free = Math.max(free, jobHead[run]) + time[run] + disjunctive.growthAfter(previous, run);
    const queued = tail[after[previous]] + disjunctive.growthAfter(run, after[previous]);
    estimate = Math.max(estimate, free + Math.max(jobTail[run], queued));
    this.visits += from - to;
    this.consider(run, machine[run], previous, estimate, 0, isTabu);
  }

  /** The mirror image: `path[from]` goes to just before `path[to]`. */
  private tryEarlier(from: number, to: number): void {
    const { disjunctive, path, tabuUntil, step } = this;
    const { before, after, time, end, tail, jobHead, jobTail, machine } = disjunctive;
    const run = path[from];
    const previous = before[path[to]];
    if (!disjunctive.mayPrecede(run, path[to])) return;
    let queued = tail[after[run]] + disjunctive.growthAfter(before[run], after[run]);
    let estimate = 0;
    let isTabu = false;
    for (let at = from + 1; at <= to; at++) {
      const passed = path[at];
      queued = Math.max(queued, jobTail[passed]) + time[passed];
      if (at === to) queued += disjunctive.growthAfter(run, passed);
      estimate = Math.max(estimate, queued + jobHead[passed]);
      isTabu ||= tabuUntil[slot(run, passed)] > step;
    }
    queued = Math.max(queued, jobTail[run]) + time[run] + disjunctive.growthAfter(previous, run);
    estimate = Math.max(estimate, queued + Math.max(jobHead[run], end[previous]));
    this.visits += to - from;
    this.consider(run, machine[run], previous, estimate, 0, isTabu);
  }

  private consider(
    run: number,
    machine: number,
    previous: number,
    length: number,
    price: number,
    isTabu: boolean,
  ): void {
    const estimate = isTabu && length >= this.record ? Number.MAX_VALUE : length + price;
    if (estimate > this.estimate) return;
    if (estimate < this.estimate) this.ties = 0;
    if (++this.ties > 1 && this.random.below(this.ties) > 0) return;
    this.estimate = estimate;
    this.run = run;
    this.machine = machine;
    this.previous = previous;
  }
}

const slot = (one: number, other: number): number =>
  (Math.imul(one, 0x9e3779b1) + Math.imul(other, 0x85ebca6b)) >>> (32 - TABU_BITS);
