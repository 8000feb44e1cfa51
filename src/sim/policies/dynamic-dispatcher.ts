import { setupBefore } from '../../shop/rules/setup.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { SHORTAGE } from '../constraints/constraint.js';
import type { DynamicRank } from './dynamic-rules.js';
import { Lines } from './lines.js';
import type { Floor, Policy } from './policy.js';
import { Worklist } from './worklist.js';

/**
 * Starts ready runs by a rule whose ranks change with the time and with the machines' setups, so they are worked
 * out at each start. A run gets the free machine that would finish it first, setup included.
 */
export class DynamicDispatcher implements Policy {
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
    private readonly rankOf: DynamicRank,
  ) {
    this.lines = new Lines(
      shop,
      Array.from(shop.stepOfRun, (step) => shop.steps[step].machines),
    );
    this.heads = this.lines.sizes.map(() => []);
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
    for (const line of this.lines.ofMachine[machine]) this.changed.add(line);
  }

  dispatch(floor: Floor): void {
    const { changed } = this;
    this.lookAtConstrained();
    while (changed.size > 0) {
      this.run = NONE;
      for (let i = changed.size - 1; i >= 0; i--)
        if (!this.searchLine(changed.items[i], floor)) changed.take(i);
      if (this.run !== NONE) this.start(floor);
    }
  }

  private lookAtConstrained(): void {
    for (const line of this.lines.constrained) this.changed.add(line);
  }

  /** Tells whether the line may have a run that can start. */
  private searchLine(line: number, floor: Floor): boolean {
    const { shop } = this;
    const { readyAt, now } = floor;
    const heads = this.heads[line];
    if (heads.length === 0 || floor.hindranceOf(heads[0]) === SHORTAGE) return false;
    let heldBack = 0;
    for (const run of heads) {
      const step = shop.steps[shop.stepOfRun[run]];
      const machine = this.soonestFree(run, floor);
      if (machine === NONE) return false;
      const rank = this.rankOf(run, now, step.time[machine], this.setupOn(machine, run, floor));
      if (this.run !== NONE && (rank - this.rank || readyAt[run] - readyAt[this.run] || run - this.run) > 0)
        continue;
      if (shop.spaces.length > 0 && floor.hindranceOf(run) !== NONE) {
        heldBack++;
        continue;
      }
      this.run = run;
      this.machine = machine;
      this.rank = rank;
    }
    return heldBack < heads.length;
  }

  private soonestFree(run: number, floor: Floor): number {
    const { machines, time } = this.shop.steps[this.shop.stepOfRun[run]];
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
    return setupBefore(this.shop, machine, floor.lastRunOn(machine), run);
  }

  private start(floor: Floor): void {
    const { run } = this;
    const heads = this.heads[this.lines.ofRun[run]];
    const place = heads.indexOf(run);
    if (this.isReadyBeside(run, run + 1)) heads[place] = run + 1;
    else heads.splice(place, 1);
    this.isReady[run] = 0;
    floor.startRun(run, this.machine, 0);
    // A start that changes the places may let others start in the same instant.
    if (this.shop.spaces.length > 0) this.lookAtConstrained();
  }

  /** Whether `other` is a ready run of the same job and step. */
  private isReadyBeside(run: number, other: number): boolean {
    const { jobOfRun, stepOfRun } = this.shop;
    return (
      this.isReady[other] === 1 && jobOfRun[other] === jobOfRun[run] && stepOfRun[other] === stepOfRun[run]
    );
  }
}
