import seedrandom from 'seedrandom';
import type { Places, Product, Step } from '../../shop.js';
import { walk, withRun } from '../walk.js';
import { fits, heldAfter, listed, needsRoom, placesIn } from './places.js';

/** Hashes lie below this, so that the sum of two is exact. */
export const HASH_RANGE = 2 ** 52;

/**
 * How far a job has come, as the spaces see it. A run that needs no room can always follow sooner or later, and
 * so can the job's completion, so both are counted as done. That leaves few states, which jobs share.
 */
export class Progress {
  /** The steps with a run ready that needs room, in the order in which a job alone takes them. */
  readonly moves: readonly Step[];
  readonly held: readonly Places[];
  readonly hash: number;
  private readonly successors: (Progress | undefined)[] = [];
  private knownNeeds: readonly Places[] | undefined;
  private knownClear: boolean | undefined;

  constructor(
    private readonly route: Route,
    readonly id: number,
    private readonly started: Int32Array,
    ready: readonly Step[],
  ) {
    this.moves = ready.toSorted((a, b) => route.turnOf(a, started) - route.turnOf(b, started));
    this.held =
      ready.length === 0 ? [] : heldAfter(route.product, started).filter(({ places }) => places > 0);
    this.hash = Math.floor(
      seedrandom.tychei(`${route.product.steps[0].product} ${started}`).double() * HASH_RANGE,
    );
    if (ready.length === 0) this.knownNeeds = [];
  }

  /** Where one more run of `step` leads. */
  after(step: Step): Progress {
    let next = this.successors[step.position];
    if (next === undefined)
      next = this.successors[step.position] = this.route.at(withRun(this.started, step));
    return next;
  }

  /** The places that must be free for the job to finish while all others stand still. */
  get needs(): readonly Places[] {
    return this.knownNeeds ?? this.findNeeds();
  }

  /** Whether it is in nobody's way, and can wait until the floor is empty. */
  get isClear(): boolean {
    this.knownClear ??= this.held.length === 0 && fits(this.needs, this.route.sizes);
    return this.knownClear;
  }

  private findNeeds(): readonly Places[] {
    const trail: Progress[] = [];
    let next: Progress = this;
    for (; next.knownNeeds === undefined; next = next.after(next.moves[0])) trail.push(next);
    for (const progress of trail.reverse()) {
      const needs = new Map(progress.moves[0].room.map(({ space, places }) => [space, places]));
      for (const { space, places } of next.needs) {
        const later = places + placesIn(next.held, space) - placesIn(progress.held, space);
        needs.set(space, Math.max(needs.get(space) ?? later, later));
      }
      progress.knownNeeds = listed(needs);
      next = progress;
    }
    return next.needs;
  }
}

/** The states through which the jobs of one product can pass. Each is made when it is first met. */
export class Route {
  readonly beginning: Progress;
  private readonly known = new Map<string, Progress>();
  /** By step, then by run: its place in the product's `soloOrder`. */
  private readonly turns: number[][];

  /** `sizes` are those of the spaces. */
  constructor(
    readonly product: Product,
    readonly sizes: Float64Array,
  ) {
    this.turns = product.steps.map(() => []);
    for (const [turn, position] of product.soloOrder.entries()) this.turns[position].push(turn);
    this.beginning = this.at(new Int32Array(product.steps.length));
  }

  get size(): number {
    return this.known.size;
  }

  /** The state of a job that has started so many runs of each step. */
  at(runs: Int32Array): Progress {
    const { started, ready } = walk(this.product, runs, needsRoom);
    const key = started.join();
    const progress = this.known.get(key) ?? new Progress(this, this.known.size, started, ready);
    this.known.set(key, progress);
    return progress;
  }

  /** Until there is a solo order, later steps go first, as they tend to clear the floor. */
  turnOf({ position }: Step, started: Int32Array): number {
    return this.turns[position][started[position]] ?? -position;
  }
}
