import { DeadlockGuard } from '../../shop/rules/spaces/deadlock-guard.js';
import { Occupancy } from '../../shop/rules/spaces/occupancy.js';
import { NONE } from '../../shop/shop.js';
import { hasStarted } from '../../shop/snapshot.js';
import type { PrecedenceGraph } from './precedence-graph.js';

/** An order that takes more than this many looks at each run is too tangled to be worth the trouble. */
const MOST_LOOKS = 20;

/**
 * Makes an order one that can be carried out, where spaces or links between orders may keep it from that. A run
 * that finds no room, or would leave the floor with no way out, is put off until it can go.
 */
export class Untangler {
  /** The runs looked at so far, as a measure of the work done. */
  looks = 0;
  private readonly occupancy: Occupancy;
  private readonly guard: DeadlockGuard;
  /** The fixed runs that have yet to finish. */
  private readonly ahead: Int32Array;
  private readonly isPlaced: Uint8Array;
  private readonly waiting: Int32Array;

  constructor(private readonly graph: PrecedenceGraph) {
    const { problem, fixed, free, shop } = graph;
    this.occupancy = new Occupancy(problem);
    this.guard = new DeadlockGuard(problem);
    this.ahead = fixed.filter((run) => (problem.from?.end[run] ?? NONE) === NONE);
    this.isPlaced = new Uint8Array(shop.runCount);
    this.waiting = new Int32Array(free.length);
  }

  /** Tells whether it succeeded. If not, the order is left in pieces. */
  untangle(order: Int32Array): boolean {
    this.rewind();
    let sound = 0;
    while (sound < order.length && this.canGo(order[sound])) this.place(order[sound++]);
    this.looks += sound;
    return sound === order.length || this.reorder(order);
  }

  private reorder(order: Int32Array): boolean {
    const { waiting, guard } = this;
    const lastLook = this.looks + MOST_LOOKS * order.length;
    let [placed, waiters] = [0, 0];
    this.rewind();
    guard.reset();
    for (const run of this.ahead) if (!hasStarted(this.graph.problem.from, run)) guard.start(run);
    for (let position = 0; position < order.length && this.looks < lastLook; position++) {
      waiting[waiters++] = order[position];
      // Those that wait are asked again, first come first, after every start.
      for (let i = waiters - 1; i < waiters; i++, this.looks++) {
        const run = waiting[i];
        if (!this.canGo(run) || !guard.allows(run)) continue;
        guard.start(run);
        this.place(run);
        order[placed++] = run;
        for (waiters--; i < waiters; i++) waiting[i] = waiting[i + 1];
        i = -1;
      }
    }
    return placed === order.length;
  }

  private rewind(): void {
    const { occupancy, ahead } = this;
    this.isPlaced.fill(0);
    occupancy.reset();
    for (let i = 0; i < ahead.length; i++) {
      if (!hasStarted(this.graph.problem.from, ahead[i])) occupancy.start(ahead[i]);
      occupancy.finish(ahead[i]);
    }
  }

  private canGo(run: number): boolean {
    const { first, runs } = this.graph.suppliers;
    for (let arc = first[run]; arc < first[run + 1]; arc++) if (!this.isPlaced[runs[arc]]) return false;
    return this.occupancy.hasRoom(run);
  }

  private place(run: number): void {
    this.isPlaced[run] = 1;
    this.occupancy.start(run);
    this.occupancy.finish(run);
  }
}
