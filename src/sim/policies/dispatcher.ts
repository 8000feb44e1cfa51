import { machinesAllowed, type Sequence } from '../../shop/plan/sequence.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { stepsByRun } from '../../shop/steps-by-run.js';
import { SHORTAGE } from '../constraints/constraint.js';
import type { Rank } from './dispatch-rules.js';
import { HeldBack, type HomeLines } from './held-back.js';
import { Lines } from './lines.js';
import type { Floor, Policy } from './policy.js';
import { RunOrder, WaitingLine } from './waiting-line.js';
import { Waits } from './waits.js';

/** One of `Lines`, and what is known of its machines. */
class Line {
  /** No more of its machines than this are free. At 0 there is no need to look. */
  mostFree = 0;
  /** The one machine freed since it had none, or NONE if there may be others. */
  onlyFree = NONE;
  isChanged = false;
  /** Its runs lacked crew or room when that was last asked. Only `lookAtConstrained` asks again. */
  isShort = false;

  constructor(
    readonly index: number,
    readonly runs: WaitingLine,
  ) {}
}

/**
 * Starts ready runs lowest rank first: by a rule, each on its fastest free machine, or as a priority plan says.
 * A dispatch looks only at the heads of the lines that something has changed for.
 */
export class Dispatcher implements Policy, HomeLines {
  private readonly stepOfRun: readonly Step[];
  private readonly order: RunOrder;
  private readonly rankOnArrival: Rank | null;
  private readonly lines: readonly Line[];
  private readonly lineOfRun: Int32Array;
  private readonly linesOfMachine: readonly (readonly Line[])[];
  private readonly constrained: readonly Line[];
  private readonly waits: Waits | null;
  private readonly heldBack: HeldBack | null;
  /** By run: the machine to try first. */
  private readonly planned: Int32Array | null;
  private readonly restricted: ReadonlyMap<number, Int32Array> | undefined;
  /** The first `changedCount` are the lines with runs in them that may be able to start. */
  private readonly changed: Line[];
  private changedCount = 0;

  /** A table of ranks is read as it stands in each replication, so a search may change it between them. */
  constructor(shop: Shop, rank: Rank | Float64Array | null, plan?: Sequence) {
    this.rankOnArrival = typeof rank === 'function' ? rank : null;
    this.order = new RunOrder(rank instanceof Float64Array ? rank : new Float64Array(shop.runCount));
    this.stepOfRun = stepsByRun(shop);
    this.restricted = plan && restrictionsOf(shop, plan);
    this.planned = plan?.machine ?? null;
    this.waits = plan?.notBefore.some((time) => time > 0) ? new Waits(plan.notBefore) : null;
    const { count, ofRun, ofMachine, constrained } = new Lines(shop, this.restricted);
    this.lines = Array.from({ length: count }, (_, index) => new Line(index, new WaitingLine(this.order)));
    const linesAt = (indexes: readonly number[]): Line[] => indexes.map((index) => this.lines[index]);
    this.lineOfRun = ofRun;
    this.linesOfMachine = ofMachine.map(linesAt);
    this.constrained = linesAt(constrained);
    this.changed = [...this.lines];
    this.heldBack = shop.spaces.length > 0 ? new HeldBack(shop, this.order, count, this) : null;
  }

  begin(floor: Floor): void {
    this.order.readyAt = floor.readyAt;
    this.waits?.begin(floor);
    this.heldBack?.clear();
    this.changedCount = 0;
    for (const line of this.lines) {
      line.runs.clear();
      line.mostFree = 0;
      line.isChanged = line.isShort = false;
    }
  }

  runReady(run: number): void {
    if (this.rankOnArrival !== null) this.order.rank[run] = this.rankOnArrival(run, this.order.readyAt[run]);
    if (this.waits === null || !this.waits.holds(run)) this.joinLine(run);
  }

  machineFreed(machine: number): void {
    const lines = this.linesOfMachine[machine];
    for (let i = 0; i < lines.length; i++) {
      const line = lines[i];
      line.onlyFree = line.mostFree++ === 0 ? machine : NONE;
      this.lookAt(line);
    }
  }

  dispatch(floor: Floor): void {
    const { changed } = this;
    if (this.waits !== null) this.endWaits(this.waits, floor);
    if (this.constrained.length > 0) this.lookAtConstrained(floor);
    while (this.changedCount > 0) {
      const place = this.changedCount === 1 ? 0 : this.placeOfBest();
      const line = changed[place];
      if (this.startFirst(line, floor) && line.mostFree > 0 && line.runs.first !== NONE) continue;
      line.isChanged = false;
      changed[place] = changed[--this.changedCount];
    }
  }

  hasFreeMachine(line: number): boolean {
    return this.lines[line].mostFree > 0;
  }

  putBack(run: number): void {
    const line = this.lines[this.lineOfRun[run]];
    line.runs.putBack(run);
    this.lookAt(line);
  }

  private endWaits(waits: Waits, floor: Floor): void {
    for (let run = waits.next(floor); run !== NONE; run = waits.next(floor)) this.joinLine(run);
  }

  private joinLine(run: number): void {
    const line = this.lines[this.lineOfRun[run]];
    line.runs.add(run);
    this.lookAt(line);
  }

  private placeOfBest(): number {
    const { changed, order } = this;
    let best = 0;
    for (let place = 1; place < this.changedCount; place++)
      if (order.precedes(changed[place].runs.first, changed[best].runs.first)) best = place;
    return best;
  }

  /** Tells whether the first run has left the line, by starting or by being held back. */
  private startFirst(line: Line, floor: Floor): boolean {
    const { onlyFree, runs } = line;
    const run = runs.first;
    const machine = onlyFree !== NONE && floor.isFree(onlyFree) ? onlyFree : this.firstFree(run, floor);
    if (machine === NONE) {
      line.mostFree = 0;
      return false;
    }
    const hindrance = this.constrained.length > 0 ? floor.hindranceOf(run) : NONE;
    line.isShort = hindrance === SHORTAGE;
    if (line.isShort) return false;
    runs.removeFirst();
    if (hindrance !== NONE) {
      this.heldBack?.hold(run, line.index, hindrance);
      return true;
    }
    line.mostFree--;
    floor.startRun(run, machine, this.waits === null ? 0 : this.waits.notBefore[run]);
    if (this.heldBack !== null) this.followPlaces(run, this.heldBack, floor);
    return true;
  }

  /** A start that changes the places may let others start in the same instant. */
  private followPlaces(run: number, heldBack: HeldBack, floor: Floor): void {
    const { room, vacates } = this.stepOfRun[run];
    if (room.length > 0) heldBack.recallJob(floor.shop.jobOfRun[run]);
    if (room.length > 0 || vacates.length > 0) this.lookAtConstrained(floor);
  }

  private lookAtConstrained(floor: Floor): void {
    const { constrained } = this;
    this.heldBack?.recall(floor);
    for (let i = 0; i < constrained.length; i++) {
      const line = constrained[i];
      if (line.mostFree === 0 || line.runs.first === NONE) continue;
      line.isShort &&= floor.hindranceOf(line.runs.first) === SHORTAGE;
      this.lookAt(line);
    }
  }

  private firstFree(run: number, floor: Floor): number {
    if (this.planned !== null && floor.isFree(this.planned[run])) return this.planned[run];
    const machines = this.restricted?.get(run) ?? this.stepOfRun[run].machines;
    for (let i = 0; i < machines.length; i++) if (floor.isFree(machines[i])) return machines[i];
    return NONE;
  }

  private lookAt(line: Line): void {
    if (line.mostFree === 0 || line.isChanged || line.isShort || line.runs.first === NONE) return;
    line.isChanged = true;
    this.changed[this.changedCount++] = line;
  }
}

/** The machines of the runs that have alternatives of their own or are pinned, if there are any. */
function restrictionsOf(shop: Shop, plan: Sequence): Map<number, Int32Array> | undefined {
  const runs = [...(plan.alternatives?.keys() ?? []), ...(plan.pinned ?? [])];
  if (runs.length === 0) return undefined;
  return new Map(runs.map((run) => [run, Int32Array.from(machinesAllowed(shop, plan, run))]));
}
