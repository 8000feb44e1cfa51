import { perShop } from '../per-shop.js';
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
  /** By stage: its first run, and the first that is not ready yet. */
  private readonly firstRun: Int32Array;
  private readonly nextRun: Int32Array;
  /** By run: the stage whose next run its arrival makes ready, or NONE where counters must decide. */
  private readonly stageFed: Int32Array;
  private readonly gates: OrderGates | null;

  constructor(
    private readonly shop: Shop,
    private readonly listener: SupplyListener,
    from?: Snapshot,
  ) {
    this.received = new Float64Array(shop.counterCount);
    ({ firstRun: this.firstRun, stageFed: this.stageFed } = stageLinksOf(shop));
    this.nextRun = this.firstRun.slice();
    this.gates = shop.jobs.some(({ after }) => after.length > 0)
      ? new OrderGates({ shop, from }, (job, supplier) => this.admit(job, supplier))
      : null;
  }

  reset(): void {
    this.received.fill(0);
    this.nextRun.set(this.firstRun);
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
    const stage = this.stageFed[run];
    if (stage !== NONE) this.listener.becameReady(this.nextRun[stage]++, run);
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
    const { firstCounter, firstStage } = this.shop.jobs[job];
    const stage = firstStage + step.position;
    const end = this.firstRun[stage] + runsSupplied(step, this.received, firstCounter);
    while (this.nextRun[stage] < end) this.listener.becameReady(this.nextRun[stage]++, supplier);
  }
}

/** The position of the step of which each arrival from `step` makes one more run ready, with no counting; or NONE. */
function fedRunForRun(shop: Shop, step: Step): number {
  if (step.outputs.length !== 1 || step.outputs[0].taker === NONE) return NONE;
  const [{ taker, units }] = step.outputs;
  const { runs, inputs, suppliers } = shop.products[step.product].steps[taker];
  if (runs !== step.runs || inputs.length !== 1 || suppliers.length !== 1) return NONE;
  return units * inputs[0].perRuns === inputs[0].units ? taker : NONE;
}

const stageLinksOf = perShop((shop): { firstRun: Int32Array; stageFed: Int32Array } => {
  const [firstRun, stageFed] = [new Int32Array(shop.stageCount), new Int32Array(shop.runCount)];
  const fed = shop.steps.map((step) => fedRunForRun(shop, step));
  for (const job of shop.jobs) {
    for (const step of shop.products[job.product].steps) {
      const first = job.firstRun + step.firstRun;
      const stage = fed[step.index] === NONE ? NONE : job.firstStage + fed[step.index];
      firstRun[job.firstStage + step.position] = first;
      for (let run = first; run < first + step.runs; run++) stageFed[run] = stage;
    }
  }
  return { firstRun, stageFed };
});
