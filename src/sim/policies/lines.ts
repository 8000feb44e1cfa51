import type { Shop } from '../../shop/shop.js';
import { stepsByRun } from '../../shop/steps-by-run.js';
import { demandOf } from '../constraints/constraints.js';

/** Sorts runs into lines by the machines and all else that they need. If one of a line lacks any of it, all do. */
export class Lines {
  readonly ofRun: readonly number[];
  readonly ofMachine: number[][];
  count = 0;
  /** The lines that a constraint may hold back though a machine is free. */
  readonly constrained: number[] = [];
  private readonly byKey = new Map<string, number>();

  /** `allowed` gives, by run, the machines that it may take. */
  constructor(shop: Shop, allowed: readonly Int32Array[]) {
    this.ofMachine = shop.machines.map(() => []);
    const lineOfStep: number[] = [];
    this.ofRun = stepsByRun(shop).map((step, run) => {
      if (allowed[run] !== step.machines) return this.lineFor(allowed[run], demandOf(step));
      lineOfStep[step.index] ??= this.lineFor(step.machines, demandOf(step));
      return lineOfStep[step.index];
    });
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
