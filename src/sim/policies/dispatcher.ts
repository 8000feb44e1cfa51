import { machinesAllowed, type Sequence } from '../../shop/plan/sequence.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { SHORTAGE } from '../constraints/constraint.js';
import type { Rank } from './dispatch-rules.js';
import { HeldBack, type HomeLines } from './held-back.js';
import { Lines } from './lines.js';
import type { Floor, Policy } from './policy.js';
import { RunOrder, WaitingLine } from './waiting-line.js';
import { Waits } from './waits.js';
import { Worklist } from './worklist.js';

/**
 * Starts ready runs lowest rank first: by a rule, each on its fastest free machine, or as a priority plan says.
 * A dispatch looks only at the heads of the lines that something has changed for.
 */
export class Dispatcher implements Policy, HomeLines {
  private readonly order: RunOrder;
  private readonly rankOnArrival: Rank | null;
  private readonly lines: Lines;
  private readonly waiting: WaitingLine[];
  private readonly waits: Waits | null;
  private readonly heldBack: HeldBack | null;
  /** By run: the machine to try first, and then all that it may take. */
  private readonly planned: Int32Array | null;
  private readonly allowed: readonly Int32Array[];
  /** Lines with runs in them that may be able to start. */
  private readonly changed: Worklist;
  /** By line: no more of its machines than this are free. At 0 there is no need to look. */
  private readonly mostFree: Int32Array;
  /** By line: the one machine freed since it had none, or NONE if there may be others. */
  private readonly onlyFree: Int32Array;

  /** A table of ranks is read as it stands in each replication, so a search may change it between them. */
  constructor(shop: Shop, rank: Rank | Float64Array | null, plan?: Sequence) {
    this.rankOnArrival = typeof rank === 'function' ? rank : null;
    this.order = new RunOrder(rank instanceof Float64Array ? rank : new Float64Array(shop.runCount));
    const allowed = Array.from(shop.stepOfRun, (step) => shop.steps[step].machines);
    if (plan) {
      for (const run of [...(plan.alternatives?.keys() ?? []), ...(plan.pinned ?? [])])
        allowed[run] = Int32Array.from(machinesAllowed(shop, plan, run));
    }
    this.allowed = allowed;
    this.planned = plan?.machine ?? null;
    this.waits = plan?.notBefore.some((time) => time > 0) ? new Waits(plan.notBefore) : null;
    this.lines = new Lines(shop, allowed);
    this.waiting = this.lines.sizes.map((size) => new WaitingLine(this.order, size));
    this.heldBack = shop.spaces.length > 0 ? new HeldBack(shop, this.order, this.waiting.length, this) : null;
    this.changed = new Worklist(this.waiting.length);
    this.mostFree = new Int32Array(this.waiting.length);
    this.onlyFree = new Int32Array(this.waiting.length);
  }

  begin(floor: Floor): void {
    this.order.readyAt = floor.readyAt;
    this.waits?.begin(floor);
    this.heldBack?.clear();
    for (let line = 0; line < this.waiting.length; line++) {
      this.waiting[line].clear();
      this.mostFree[line] = 0;
    }
    while (this.changed.size > 0) this.changed.take(0);
  }

  runReady(run: number): void {
    if (this.rankOnArrival !== null) this.order.rank[run] = this.rankOnArrival(run, this.order.readyAt[run]);
    if (this.waits === null || !this.waits.holds(run)) this.joinLine(run);
  }

  machineFreed(machine: number): void {
    const lines = this.lines.ofMachine[machine];
    for (let i = 0; i < lines.length; i++) {
      this.onlyFree[lines[i]] = this.mostFree[lines[i]]++ === 0 ? machine : NONE;
      this.lookAt(lines[i]);
    }
  }

  dispatch(floor: Floor): void {
    const { changed, waiting, order, waits } = this;
    if (waits !== null)
      for (let run = waits.next(floor); run !== NONE; run = waits.next(floor)) this.joinLine(run);
    if (this.lines.constrained.length > 0) this.lookAtConstrained(floor);
    while (changed.size > 0) {
      let best = 0;
      let run = waiting[changed.items[0]].first;
      for (let i = 1; i < changed.size; i++) {
        const rival = waiting[changed.items[i]].first;
        if (!order.precedes(rival, run)) continue;
        best = i;
        run = rival;
      }
      const line = changed.items[best];
      if (!this.startFirst(line, run, floor) || waiting[line].size === 0 || this.mostFree[line] === 0)
        changed.take(best);
    }
  }

  hasFreeMachine(line: number): boolean {
    return this.mostFree[line] > 0;
  }

  putBack(run: number): void {
    const line = this.lines.ofRun[run];
    this.waiting[line].putBack(run);
    this.lookAt(line);
  }

  private joinLine(run: number): void {
    const line = this.lines.ofRun[run];
    this.waiting[line].add(run);
    this.lookAt(line);
  }

  /** Tells whether the run has left the head of its line, by starting or by being held back. */
  private startFirst(line: number, run: number, floor: Floor): boolean {
    const only = this.onlyFree[line];
    const machine = only !== NONE && floor.isFree(only) ? only : this.firstFree(run, floor);
    if (machine === NONE) {
      this.mostFree[line] = 0;
      return false;
    }
    const hindrance = this.lines.constrained.length > 0 ? floor.hindranceOf(run) : NONE;
    if (hindrance === SHORTAGE) return false;
    this.waiting[line].removeFirst();
    if (hindrance !== NONE) {
      this.heldBack?.hold(run, line, hindrance);
      return true;
    }
    this.mostFree[line]--;
    floor.startRun(run, machine, this.waits === null ? 0 : this.waits.notBefore[run]);
    if (this.heldBack !== null) this.followPlaces(run, this.heldBack, floor);
    return true;
  }

  /** A start that changes the places may let others start in the same instant. */
  private followPlaces(run: number, heldBack: HeldBack, floor: Floor): void {
    const { steps, stepOfRun, jobOfRun } = floor.shop;
    const { room, vacates } = steps[stepOfRun[run]];
    if (room.length > 0) heldBack.recallJob(jobOfRun[run]);
    if (room.length > 0 || vacates.length > 0) this.lookAtConstrained(floor);
  }

  private lookAtConstrained(floor: Floor): void {
    const { constrained } = this.lines;
    this.heldBack?.recall(floor);
    for (let i = 0; i < constrained.length; i++) this.lookAt(constrained[i]);
  }

  private firstFree(run: number, floor: Floor): number {
    if (this.planned !== null && floor.isFree(this.planned[run])) return this.planned[run];
    const machines = this.allowed[run];
    for (let i = 0; i < machines.length; i++) if (floor.isFree(machines[i])) return machines[i];
    return NONE;
  }

  private lookAt(line: number): void {
    if (this.mostFree[line] > 0 && this.waiting[line].size > 0) this.changed.add(line);
  }
}
