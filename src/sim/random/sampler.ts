import { type Distribution, quantile, quantileAbove } from '../../shop/distribution.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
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

/**
 * The random durations of one replication, in whole milliseconds. A nominal run has no Sampler. Simulators that
 * take turns at whole replications can share one, and then each replication is drawn once.
 */
export class Sampler {
  private readonly draws: Draws;
  private replication = NONE;
  /** By run, drawn all at once by `select`, which is several times faster than one by one. */
  private readonly slack: Float64Array;
  private readonly rework: Float64Array;
  /** By run: where uniform slack starts, and how wide it is. No slack at all is 0 and 0, and any other 0 and 1. */
  private readonly least: Float64Array;
  private readonly width: Float64Array;
  private readonly runsWithOtherSlack: Int32Array;
  private readonly otherSlack: Distribution[] = [];
  private readonly runsWithRework: Int32Array;
  private readonly reworkChance: Float64Array;
  private readonly reworkDraws: Float64Array;

  constructor(
    private readonly shop: Shop,
    seed: number | string,
    scraps?: ReadonlyMap<number, number>,
  ) {
    const { runCount } = shop;
    this.draws = new Draws(shop, seed, scraps);
    this.slack = new Float64Array(runCount);
    this.rework = new Float64Array(runCount);
    this.least = new Float64Array(runCount);
    this.width = new Float64Array(runCount);
    const [withOtherSlack, withRework, chances]: number[][] = [[], [], []];
    for (let run = 0; run < runCount; run++) {
      const { slack, rework } = this.stepOf(run);
      if (rework) {
        withRework.push(run);
        chances.push(rework.chance);
      }
      if (slack?.kind === 'uniform') {
        this.least[run] = slack.a;
        this.width[run] = slack.b - slack.a;
      } else if (slack) {
        this.width[run] = 1;
        withOtherSlack.push(run);
        this.otherSlack.push(slack);
      }
    }
    this.runsWithOtherSlack = new Int32Array(withOtherSlack);
    this.runsWithRework = new Int32Array(withRework);
    this.reworkChance = new Float64Array(chances);
    this.reworkDraws = new Float64Array(chances.length);
  }

  select(replication: number): void {
    if (replication === this.replication) return;
    this.replication = replication;
    this.draws.select(replication);
    this.draws.fill(this.slack);
    if (this.otherSlack.length > 0) this.shapeOtherSlack();
    this.scaleSlack();
    if (this.runsWithRework.length > 0) this.drawAllRework();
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

  private shapeOtherSlack(): void {
    const { slack, runsWithOtherSlack: runs, otherSlack } = this;
    for (let i = 0; i < runs.length; i++) slack[runs[i]] = quantile(otherSlack[i], slack[runs[i]]);
  }

  private scaleSlack(): void {
    const { slack, least, width } = this;
    for (let run = 0; run < slack.length; run++) slack[run] = rounded(least[run] + width[run] * slack[run]);
  }

  private drawAllRework(): void {
    const { rework, runsWithRework: runs, reworkChance, reworkDraws } = this;
    this.draws.fillFor(runs, REWORK_CHANCE, reworkDraws);
    for (let i = 0; i < runs.length; i++)
      rework[runs[i]] = reworkDraws[i] < reworkChance[i] ? this.drawRework(runs[i], 0) : 0;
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
