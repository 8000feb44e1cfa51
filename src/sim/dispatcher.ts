import { NONE, type Shop } from '../shop/shop.js';
import type { Floor, Policy } from './policy.js';
import type { Rank } from './rules.js';
import { Worklist } from './worklist.js';

/**
 * Starts ready runs in the order of a rule, each on its fastest free machine.
 *
 * Runs that need the same machines and crews wait in one line, a heap. If the first of a line cannot start,
 * none of it can, so a dispatch looks only at the heads of the lines that something has changed for.
 */
export class Dispatcher implements Policy {
  private readonly lineOfStep: Int32Array;
  private readonly lines: number[][] = [];
  private readonly linesOfMachine: number[][];
  private readonly linesWithCrews: number[] = [];
  private readonly changed: Worklist;
  private readonly ranks: Float64Array;
  private readyAt: Float64Array = new Float64Array(0);

  constructor(
    private readonly shop: Shop,
    private readonly rank: Rank,
  ) {
    this.linesOfMachine = shop.machines.map(() => []);
    const lineOfKey = new Map<string, number>();
    this.lineOfStep = Int32Array.from(shop.steps, ({ machines, needs }) => {
      const key = `${machines.toSorted()} ${JSON.stringify(needs)}`;
      let line = lineOfKey.get(key);
      if (line === undefined) {
        line = this.lines.push([]) - 1;
        lineOfKey.set(key, line);
        for (const machine of machines) this.linesOfMachine[machine].push(line);
        if (needs.length > 0) this.linesWithCrews.push(line);
      }
      return line;
    });
    this.changed = new Worklist(this.lines.length);
    this.ranks = new Float64Array(shop.runCount);
  }

  begin(floor: Floor): void {
    this.readyAt = floor.readyAt;
    for (const line of this.lines) line.length = 0;
    while (this.changed.size > 0) this.changed.take(0);
  }

  runReady(run: number): void {
    const line = this.lineOfStep[this.shop.stepOfRun[run]];
    this.ranks[run] = this.rank(run, this.readyAt[run]);
    this.push(this.lines[line], run);
    this.changed.add(line);
  }

  machineFreed(machine: number): void {
    this.lookAt(this.linesOfMachine[machine]);
  }

  dispatch(floor: Floor): void {
    const { changed, lines } = this;
    this.lookAt(this.linesWithCrews);
    while (changed.size > 0) {
      let best = 0;
      for (let i = 1; i < changed.size; i++) {
        if (this.precedes(lines[changed.items[i]][0], lines[changed.items[best]][0])) best = i;
      }
      const line = lines[changed.items[best]];
      const machine = this.machineFor(line[0], floor);
      if (machine !== NONE) floor.startRun(this.pop(line), machine, 0);
      if (machine === NONE || line.length === 0) changed.take(best);
    }
  }

  private lookAt(lines: readonly number[]): void {
    for (let i = 0; i < lines.length; i++) if (this.lines[lines[i]].length > 0) this.changed.add(lines[i]);
  }

  private machineFor(run: number, floor: Floor): number {
    const { machines, needs } = this.shop.steps[this.shop.stepOfRun[run]];
    if (needs.length > 0 && !floor.hasCrewFor(run)) return NONE;
    for (let i = 0; i < machines.length; i++) if (floor.isFree(machines[i])) return machines[i];
    return NONE;
  }

  private precedes(a: number, b: number): boolean {
    const { ranks, readyAt } = this;
    if (ranks[a] !== ranks[b]) return ranks[a] < ranks[b];
    return readyAt[a] !== readyAt[b] ? readyAt[a] < readyAt[b] : a < b;
  }

  private push(heap: number[], run: number): void {
    let hole = heap.push(run) - 1;
    for (; hole > 0 && this.precedes(run, heap[(hole - 1) >> 1]); hole = (hole - 1) >> 1) {
      heap[hole] = heap[(hole - 1) >> 1];
    }
    heap[hole] = run;
  }

  private pop(heap: number[]): number {
    const first = heap[0];
    const last = heap.pop() ?? first;
    if (heap.length === 0) return first;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (!this.precedes(heap[child], last)) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    return first;
  }
}
