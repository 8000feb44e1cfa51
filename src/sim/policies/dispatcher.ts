import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { demandOf } from '../constraints/constraints.js';
import type { Rank } from './dispatch-rules.js';
import type { Floor, Policy } from './policy.js';
import { RunOrder, WaitingLine } from './waiting-line.js';
import { Worklist } from './worklist.js';

/**
 * Starts ready runs in the order of a rule, each on its fastest free machine.
 *
 * Runs that need the same machines and crews wait in one line. If the first of a line cannot start, none of
 * it can, so a dispatch looks only at the heads of the lines that something has changed for.
 */
export class Dispatcher implements Policy {
  private readonly order: RunOrder;
  private readonly lines: WaitingLine[];
  private readonly lineOfRun: Int32Array;
  private readonly linesOfMachine: number[][];
  private readonly constrainedLines: number[] = [];
  /** Lines with runs in them that may be able to start. */
  private readonly changed: Worklist;
  /** By line: no more of its machines than this are free. At 0 there is no need to look. */
  private readonly mostFree: Int32Array;
  /** By line: the one machine freed since it had none, or NONE if there may be others. */
  private readonly onlyFree: Int32Array;

  constructor(
    private readonly shop: Shop,
    private readonly rank: Rank | null,
  ) {
    this.order = new RunOrder(shop.runCount);
    this.linesOfMachine = shop.machines.map(() => []);
    const lineOfKey = new Map<string, number>();
    const lineOfStep = shop.steps.map((step) => this.lineFor(step, lineOfKey));
    this.lineOfRun = shop.stepOfRun.map((step) => lineOfStep[step]);
    const capacities = new Int32Array(lineOfKey.size);
    for (const line of this.lineOfRun) capacities[line]++;
    this.lines = Array.from(capacities, (capacity) => new WaitingLine(this.order, capacity));
    this.changed = new Worklist(lineOfKey.size);
    this.mostFree = new Int32Array(lineOfKey.size);
    this.onlyFree = new Int32Array(lineOfKey.size);
  }

  begin(floor: Floor): void {
    this.order.readyAt = floor.readyAt;
    for (let line = 0; line < this.lines.length; line++) {
      this.lines[line].clear();
      this.mostFree[line] = 0;
    }
    while (this.changed.size > 0) this.changed.take(0);
  }

  runReady(run: number): void {
    const line = this.lineOfRun[run];
    if (this.rank !== null) this.order.rank[run] = this.rank(run, this.order.readyAt[run]);
    this.lines[line].add(run);
    this.lookAt(line);
  }

  machineFreed(machine: number): void {
    const lines = this.linesOfMachine[machine];
    for (let i = 0; i < lines.length; i++) {
      this.onlyFree[lines[i]] = this.mostFree[lines[i]]++ === 0 ? machine : NONE;
      this.lookAt(lines[i]);
    }
  }

  dispatch(floor: Floor): void {
    const { changed, lines, order } = this;
    for (let i = 0; i < this.constrainedLines.length; i++) this.lookAt(this.constrainedLines[i]);
    while (changed.size > 0) {
      let best = 0;
      let run = lines[changed.items[0]].first;
      for (let i = 1; i < changed.size; i++) {
        const rival = lines[changed.items[i]].first;
        if (!order.precedes(rival, run)) continue;
        best = i;
        run = rival;
      }
      const line = changed.items[best];
      if (!this.startFirst(line, run, floor) || lines[line].size === 0 || this.mostFree[line] === 0)
        changed.take(best);
    }
  }

  private startFirst(line: number, run: number, floor: Floor): boolean {
    if (this.constrainedLines.length > 0 && !floor.mayStart(run)) return false;
    const only = this.onlyFree[line];
    const machine = only !== NONE && floor.isFree(only) ? only : this.fastestFree(run, floor);
    if (machine === NONE) {
      this.mostFree[line] = 0;
      return false;
    }
    this.lines[line].removeFirst();
    this.mostFree[line]--;
    floor.startRun(run, machine, 0);
    return true;
  }

  private fastestFree(run: number, floor: Floor): number {
    const { machines } = this.shop.steps[this.shop.stepOfRun[run]];
    for (let i = 0; i < machines.length; i++) if (floor.isFree(machines[i])) return machines[i];
    return NONE;
  }

  private lookAt(line: number): void {
    if (this.mostFree[line] > 0 && this.lines[line].size > 0) this.changed.add(line);
  }

  private lineFor(step: Step, lineOfKey: Map<string, number>): number {
    const [{ machines }, demand] = [step, demandOf(step)];
    const key = `${machines.toSorted()} ${demand}`;
    let line = lineOfKey.get(key);
    if (line === undefined) {
      line = lineOfKey.size;
      lineOfKey.set(key, line);
      for (const machine of machines) this.linesOfMachine[machine].push(line);
      if (demand !== '') this.constrainedLines.push(line);
    }
    return line;
  }
}
