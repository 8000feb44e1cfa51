import { mayNeedSetup, setupBefore } from '../../shop/rules/setup.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { stepsByRun } from '../../shop/steps-by-run.js';
import { SHORTAGE } from '../constraints/constraint.js';
import type { DynamicRule } from './dynamic-rules.js';
import { Lines } from './lines.js';
import type { Floor, Policy } from './policy.js';
import { Worklist } from './worklist.js';

/**
 * Starts ready runs by a rule whose ranks change with the time and with the machines' setups, so they are worked
 * out at each start. A run gets the free machine that would finish it first, setup included.
 */
export class DynamicDispatcher implements Policy {
  private readonly stepOfRun: readonly Step[];
  private readonly hasSpaces: boolean;
  private readonly lines: Lines;
  /** By line: the first ready run of each stage. Those after it are alike, and would lose the tie. */
  private readonly heads: number[][];
  private readonly isReady: Uint8Array;
  private readonly changed: Worklist;
  /** The best start found so far in this search. */
  private run = NONE;
  private machine = NONE;
  private rank = Infinity;

  constructor(
    private readonly shop: Shop,
    private readonly rule: DynamicRule,
  ) {
    this.stepOfRun = stepsByRun(shop);
    this.hasSpaces = shop.spaces.length > 0;
    this.lines = new Lines(shop);
    this.heads = Array.from({ length: this.lines.count }, () => []);
    this.isReady = new Uint8Array(shop.runCount);
    this.changed = new Worklist(this.heads.length);
  }

  begin(): void {
    this.isReady.fill(0);
    for (const heads of this.heads) heads.length = 0;
  }

  runReady(run: number): void {
    this.isReady[run] = 1;
    this.changed.add(this.lines.ofRun[run]);
    if (!this.isReadyBeside(run, run - 1)) this.heads[this.lines.ofRun[run]].push(run);
  }

  machineFreed(machine: number): void {
    this.lookAt(this.lines.ofMachine[machine]);
  }

  dispatch(floor: Floor): void {
    const { changed } = this;
    this.lookAt(this.lines.constrained);
    while (changed.size > 0) {
      this.run = NONE;
      for (let i = changed.size - 1; i >= 0; i--)
        if (!this.searchLine(changed.items[i], floor)) changed.take(i);
      if (this.run !== NONE) this.start(floor);
    }
  }

  private lookAt(lines: readonly number[]): void {
    for (let i = 0; i < lines.length; i++) this.changed.add(lines[i]);
  }

  /** Tells whether the line may have a run that can start. */
  private searchLine(line: number, floor: Floor): boolean {
    const heads = this.heads[line];
    if (heads.length === 0) return false;
    const free = soleFree(this.stepOfRun[heads[0]].machines, floor);
    if (free === NONE || floor.hindranceOf(heads[0]) === SHORTAGE) return false;
    let heldBack = 0;
    for (let i = 0; i < heads.length; i++)
      if (!this.consider(heads[i], free === SEVERAL ? this.soonestFree(heads[i], floor) : free, floor))
        heldBack++;
    return heldBack < heads.length;
  }

  /** Keeps this start if it is the best so far. False if it would have been, but is held back. */
  private consider(run: number, machine: number, floor: Floor): boolean {
    const { readyAt, now } = floor;
    const time = this.stepOfRun[run].time[machine];
    const rank = this.rule.rankOf(run, now, time, this.setupOn(machine, run, floor));
    if (this.run !== NONE && (rank - this.rank || readyAt[run] - readyAt[this.run] || run - this.run) > 0)
      return true;
    if (this.hasSpaces && floor.hindranceOf(run) !== NONE) return false;
    this.run = run;
    this.machine = machine;
    this.rank = rank;
    return true;
  }

  private soonestFree(run: number, floor: Floor): number {
    const { machines, time } = this.stepOfRun[run];
    let best = NONE;
    let least = Infinity;
    for (let i = 0; i < machines.length && time[machines[i]] < least; i++) {
      if (!floor.isFree(machines[i])) continue;
      const span = time[machines[i]] + this.setupOn(machines[i], run, floor);
      if (span >= least) continue;
      best = machines[i];
      least = span;
    }
    return best;
  }

  private setupOn(machine: number, run: number, floor: Floor): number {
    if (!mayNeedSetup(this.shop, machine, this.stepOfRun[run])) return 0;
    return setupBefore(this.shop, machine, floor.lastRunOn(machine), run);
  }

  private start(floor: Floor): void {
    const { run } = this;
    const heads = this.heads[this.lines.ofRun[run]];
    const place = heads.indexOf(run);
    if (this.isReadyBeside(run, run + 1)) heads[place] = run + 1;
    else removeAt(heads, place);
    this.isReady[run] = 0;
    floor.startRun(run, this.machine, 0);
    // A start that changes the places may let others start in the same instant.
    if (this.hasSpaces) this.lookAt(this.lines.constrained);
  }

  /** Whether `other` is a ready run of the same job and step. */
  private isReadyBeside(run: number, other: number): boolean {
    const { jobOfRun, stepOfRun } = this.shop;
    return (
      this.isReady[other] === 1 && jobOfRun[other] === jobOfRun[run] && stepOfRun[other] === stepOfRun[run]
    );
  }
}

/** Unlike `splice`, it allocates nothing. */
function removeAt(items: number[], place: number): void {
  for (let i = place + 1; i < items.length; i++) items[i - 1] = items[i];
  items.pop();
}

const SEVERAL = -2;

/** The one of the machines that is free, or else NONE or SEVERAL. */
function soleFree(machines: Int32Array, floor: Floor): number {
  let free = NONE;
  for (let i = 0; i < machines.length; i++) {
    if (!floor.isFree(machines[i])) continue;
    if (free !== NONE) return SEVERAL;
    free = machines[i];
  }
  return free;
}
