import type { Follow, Operation } from '../../shop/format/plan.js';
import type { Clock } from '../../shop/time.js';
import type { Stoppage } from '../simulate.js';
import type { Summary } from '../statistics/summary.js';

/** From the least change to the most. */
export const RECOVERIES = ['wait', 'reroute', 'replan'] as const;
export type Recovery = (typeof RECOVERIES)[number];

/** A shop as it is, compared in paired replications with the same shop changed. Times are hours. */
export interface WhatIfResult {
  /** 1 for a nominal run. */
  replications: number;
  seed: number;
  /** Turns the hours into dates. */
  clock: Clock;
  nominal: boolean;
  /** Whether machines also fail at random, which the policies answer too under a sequence plan. */
  randomFailures: boolean;
  /** One that is `underWay` has begun already: it counts from the present, and may last longer or less if it is a repair. */
  breakdowns: { machine: string; at: number; for: number; underWay?: true }[];
  /** The name of the other scenario, if the change is one. */
  against: string | null;
  /** The unchanged shop under `wait`. A machine whose breakdown is under way is back at once. */
  baseline: { makespan: Summary; overdue: Summary; lateJobs: number; timeline?: NominalRun };
  cases: WhatIfCase[];
  /** The recovery to choose: promises first, then the finish, then the least change. Null with no case. */
  advised: Recovery | null;
  sweep?: SweepResult;
}

/** The changed shop under one recovery policy. */
export interface WhatIfCase {
  recovery: Recovery;
  makespan: Summary;
  /** Its makespan less the baseline's. */
  delay: Summary;
  /** What it saves over `wait` in the changed shop. */
  gain: Summary;
  /**
   * What the policy saves when it acts at the same moments with no breakdown, over the first hundred
   * replications. So much of `gain` is no recovery at all. Null for `wait`, and with no breakdown.
   */
  gainAnyway: Summary | null;
  /** The hours past due dates, weighed by priority, and past lead times, over all jobs. */
  overdue: Summary;
  /** How many fewer those are than under `wait`. */
  overdueSaved: Summary;
  /** As `gainAnyway`, for those hours. */
  overdueSavedAnyway: Summary | null;
  /** The runs that end up on another machine than under `wait`, on average. */
  moved: number;
  /** The jobs that miss their due dates, on average. */
  lateJobs: number;
  jobs: JobEffect[];
  timeline?: NominalRun;
}

export interface JobEffect {
  id: string;
  due: number | null;
  /** The mean of its last finish. */
  completion: number;
  /** That less the baseline's; null for a job that the baseline does not have. */
  delay: number | null;
  /** The chance that it misses its due date. */
  late: number;
  /** The chance that it does so where the baseline, with the same luck, does not. */
  becomesLate: number;
  /** The chance that it overruns its `maxLeadTime`; only for a job that has one. */
  overLeadTime?: number;
  /** It was complete before the study's starting moment. */
  done?: true;
}

/** A nominal run, to draw. Its operations are also the plan that the policy ends with. */
export interface NominalRun {
  makespan: number;
  /** How that plan is to be followed. */
  follow: Follow;
  operations: Operation[];
  stoppages: Stoppage[];
}

/** Each machine taken down in turn, at each of `times`. */
export interface SweepResult {
  recovery: Recovery;
  /** The length of each outage. */
  for: number;
  times: number[];
  /** The most harmful first. */
  machines: MachineSweep[];
}

export interface MachineSweep {
  id: string;
  /** The delay, averaged over the times. */
  harm: Summary;
  /** One for each time: the mean delay, and its 95% interval. */
  delays: number[];
  ci95: [number, number][];
  /**
   * One for each time: the longest outage that leaves the makespan as it is, or null where any would.
   * Only for a plan run nominally under `wait`.
   */
  freeOutages?: (number | null)[];
}
