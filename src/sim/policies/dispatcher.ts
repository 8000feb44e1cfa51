import { machinesAllowed, type Sequence } from '../../shop/plan/sequence.js';
import { NONE, type Shop } from '../../shop/shop.js';
import type { Rank } from './dispatch-rules.js';
import { Lines } from './lines.js';
import type { Floor, Policy } from './policy.js';
import { RunOrder, WaitingLine } from './waiting-line.js';
import { Waits } from './waits.js';
import { Worklist } from './worklist.js';

/**
 * Starts ready runs lowest rank first: by a rule, each on its fastest free machine, or as a priority plan says.
 * A dispatch looks only at the heads of the lines that something has changed for.
 */
export class Dispatcher implements Policy {
  private readonly order: RunOrder;
  private readonly rankOnArrival: Rank | null;
  private readonly lines: Lines;
  private readonly waiting: WaitingLine[];
  private readonly waits: Waits | null;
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
    this.changed = new Worklist(this.waiting.length);
    this.mostFree = new Int32Array(this.waiting.length);
    this.onlyFree = new Int32Array(this.waiting.length);
  }

  begin(floor: Floor): void {
    this.order.readyAt = floor.readyAt;
    this.waits?.begin(floor);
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
    const { constrained } = this.lines;
    if (waits !== null)
      for (let run = waits.next(floor); run !== NONE; run = waits.next(floor)) this.joinLine(run);
    for (let i = 0; i < constrained.length; i++) this.lookAt(constrained[i]);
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

  private joinLine(run: number): void {
    const line = this.lines.ofRun[run];
    this.waiting[line].add(run);
    this.lookAt(line);
  }

  private startFirst(line: number, run: number, floor: Floor): boolean {
    if (this.lines.constrained.length > 0 && !floor.mayStart(run)) return false;
    const only = this.onlyFree[line];
    const machine = only !== NONE && floor.isFree(only) ? only : this.firstFree(run, floor);
    if (machine === NONE) {
      this.mostFree[line] = 0;
      return false;
    }
    this.waiting[line].removeFirst();
    this.mostFree[line]--;
    floor.startRun(run, machine, this.waits === null ? 0 : this.waits.notBefore[run]);
    return true;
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
