import { NONE, type Shop, type Step } from '../shop.js';
import type { Snapshot } from '../snapshot.js';
import { OrderGates } from './order-gates.js';

/** How many of a step's runs the counters of one job, starting at `firstCounter`, have supplied. */
export function runsSupplied(step: Step, received: Float64Array, firstCounter: number): number {
  let runs = step.runs;
  for (let i = 0; i < step.inputs.length; i++) {
    const { counter, units, perRuns } = step.inputs[i];
    runs = Math.min(runs, Math.floor((received[firstCounter + counter] * perRuns) / units));
  }
  return runs;
}

export interface SupplyListener {
  /** `supplier` is the run whose arrival or finish made `run` ready, or NONE where its job's release did. */
  becameReady(run: number, supplier: number): void;
}

/** Tells when runs become ready, as jobs are released, outputs arrive and orders are completed. It knows no clock. */
export class Supply {
  private readonly received: Float64Array;
  private readonly readyRuns: Int32Array;
  /** By step: how many runs further on its run's sole follower stands, or 0 where counters must decide. */
  private readonly followerOffset: Int32Array;
  private readonly gates: OrderGates | null;

  constructor(
    private readonly shop: Shop,
    private readonly listener: SupplyListener,
    from?: Snapshot,
  ) {
    this.received = new Float64Array(shop.counterCount);
    this.readyRuns = new Int32Array(shop.stageCount);
    this.followerOffset = new Int32Array(shop.steps.map((step) => soleFollowerOffset(shop, step)));
    this.gates = shop.jobs.some(({ after }) => after.length > 0)
      ? new OrderGates({ shop, from }, (job, supplier) => this.admit(job, supplier))
      : null;
  }

  reset(): void {
    this.received.fill(0);
    this.readyRuns.fill(0);
    this.gates?.reset();
  }

  release(job: number): void {
    if (this.gates === null || this.gates.release(job)) this.admit(job, NONE);
  }

  /** An order waits for the finishes of another, and not for their transfers. An arrival implies the finish. */
  finish(run: number): void {
    if (this.gates !== null) this.gates.finish(run);
  }

  arrive(run: number): void {
    this.finish(run);
    const offset = this.followerOffset[this.shop.stepOfRun[run]];
    if (offset !== 0) this.listener.becameReady(run + offset, run);
    else this.count(run);
  }

  private admit(job: number, supplier: number): void {
    const { steps, entries } = this.shop.products[this.shop.jobs[job].product];
    for (let i = 0; i < entries.length; i++) this.advance(job, steps[entries[i]], supplier);
  }

  private count(run: number): void {
    const { jobs, steps, jobOfRun, stepOfRun } = this.shop;
    const job = jobOfRun[run];
    const { outputs, index, position } = steps[stepOfRun[run]];
    for (let i = 0; i < outputs.length; i++) {
      const { counter, units, taker } = outputs[i];
      this.received[jobs[job].firstCounter + counter] += units;
      if (taker !== NONE) this.advance(job, steps[index - position + taker], run);
    }
  }

  private advance(job: number, step: Step, supplier: number): void {
    const { firstCounter, firstStage, firstRun } = this.shop.jobs[job];
    const stage = firstStage + step.position;
    const supplied = runsSupplied(step, this.received, firstCounter);
    while (this.readyRuns[stage] < supplied) {
      this.listener.becameReady(firstRun + step.firstRun + this.readyRuns[stage]++, supplier);
    }
  }
}

/** Where a step's one run is all that one other run waits for, its arrival needs no counting. */
function soleFollowerOffset(shop: Shop, step: Step): number {
  if (step.runs > 1 || step.outputs.length !== 1 || step.outputs[0].taker === NONE) return 0;
  const [{ taker, units }] = step.outputs;
  const { runs, inputs, suppliers, firstRun } = shop.products[step.product].steps[taker];
  const suffices = runs === 1 && suppliers.length === 1 && units >= inputs[0].units;
  return suffices ? firstRun - step.firstRun : 0;
}
