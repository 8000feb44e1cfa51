import { NONE, type Shop } from '../../shop/shop.js';
import { demandOf } from '../constraints/constraints.js';

/** Sorts runs into lines by the machines and all else that they need. If one of a line lacks any of it, all do. */
export class Lines {
  readonly ofRun: Int32Array;
  readonly ofMachine: number[][];
  count = 0;
  /** The lines that a constraint may hold back though a machine is free. */
  readonly constrained: number[] = [];
  private readonly byKey = new Map<string, number>();

  /** `restricted` gives the machines of the runs that may not take all those of their step. */
  constructor(shop: Shop, restricted?: ReadonlyMap<number, Int32Array>) {
    this.ofMachine = shop.machines.map(() => []);
    this.ofRun = new Int32Array(shop.runCount);
    const lineOfStep = new Int32Array(shop.steps.length).fill(NONE);
    for (let run = 0; run < shop.runCount; run++) {
      const step = shop.steps[shop.stepOfRun[run]];
      const machines = restricted?.get(run);
      if (!machines && lineOfStep[step.index] === NONE)
        lineOfStep[step.index] = this.lineFor(step.machines, demandOf(step));
      this.ofRun[run] = machines ? this.lineFor(machines, demandOf(step)) : lineOfStep[step.index];
    }
  }

  private lineFor(machines: Int32Array, demand: string): number {
    const key = `${machines.toSorted()} ${demand}`;
    const known = this.byKey.get(key);
    if (known !== undefined) return known;
    const line = this.count++;
    this.byKey.set(key, line);
    for (const machine of machines) this.ofMachine[machine].push(line);
    if (demand !== '') this.constrained.push(line);
    return line;
  }
}
