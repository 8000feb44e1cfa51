import type { Sequence } from '../shop/sequence.js';
import { NONE, type Shop, type Step, setupTime } from '../shop/shop.js';
import type { Situation } from '../shop/snapshot.js';
import { endlessRestarts, MAX_RESTARTS } from './endless.js';
import { Luck } from './luck.js';
import type { Outcome, Simulator } from './outcome.js';

/**
 * Whether a plan for this shop is a fixed graph in which a run's length depends on its machine alone: each run
 * has at most one supplier, known in advance, and nothing follows the calendar or is shared between machines.
 */
export function hasFixedGraph({ shop, from }: Situation): boolean {
  return (
    from === undefined &&
    shop.outages.length === 0 &&
    shop.shifts.every((shifts) => shifts.length === 0) &&
    shop.failures.every((clock) => clock.busy) &&
    shop.steps.every(
      (step) => step.runs === 1 && step.needs.length === 0 && suppliersOf(shop, step).length <= 1,
    )
  );
}

function suppliersOf(shop: Shop, { product, position }: Step): Step[] {
  return shop.products[product].steps.filter((step) => step.outputs.some(({ taker }) => taker === position));
}

/** Replays such a plan in one pass over its runs, with no event queue, to exactly the kernel's outcome. */
export class FixedReplay implements Simulator, Outcome {
  makespan = 0;
  readonly completion: Float64Array;
  readonly load: Float64Array;
  readonly machine: Int32Array;
  readonly end: Float64Array;
  readonly cause: Int32Array;
  private readonly luck: Luck;
  private readonly order: Int32Array;
  private readonly notBefore: Float64Array;
  // By run.
  private readonly supplier: Int32Array;
  private readonly previous: Int32Array;
  /** The supplier's transfer, or with no supplier, the release. */
  private readonly lag: Float64Array;
  private readonly setup: Float64Array;
  private readonly time: Float64Array;
  private readonly work: Float64Array;
  // By machine.
  private readonly usableAt: Float64Array;
  /** The load at which its next failure strikes. */
  private readonly failsAt: Float64Array;
  private readonly clocksOf: number[][];
  // By failure clock.
  private readonly clockFailsAt: Float64Array;
  private readonly failureCount: Int32Array;

  /** The plan's `order` must be one in which the runs can start. */
  constructor(
    private readonly shop: Shop,
    { order, machine, notBefore }: Sequence,
    seed: number | string,
  ) {
    const { runCount, machines, failures } = shop;
    this.luck = new Luck(shop, seed);
    this.order = order;
    this.machine = machine;
    this.notBefore = notBefore;
    this.completion = new Float64Array(shop.jobs.length);
    this.end = new Float64Array(runCount);
    this.cause = new Int32Array(runCount);
    this.supplier = new Int32Array(runCount);
    this.previous = new Int32Array(runCount);
    this.lag = new Float64Array(runCount);
    this.setup = new Float64Array(runCount);
    this.time = new Float64Array(runCount);
    this.work = new Float64Array(runCount);
    this.load = new Float64Array(machines.length);
    this.usableAt = new Float64Array(machines.length);
    this.failsAt = new Float64Array(machines.length);
    this.clocksOf = machines.map((_, index) =>
      [...failures.keys()].filter((clock) => failures[clock].machine === index),
    );
    this.clockFailsAt = new Float64Array(failures.length);
    this.failureCount = new Int32Array(failures.length);
    this.link();
  }

  run(replication: number): Outcome {
    const {
      order,
      machine,
      supplier,
      previous,
      lag,
      notBefore,
      setup,
      work,
      end,
      cause,
      load,
      usableAt,
      failsAt,
    } = this;
    this.begin(replication);
    for (let position = 0; position < order.length; position++) {
      const run = order[position];
      const on = machine[run];
      const readyAt = supplier[run] === NONE ? lag[run] : end[supplier[run]] + lag[run];
      const freeAt = previous[run] === NONE ? 0 : end[previous[run]];
      const awaited = Math.max(freeAt, readyAt);
      cause[run] = notBefore[run] > awaited ? NONE : freeAt > readyAt ? previous[run] : supplier[run];
      const begins = Math.max(awaited, notBefore[run], usableAt[on]) + setup[run];
      if (load[on] + work[run] < failsAt[on]) {
        load[on] += work[run];
        end[run] = begins + work[run];
      } else {
        this.workThroughFailures(run, begins);
      }
    }
    this.findCompletions();
    return this;
  }

  private link(): void {
    const { shop } = this;
    const suppliers = shop.steps.map((step) => suppliersOf(shop, step).at(0));
    const last = new Int32Array(shop.machines.length).fill(NONE);
    for (const run of this.order) {
      const [job, step, on] = [
        shop.jobs[shop.jobOfRun[run]],
        shop.steps[shop.stepOfRun[run]],
        this.machine[run],
      ];
      const supplier = suppliers[step.index];
      this.supplier[run] = supplier ? job.firstRun + supplier.firstRun : NONE;
      this.lag[run] = supplier ? supplier.transfer : job.release;
      this.previous[run] = last[on];
      this.setup[run] =
        last[on] === NONE ? 0 : setupTime(shop, on, shop.steps[shop.stepOfRun[last[on]]], step);
      this.time[run] = step.time[on];
      last[on] = run;
    }
  }

  private begin(replication: number): void {
    const { shop, luck, failsAt, clockFailsAt } = this;
    luck.select(replication);
    luck.drawAll(this.time, this.work);
    for (let on = 0; on < failsAt.length; on++) {
      this.load[on] = this.usableAt[on] = 0;
      failsAt[on] = Infinity;
    }
    for (let clock = 0; clock < clockFailsAt.length; clock++) {
      const on = shop.failures[clock].machine;
      this.failureCount[clock] = 0;
      clockFailsAt[clock] = luck.timeToFailure(clock, 0, 0);
      failsAt[on] = Math.min(failsAt[on], clockFailsAt[clock]);
    }
  }

  private workThroughFailures(run: number, begins: number): void {
    const { load, failsAt, usableAt, shop } = this;
    const on = this.machine[run];
    let now = begins;
    let left = this.work[run];
    for (let restarts = 0; ; now = usableAt[on]) {
      const stretch = Math.min(left, failsAt[on] - load[on]);
      now += stretch;
      left -= stretch;
      load[on] += stretch;
      if (load[on] === failsAt[on]) this.repair(on, now);
      if (left === 0) break;
      if (!shop.steps[shop.stepOfRun[run]].restarts) continue;
      left = this.work[run];
      if (++restarts > MAX_RESTARTS) throw endlessRestarts(shop, run, on);
    }
    this.end[run] = now;
  }

  private repair(on: number, now: number): void {
    const { luck, clockFailsAt, failureCount, failsAt, usableAt } = this;
    failsAt[on] = Infinity;
    for (const clock of this.clocksOf[on]) {
      if (clockFailsAt[clock] === this.load[on]) {
        usableAt[on] = Math.max(usableAt[on], now + luck.repair(clock, failureCount[clock], 0));
        clockFailsAt[clock] += luck.timeToFailure(clock, ++failureCount[clock], 0);
      }
      failsAt[on] = Math.min(failsAt[on], clockFailsAt[clock]);
    }
  }

  private findCompletions(): void {
    const { completion, end } = this;
    const { jobs } = this.shop;
    let makespan = 0;
    for (let job = 0; job < jobs.length; job++) {
      const { firstRun, runCount } = jobs[job];
      let latest = 0;
      for (let run = firstRun; run < firstRun + runCount; run++) if (end[run] > latest) latest = end[run];
      completion[job] = latest;
      if (latest > makespan) makespan = latest;
    }
    this.makespan = makespan;
  }
}
