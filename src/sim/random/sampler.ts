import { type Distribution, quantile, quantileAbove } from '../../shop/distribution.js';
import type { Shop, Step } from '../../shop/shop.js';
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
const rounded = (ms: number): number => Math.floor(ms + 0.5);
const wholeMs = (ms: number): number => Math.max(0, rounded(ms));

/** The random durations of one replication, in whole milliseconds. A nominal run has no Sampler. */
export class Sampler {
  private readonly draws: Draws;
  /** By run, drawn all at once by `select`, which is several times faster than one by one. */
  private readonly slack: Float64Array;
  private readonly rework: Float64Array;
  /** By run: where uniform slack starts, and how wide it is. No slack at all is 0 and 0. */
  private readonly least: Float64Array;
  private readonly width: Float64Array;
  private readonly runsWithOtherSlack: Int32Array;
  private readonly runsWithRework: Int32Array;

  constructor(
    private readonly shop: Shop,
    seed: number | string,
    scraps?: ReadonlyMap<number, number>,
  ) {
    const { steps, stepOfRun, runCount } = shop;
    this.draws = new Draws(shop, seed, scraps);
    this.slack = new Float64Array(runCount);
    this.rework = new Float64Array(runCount);
    this.least = new Float64Array(runCount);
    this.width = new Float64Array(runCount);
    const [otherSlack, rework]: number[][] = [[], []];
    for (let run = 0; run < runCount; run++) {
      const step = steps[stepOfRun[run]];
      if (step.rework) rework.push(run);
      if (step.slack?.kind === 'uniform') {
        this.least[run] = step.slack.a;
        this.width[run] = step.slack.b - step.slack.a;
      } else if (step.slack) {
        otherSlack.push(run);
      }
    }
    this.runsWithOtherSlack = Int32Array.from(otherSlack);
    this.runsWithRework = Int32Array.from(rework);
  }

  select(replication: number): void {
    const { slack, least, width, runsWithOtherSlack, runsWithRework } = this;
    this.draws.select(replication);
    this.draws.fill(slack);
    for (let run = 0; run < slack.length; run++) slack[run] = rounded(least[run] + width[run] * slack[run]);
    for (let i = 0; i < runsWithOtherSlack.length; i++)
      slack[runsWithOtherSlack[i]] = this.drawSlack(runsWithOtherSlack[i], 0);
    for (let i = 0; i < runsWithRework.length; i++)
      this.rework[runsWithRework[i]] = this.drawRework(runsWithRework[i], 0);
  }

  /** The working time of `run`, whose nominal time on its machine is `time`. */
  work(run: number, time: number): number {
    const work = time + this.slack[run];
    return work > 0 ? work + this.rework[run] : this.rework[run];
  }

  fillWork(time: Float64Array, work: Float64Array): void {
    for (let run = 0; run < work.length; run++) work[run] = this.work(run, time[run]);
  }

  /** A run's working time, given that the run has had `worked` already and is not finished. */
  workBeyond(run: number, time: number, worked: number): number {
    for (let purpose = 0; purpose < REDRAWS * RUN_PURPOSES; purpose += RUN_PURPOSES) {
      const work = Math.max(0, time + this.drawSlack(run, purpose)) + this.drawRework(run, purpose);
      if (work > worked) return work;
    }
    const step = this.stepOf(run);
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

  private stepOf(run: number): Step {
    return this.shop.steps[this.shop.stepOfRun[run]];
  }

  private drawSlack(run: number, purpose: number): number {
    const { slack } = this.stepOf(run);
    return slack ? rounded(quantile(slack, this.draws.uniform(run, purpose + SLACK))) : 0;
  }

  private drawRework(run: number, purpose: number): number {
    const { rework } = this.stepOf(run);
    if (!rework || this.draws.uniform(run, purpose + REWORK_CHANCE) >= rework.chance) return 0;
    return wholeMs(quantile(rework.time, this.draws.uniform(run, purpose + REWORK_TIME)));
  }

  private beyond(distribution: Distribution, clock: number, purpose: number, elapsed: number): number {
    const subject = this.shop.runCount + clock;
    const drawn = wholeMs(quantile(distribution, this.draws.uniform(subject, purpose)));
    if (drawn > elapsed || elapsed === 0) return drawn;
    return wholeMs(quantileAbove(distribution, elapsed, this.draws.uniform(subject, purpose + 1)));
  }
}
