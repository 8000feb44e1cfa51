import { NONE, type Step } from '../../shop/shop.js';
import { IDLE_MOVE_COST, SERIAL_PASS_COST } from '../budget.js';
import {
  cloneDraft,
  copyDraft,
  type Draft,
  type PrecedenceGraph,
  sortBy,
} from '../graph/precedence-graph.js';
import { SerialScheme } from '../graph/serial-scheme.js';
import { Shifter } from '../graph/shifter.js';
import type { Choice, Timetable } from '../graph/timetable.js';
import type { Random } from '../random.js';

/** Changes the trial draft at random, and tells whether it found anything to change. */
export type Edit = (near: Neighborhood, random: Random) => boolean;

/** An edit, and how the runs after it then choose their machines. */
export interface Move {
  readonly edit: Edit;
  readonly choice: Choice;
  /** Whether each run then takes the first gap that holds it, passing those before it in the order. */
  readonly fillsGaps?: boolean;
}

/** The current draft, and a trial copy with the edits that moves are made of. Suppliers always stay first. */
export class Neighborhood {
  current: Draft;
  trial: Draft;
  /** By run: its position in the current order. */
  readonly position: Int32Array;
  /** The first position at which the trial differs. */
  private changedFrom = 0;
  /** The current draft's. */
  readonly times: Pick<Timetable, 'start' | 'arrival' | 'completion'>;
  readonly graph: PrecedenceGraph;
  private readonly shifter: Shifter;
  private scheme: SerialScheme | undefined;

  /** It leaves `draft` timed. */
  constructor(
    private readonly timetable: Timetable,
    draft: Draft,
  ) {
    const { graph, start, arrival, completion } = timetable.time(draft);
    this.graph = graph;
    this.times = { start: start.slice(), arrival: arrival.slice(), completion: completion.slice() };
    this.current = draft;
    this.trial = cloneDraft(draft);
    this.position = new Int32Array(graph.shop.runCount);
    this.shifter = new Shifter(graph.shop);
    this.index();
  }

  /** Makes a move in a fresh trial, and times that. It tells whether the move gave a new draft. */
  attempt({ edit, choice, fillsGaps }: Move, random: Random, meter: { spent: number }): boolean {
    copyDraft(this.current, this.trial);
    this.changedFrom = this.current.order.length;
    if (!edit(this, random)) {
      meter.spent += IDLE_MOVE_COST;
      return false;
    }
    if (fillsGaps) {
      this.scheme ??= new SerialScheme(this.graph);
      this.scheme.pass(this.trial, false);
      this.scheme.sort(this.trial.order);
      meter.spent += SERIAL_PASS_COST;
    }
    if (!this.timetable.untangle(this.trial, meter)) return false;
    this.timetable.time(this.trial, choice, this.changedFrom);
    return true;
  }

  /** Keeps the trial. Its order is sorted by start, so that runs near in the order are near in time. */
  accept(): void {
    const { trial, times } = this;
    const { start, arrival, completion } = this.timetable;
    times.start.set(start);
    times.arrival.set(arrival);
    times.completion.set(completion);
    this.trial = this.current;
    this.current = trial;
    if (this.graph.isKnown) sortBy(start, trial.order);
    this.index();
  }

  endOf(run: number): number {
    return this.times.arrival[run] - this.graph.transfer[run];
  }

  /** Of the runs before it that need its machine or its crew, the one that ends last by its start, or NONE. */
  blockerOf(run: number): number {
    const { order, machine } = this.current;
    const { step } = this.graph;
    const start = this.times.start[run];
    for (let at = this.position[run] - 1; at >= 0; at--) {
      const other = order[at];
      if (machine[other] === machine[run]) return other;
      if (this.endOf(other) === start && sharesCrew(step[run], step[other])) return other;
    }
    return NONE;
  }

  canRun(run: number, machine: number): boolean {
    return this.graph.step[run].machines.includes(machine);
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

const sharesCrew = (one: Step, other: Step): boolean =>
  one.needs.some(({ crew }) => other.needs.some((need) => need.crew === crew));
