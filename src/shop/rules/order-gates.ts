import { NONE, type Shop } from '../shop.js';
import type { Situation } from '../snapshot.js';

/** The jobs of one order, which wait for the same others. */
interface Gate {
  readonly jobs: number[];
  readonly awaited: number;
  left: number;
}

/** The jobs that `job` waits for. One that the floor has begun regardless waits for none that is unfinished. */
export function awaitedJobs({ shop, from }: Situation, job: number): readonly number[] {
  const { after } = shop.jobs[job];
  if (from === undefined || after.length === 0) return after;
  const entriesOf = (table: Int32Array | Float64Array, index: number): Int32Array | Float64Array =>
    table.subarray(shop.jobs[index].firstRun, shop.jobs[index].firstRun + shop.jobs[index].runCount);
  if (entriesOf(from.machine, job).every((machine) => machine === NONE)) return after;
  const finished = after.filter((other) => !entriesOf(from.end, other).includes(NONE));
  return finished.length === after.length ? after : finished;
}

/** Holds back the jobs of an order until the orders that it comes after are complete. */
export class OrderGates {
  private readonly shop: Shop;
  private readonly gates: Gate[];
  /** By job: the gate that holds it, and those that wait for it. */
  private readonly gateOf: (Gate | undefined)[] = [];
  private readonly gatesAfter: Gate[][];
  private readonly isReleased: Uint8Array;
  private readonly runsLeft: Int32Array;
  private readonly isFinished: Uint8Array;

  /** `admit` is told of each job that may begin, with the run whose finish let it. */
  constructor(
    situation: Situation,
    private readonly admit: (job: number, supplier: number) => void,
  ) {
    const { jobs, runCount } = situation.shop;
    const byList = new Map<readonly number[], Gate>();
    this.shop = situation.shop;
    this.gatesAfter = jobs.map(() => []);
    for (const job of jobs.keys()) {
      const after = awaitedJobs(situation, job);
      if (after.length === 0) continue;
      const gate = byList.get(after) ?? { jobs: [], awaited: after.length, left: after.length };
      if (gate.jobs.push(job) === 1) for (const other of after) this.gatesAfter[other].push(gate);
      byList.set(after, gate);
      this.gateOf[job] = gate;
    }
    this.gates = [...byList.values()];
    this.isReleased = new Uint8Array(jobs.length);
    this.runsLeft = new Int32Array(jobs.length);
    this.isFinished = new Uint8Array(runCount);
    this.reset();
  }

  reset(): void {
    const { jobs } = this.shop;
    for (const gate of this.gates) gate.left = gate.awaited;
    for (let job = 0; job < jobs.length; job++) this.runsLeft[job] = jobs[job].runCount;
    this.isReleased.fill(0);
    this.isFinished.fill(0);
  }

  /** Notes a job's release, and tells whether it may begin. */
  release(job: number): boolean {
    this.isReleased[job] = 1;
    return (this.gateOf[job]?.left ?? 0) === 0;
  }

  /** A run that is told twice counts once. */
  finish(run: number): void {
    const job = this.shop.jobOfRun[run];
    if (this.isFinished[run] === 1) return;
    this.isFinished[run] = 1;
    if (--this.runsLeft[job] > 0) return;
    for (const gate of this.gatesAfter[job]) {
      if (--gate.left > 0) continue;
      for (const next of gate.jobs) if (this.isReleased[next] === 1) this.admit(next, run);
    }
  }
}
