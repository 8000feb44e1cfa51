import type { ObjectiveName } from '../../shop/objectives.js';
import type { Shop } from '../../shop/shop.js';
import { ObjectiveEvaluator, type Timing } from '../evaluation/objective-evaluator.js';
import { isStochastic } from '../expected-shop.js';
import type { Problem } from '../problem.js';

/** The finish, and how soon each job is done. */
export const SCHEDULE_OBJECTIVES: readonly ObjectiveName[] = ['makespan', 'totalCompletion'];

/**
 * What an hour past a due date or a lead time counts for, in hours of anything else. A sample cannot tell a few
 * seconds of expected lateness from none, so under uncertainty the weight is only large. On paper it is absolute.
 */
export const promiseWeight = (shop: Shop): number => (isStochastic(shop) ? 1000 : 1e6);

/** A plan that ends later than a plain rule would is hard to defend, so each such hour counts this many more. */
const BEHIND_WEIGHT = 10;

export interface ScheduleProblem extends Problem {
  /** When the quickest rule ends, on mean times. */
  readonly par: number;
}

/** Sums over jobs or machines count by their mean, so that an hour means as much in one objective as in another. */
export function weightOf(name: ObjectiveName, { jobs, machines }: Shop): number {
  if (name === 'totalCompletion') return 1 / Math.max(1, jobs.length);
  return name === 'totalLoad' ? 1 / machines.length : 1;
}

/** Reads what one replication costs. Each reading overwrites the last. */
export class CostReader {
  /** The makespan, or 0 where that is no objective. It stands apart because a plan is judged by its 90th percentile. */
  finish = 0;
  /** Broken promises, hours behind par and the other objectives, of which the mean counts. */
  rest = 0;
  private readonly evaluator: ObjectiveEvaluator;
  private readonly weights: readonly number[];
  private readonly promiseWeight: number;
  private readonly par: number;
  private readonly countsFinish: boolean;

  constructor(problem: ScheduleProblem) {
    const { objectives, shop } = problem;
    this.par = problem.par;
    // Pins are held on paper only.
    this.evaluator = new ObjectiveEvaluator({ ...problem, pins: new Map() });
    this.weights = objectives.map((name) => (name === 'makespan' ? 0 : weightOf(name, shop)));
    this.promiseWeight = promiseWeight(shop);
    this.countsFinish = objectives.includes('makespan');
  }

  read(timing: Timing): this {
    const { values, overrun } = this.evaluator.read(timing);
    const { makespan } = timing;
    this.finish = this.countsFinish ? makespan : 0;
    this.rest = this.promiseWeight * overrun + BEHIND_WEIGHT * Math.max(0, this.finish - this.par);
    for (let i = 0; i < values.length; i++) this.rest += this.weights[i] * values[i];
    return this;
  }
}

/** A plan's costs, by replication. */
export interface CostSample {
  readonly finishes: number[];
  readonly rests: number[];
}

const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value) / values.length;

/** The 90th percentile is taken as the mean of the 85th to the 95th, which a small sample gives more surely. */
export function costOf({ finishes, rests }: CostSample): number {
  const { length } = finishes;
  const around90 = finishes
    .toSorted((a, b) => a - b)
    .slice(Math.floor(0.85 * length), Math.ceil(0.95 * length));
  return mean(around90) + mean(rests);
}
