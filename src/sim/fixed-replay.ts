import type { Feature } from '../shop/features.js';
import type { Sequence } from '../shop/plan/sequence.js';
import { setupBefore } from '../shop/rules/setup.js';
import { NONE, type Shop } from '../shop/shop.js';
import { endlessRestarts, MAX_RESTARTS } from './kernel/endless.js';
import type { Outcome, Simulator } from './outcome.js';
import { Sampler } from './random/sampler.js';

/**
 * With only these, a sequence plan is a fixed graph in which a run's length depends on its machine alone: each run
 * has at most one supplier, known in advance, and nothing follows the calendar or is shared between machines.
 */
export const FIXED_REPLAY_FEATURES: readonly Feature[] = [
  'stocks',
  'slack',
  'rework',
  'transfer',
  'restart',
  'zeroTimes',
  'release',
  'due',
  'leadTimes',
  'busyFailures',
  'setups',
  'stepSetups',
  'lots',
  'priorities',
  'branches',
];

/** Replays such a plan in one pass over its runs, with no event queue, to exactly the kernel's outcome. */
export class FixedReplay implements Simulator, Outcome {
  makespan = 0;
  readonly completion: Float64Array;
  readonly load: Float64Array;
  readonly machine: Int32Array;
  readonly end: Float64Array;
  /** `end` behind a leading 0, which serves as the end of the supplier NONE. */
  private readonly ends: Float64Array;
  private readonly sampler: Sampler;
  private readonly order: Int32Array;
  private readonly notBefore: Float64Array;
  /** The runs that supply no other, by job. */
  private readonly finalRuns: Int32Array;
  // By run.
  private readonly supplier: Int32Array;
  private readonly previous: Int32Array;
  /** The supplier's transfer, or with no supplier, the release. */
  private readonly lag: Float64Array;
  private readonly setup: Float64Array;
  private readonly time: Float64Array;
  private readonly work: Float64Array;
  /** What failures added to the run. */
  private readonly lost: Float64Array;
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
    this.sampler = new Sampler(shop, seed);
    this.order = order;
    this.machine = machine;
    this.notBefore = notBefore;
    this.completion = new Float64Array(shop.jobs.length);
    this.ends = new Float64Array(runCount + 1);
    this.end = this.ends.subarray(1);
    this.work = new Float64Array(runCount);
    this.lost = new Float64Array(runCount);
    this.supplier = new Int32Array(runCount);
    this.previous = new Int32Array(runCount);
    this.lag = new Float64Array(runCount);
    this.setup = new Float64Array(runCount);
    this.time = new Float64Array(runCount);
    this.load = new Float64Array(machines.length);
    this.usableAt = new Float64Array(machines.length);
    this.failsAt = new Float64Array(machines.length);
    this.clocksOf = machines.map((_, index) =>
      [...failures.keys()].filter((clock) => failures[clock].machine === index),
    );
    this.clockFailsAt = new Float64Array(failures.length);
    this.failureCount = new Int32Array(failures.length);
    this.link();
    const suppliers = new Set(this.supplier);
    this.finalRuns = order.filter((run) => !suppliers.has(run)).sort();
  }

  run(replication: number): Outcome {
    this.begin(replication);
    const { order } = this;
    for (let position = this.passFrom(0); position < order.length; position = this.passFrom(position + 1)) {
      this.workThroughFailures(order[position]);
    }
    this.findCompletions();
    return this;
  }

  /**
   * Times the runs from position `first` on, and returns the position of the next one to meet a failure.
   * That run's `end` then holds the start of its work. Failures are left to the caller to keep this loop small.
   */
  private passFrom(first: number): number {
    const { order, machine, supplier, lag, notBefore, setup, work, end, ends, load, usableAt, failsAt } =
      this;
    for (let position = first; position < order.length; position++) {
      const run = order[position];
      const on = machine[run];
      const readyAt = ends[supplier[run] + 1] + lag[run];
      const begins =
        later(notBefore[run] > 0 ? later(readyAt, notBefore[run]) : readyAt, usableAt[on]) + setup[run];
      const loaded = load[on] + work[run];
      if (loaded >= failsAt[on]) {
        end[run] = begins;
        return position;
      }
      load[on] = loaded;
      end[run] = usableAt[on] = begins + work[run];
    }
    return order.length;
  }

  startOf(run: number): number {
    return this.end[run] - this.lost[run] - this.work[run] - this.setup[run];
  }

  /** Worked out on demand, as only the runs on the critical path are asked about. */
  causeOf(run: number): number {
    const previous = this.previous[run];
    const readyAt = this.ends[this.supplier[run] + 1] + this.lag[run];
    const freeAt = previous === NONE ? 0 : this.end[previous];
    if (this.notBefore[run] > later(readyAt, freeAt)) return NONE;
    return freeAt > readyAt ? previous : this.supplier[run];
  }

  private link(): void {
    const { shop } = this;
    const last = new Int32Array(shop.machines.length).fill(NONE);
    for (const run of this.order) {
      const [job, step, on] = [
        shop.jobs[shop.jobOfRun[run]],
        shop.steps[shop.stepOfRun[run]],
        this.machine[run],
      ];
      const supplier =
        step.suppliers.length > 0 ? shop.products[step.product].steps[step.suppliers[0]] : null;
      this.supplier[run] = supplier ? job.firstRun + supplier.firstRun : NONE;
      this.lag[run] = supplier ? supplier.transfer : job.release;
      this.previous[run] = last[on];
      this.setup[run] = setupBefore(shop, on, last[on], run);
      this.time[run] = step.time[on];
      last[on] = run;
    }
  }

  private begin(replication: number): void {
    const { shop, sampler, failsAt, clockFailsAt } = this;
    sampler.select(replication);
    sampler.fillWork(this.time, this.work);
    if (clockFailsAt.length > 0) this.lost.fill(0);
    for (let on = 0; on < failsAt.length; on++) {
      this.load[on] = this.usableAt[on] = 0;
      failsAt[on] = Infinity;
    }
    for (let clock = 0; clock < clockFailsAt.length; clock++) {
      const on = shop.failures[clock].machine;
      this.failureCount[clock] = 0;
      clockFailsAt[clock] = sampler.timeToFailure(clock, 0, 0);
      failsAt[on] = Math.min(failsAt[on], clockFailsAt[clock]);
    }
  }

  private workThroughFailures(run: number): void {
    const { load, failsAt, usableAt, shop } = this;
    const work = this.work[run];
    const on = this.machine[run];
    let now = this.end[run];
    let left = work;
    for (let restarts = 0; ; now = usableAt[on]) {
      const stretch = Math.min(left, failsAt[on] - load[on]);
      now += stretch;
      left -= stretch;
      load[on] += stretch;
      if (load[on] === failsAt[on]) this.repair(on, now);
      if (left === 0) break;
      if (!shop.steps[shop.stepOfRun[run]].restarts) continue;
      left = work;
      if (++restarts > MAX_RESTARTS) throw endlessRestarts(shop, run, on);
    }
    this.lost[run] = now - this.end[run] - work;
    this.end[run] = now;
    usableAt[on] = later(usableAt[on], now);
  }

  private repair(on: number, now: number): void {
    const { sampler, clockFailsAt, failureCount, failsAt, usableAt } = this;
    failsAt[on] = Infinity;
    const clocks = this.clocksOf[on];
    for (let i = 0; i < clocks.length; i++) {
      const clock = clocks[i];
      if (clockFailsAt[clock] === this.load[on]) {
        usableAt[on] = Math.max(usableAt[on], now + sampler.repair(clock, failureCount[clock], 0));
        clockFailsAt[clock] += sampler.timeToFailure(clock, ++failureCount[clock], 0);
      }
      failsAt[on] = Math.min(failsAt[on], clockFailsAt[clock]);
    }
  }

  private findCompletions(): void {
    const { completion, end, finalRuns } = this;
    const { jobOfRun } = this.shop;
    let makespan = 0;
    for (let i = 0; i < finalRuns.length; i++) {
      const run = finalRuns[i];
      const job = jobOfRun[run];
      completion[job] =
        i > 0 && jobOfRun[finalRuns[i - 1]] === job ? later(completion[job], end[run]) : end[run];
      makespan = later(makespan, end[run]);
    }
    this.makespan = makespan;
  }
}

/** Math.max for whole numbers, without a branch that the processor could not predict. */
function later(a: number, b: number): number {
  return (a + b + Math.abs(a - b)) * 0.5;
}
