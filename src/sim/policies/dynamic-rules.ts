import { type Availabilities, availabilityOf } from '../../shop/rules/availability.js';
import { NONE, type Shop, type Step, shortestTime } from '../../shop/shop.js';

export interface DynamicRule {
  /** The rank at `now` of a run that would take `setup` and then `time` on the machine that is free for it. */
  rankOf(run: number, now: number, time: number, setup: number): number;
}

/** How many mean run times of slack, and how many mean setups, make a run e times less urgent. */
const LOOKAHEAD = 3;
const SETUP_LOOKAHEAD = 1.5;
/** Each later step is expected to wait for this many times its own length. */
const WAITING = 1;
/** The slack of a job with no due date, in lookaheads: behind all others, yet small enough to rank by time. */
const NO_HURRY = 1e6;
/** The date of a job with none: so late that no priority brings it forward, yet finite. */
const NEVER = 1e100;

/**
 * Apparent tardiness cost (Vepsalainen and Morton), with Lee and Pinedo's term for setups. The rank is the negative
 * logarithm of their index. Slack is counted in the working hours of the run's fastest machine.
 */
class ApparentTardinessCost implements DynamicRule {
  // By run.
  private readonly clock: Availabilities;
  private readonly latestEnd: Float64Array;
  private readonly logPriority: Float64Array;
  private readonly shortest: Float64Array;
  private readonly logShortest: Float64Array;
  private readonly slackScale: number;
  private readonly setupScale: number;

  constructor(shop: Shop) {
    const availability = availabilityOf(shop);
    const { later } = spansOf(shop);
    const stepOf = (run: number): Step => shop.steps[shop.stepOfRun[run]];
    this.clock = Array.from(later, (_, run) => availability[stepOf(run).machines[0]]);
    this.latestEnd = later.map((span, run) => {
      const { due } = shop.jobs[shop.jobOfRun[run]];
      return due === Infinity ? due : (this.clock[run]?.workingTime(due) ?? due) - (1 + WAITING) * span;
    });
    this.logPriority = later.map((_, run) => Math.log(shop.jobs[shop.jobOfRun[run]].priority));
    this.shortest = later.map((_, run) => shortestTime(stepOf(run)));
    this.logShortest = this.shortest.map((time) => Math.log(1 + time));
    this.slackScale = LOOKAHEAD * meanAboveZero([...this.shortest]);
    const setups = [...shop.setups.flat().map(({ time }) => time), ...shop.steps.map(({ setup }) => setup)];
    this.setupScale = SETUP_LOOKAHEAD * meanAboveZero(setups);
  }

  rankOf(run: number, now: number, time: number, setup: number): number {
    const clock = this.clock[run];
    const slack = Math.max(0, this.latestEnd[run] - time - (clock === null ? now : clock.workingTime(now)));
    const logTime = time === this.shortest[run] ? this.logShortest[run] : Math.log(1 + time);
    return (
      logTime - this.logPriority[run] + Math.min(NO_HURRY, slack / this.slackScale) + setup / this.setupScale
    );
  }
}

/**
 * Modified operation due date (Baker and Kanet): a job's time until its due date is shared among its runs by
 * their work, and a run ranks by the time to its own date, or to its end if that would come later. That time is
 * divided by its job's priority, as in Kanet and Li's weighted rule.
 */
class ModifiedOperationDueDate implements DynamicRule {
  // By run.
  private readonly due: Float64Array;
  private readonly priority: Float64Array;

  constructor(shop: Shop) {
    const { later, whole } = spansOf(shop);
    this.due = later.map((span, run) => {
      const job = shop.jobOfRun[run];
      const { release, due } = shop.jobs[job];
      return due === Infinity ? NEVER : due - ((due - release) * span) / Math.max(1, whole[job]);
    });
    this.priority = later.map((_, run) => shop.jobs[shop.jobOfRun[run]].priority);
  }

  rankOf(run: number, now: number, time: number, setup: number): number {
    return Math.max(this.due[run] - now, setup + time) / this.priority[run];
  }
}

export const DYNAMIC_RULES = { atc: ApparentTardinessCost, mod: ModifiedOperationDueDate };

export const isDynamic = (rule: unknown): rule is keyof typeof DYNAMIC_RULES =>
  typeof rule === 'string' && rule in DYNAMIC_RULES;

/** How long the longest branch takes that follows each run, and each whole job, with a step's runs spread over its machines. */
export function spansOf(shop: Shop): { later: Float64Array; whole: Float64Array } {
  const later = new Float64Array(shop.runCount);
  const whole = Float64Array.from(shop.jobs, ({ product, firstRun }) => {
    const { steps } = shop.products[product];
    const spanFrom = new Float64Array(steps.length);
    for (const step of steps.toReversed()) {
      let span = step.outputs.reduce(
        (most, { taker }) => (taker === NONE ? most : Math.max(most, spanFrom[taker])),
        0,
      );
      for (let k = step.runs - 1; k >= 0; k--) {
        later[firstRun + step.firstRun + k] = span;
        span += shortestTime(step) / Math.min(step.runs, step.machines.length);
      }
      spanFrom[step.position] = span + step.setup;
    }
    return spanFrom.reduce((most, span) => Math.max(most, span));
  });
  return { later, whole };
}

function meanAboveZero(times: readonly number[]): number {
  const counted = times.filter((time) => time > 0);
  return counted.length > 0 ? counted.reduce((sum, time) => sum + time) / counted.length : 1;
}
