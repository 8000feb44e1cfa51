import { NONE } from '../../shop/shop.js';
import {
  cloneDraft,
  copyDraft,
  type Draft,
  type PrecedenceGraph,
  sortBy,
} from '../graph/precedence-graph.js';
import { Shifter } from '../graph/shifter.js';

/** The current draft, and a trial copy with the edits that moves are made of. Suppliers always stay first. */
export class Neighborhood {
  current: Draft;
  trial: Draft;
  /** By run: its position in the current order. */
  readonly position: Int32Array;
  /** The first position at which the trial differs. */
  changedFrom = 0;
  private readonly shifter: Shifter;

  constructor(
    readonly graph: PrecedenceGraph,
    draft: Draft,
  ) {
    this.current = draft;
    this.trial = cloneDraft(draft);
    this.position = new Int32Array(graph.shop.runCount);
    this.shifter = new Shifter(graph.shop.runCount);
    this.index();
  }

  beginTrial(): void {
    copyDraft(this.current, this.trial);
    this.changedFrom = this.current.order.length;
  }

  /** Keeps the trial. Its order is sorted by `start`, so that runs near in the order are near in time. */
  accept(start: Float64Array): void {
    const { trial } = this;
    this.trial = this.current;
    this.current = trial;
    if (this.graph.isKnown) sortBy(start, trial.order);
    this.index();
  }

  canRun(run: number, machine: number): boolean {
    return this.graph.step[run].time[machine] !== NONE;
  }

  /** Moves the run at `from` just past the one at `to`, carrying along those that must stay beyond it. */
  shift(from: number, to: number): void {
    this.shifter.shift(this.trial.order, from, to, to > from ? this.graph.takers : this.graph.suppliers);
    this.touch(Math.min(from, to));
  }

  /** Whether the run could stand at `place` with no other run moving. */
  fitsAt(run: number, place: number): boolean {
    const later = place > this.position[run];
    const { first, runs } = later ? this.graph.takers : this.graph.suppliers;
    for (let arc = first[run]; arc < first[run + 1]; arc++) {
      if (later ? this.position[runs[arc]] <= place : this.position[runs[arc]] >= place) return false;
    }
    return true;
  }

  /** From `from` on, two machines trade all the runs that they can. */
  tradeMachines(from: number, one: number, other: number): void {
    const { order, machine } = this.trial;
    for (let at = from; at < order.length; at++) {
      const run = order[at];
      if (machine[run] !== one && machine[run] !== other) continue;
      const traded = one + other - machine[run];
      if (this.canRun(run, traded)) machine[run] = traded;
    }
    this.touch(from);
  }

  touch(position: number): void {
    if (position < this.changedFrom) this.changedFrom = position;
  }

  private index(): void {
    const { order } = this.current;
    for (let at = 0; at < order.length; at++) this.position[order[at]] = at;
  }
}
