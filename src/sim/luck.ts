import { type Distribution, quantile, quantileAbove } from '../shop/distribution.js';
import type { Shop, Step } from '../shop/shop.js';
import { Draws } from './draws.js';

// What a run's draws are for. A run known to have lasted some time already draws again, further along.
const SLACK = 0;
const REWORK_CHANCE = 1;
const REWORK_TIME = 2;
const RUN_PURPOSES = 3;
const REDRAWS = 32;

// What a failure clock's draws are for, repeated for each failure.
const BETWEEN = 0;
const REPAIR = 2;
const FAILURE_PURPOSES = 4;

// Math.round costs a branch on ties that this does not.
const wholeMs = (ms: number): number => Math.max(0, Math.floor(ms + 0.5));

/** The random durations of one replication, in whole milliseconds. A nominal run has no Luck. */
export class Luck {
  private readonly draws: Draws;

  constructor(
    private readonly shop: Shop,
    seed: number | string,
  ) {
    this.draws = new Draws(shop, seed);
  }

  select(replication: number): void {
    this.draws.select(replication);
  }

  /** The working time of `run`, whose nominal time on its machine is `time`. */
  work(run: number, step: Step, time: number, purpose = 0): number {
    const { slack, rework } = step;
    let work =
      slack === null ? time : wholeMs(time + quantile(slack, this.draws.uniform(run, purpose + SLACK)));
    if (rework !== null && this.draws.uniform(run, purpose + REWORK_CHANCE) < rework.chance) {
      work += wholeMs(quantile(rework.time, this.draws.uniform(run, purpose + REWORK_TIME)));
    }
    return work;
  }

  /** Fills `work` with every run's working time, given its nominal `time`. */
  drawAll(time: Float64Array, work: Float64Array): void {
    const { steps, stepOfRun } = this.shop;
    for (let run = 0; run < time.length; run++) work[run] = this.work(run, steps[stepOfRun[run]], time[run]);
  }

  /** A run's working time, given that the run has had `worked` already and is not finished. */
  workBeyond(run: number, step: Step, time: number, worked: number): number {
    for (let attempt = 0; attempt < REDRAWS; attempt++) {
      const work = this.work(run, step, time, attempt * RUN_PURPOSES);
      if (work > worked) return work;
    }
    // So far out in the tail, draw from the tail itself. Past all that is possible, the run ends now.
    const u = this.draws.uniform(run, REDRAWS * RUN_PURPOSES);
    const tail = (overrun: Distribution | undefined | null): number =>
      overrun ? wholeMs(time + quantileAbove(overrun, worked - time, u)) : worked;
    const bySlack = tail(step.slack);
    return bySlack > worked || !step.rework?.chance ? bySlack : tail(step.rework.time);
  }

  /** What `clock` counts before failure number `count` (from 0), given that it has counted `elapsed`. */
  timeToFailure(clock: number, count: number, elapsed: number): number {
    const { between } = this.shop.failures[clock];
    return Math.max(elapsed + 1, this.beyond(between, clock, count * FAILURE_PURPOSES + BETWEEN, elapsed));
  }

  /** The whole length of repair number `count`, given that it has taken `elapsed`. */
  repair(clock: number, count: number, elapsed: number): number {
    return this.beyond(this.shop.failures[clock].repair, clock, count * FAILURE_PURPOSES + REPAIR, elapsed);
  }

  private beyond(distribution: Distribution, clock: number, purpose: number, elapsed: number): number {
    const subject = this.shop.runCount + clock;
    const drawn = wholeMs(quantile(distribution, this.draws.uniform(subject, purpose)));
    if (drawn > elapsed || elapsed === 0) return drawn;
    return wholeMs(quantileAbove(distribution, elapsed, this.draws.uniform(subject, purpose + 1)));
  }
}
