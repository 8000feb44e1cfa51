import type { Objectives } from '../shop/objectives.js';
import { NONE, type Shop } from '../shop/shop.js';
import { toHours } from '../shop/time.js';

/** What one replication gave, in milliseconds. The arrays are overwritten by the next one. */
export interface Outcome {
  readonly makespan: number;
  /** By job: its last finish. */
  readonly completion: Float64Array;
  /** By machine: its working time. */
  readonly load: Float64Array;
  /** By run. */
  readonly machine: Int32Array;
  readonly end: Float64Array;
  startOf(run: number): number;
  /** The run whose finish `run` waited for last, or NONE. These links form the critical path. */
  causeOf(run: number): number;
}

/** Runs one experiment again and again. */
export interface Simulator {
  run(replication: number): Outcome;
}

export function totalLoad({ load }: Outcome): number {
  let sum = 0;
  for (let machine = 0; machine < load.length; machine++) sum += load[machine];
  return sum;
}

export function objectivesOf(shop: Shop, outcome: Outcome): Objectives {
  let [completion, tardiness, weighted] = [0, 0, 0];
  shop.jobs.forEach(({ due, priority }, job) => {
    const late = Math.max(0, outcome.completion[job] - due);
    completion += outcome.completion[job];
    tardiness += late;
    weighted += priority * late;
  });
  return {
    makespan: toHours(outcome.makespan),
    totalLoad: toHours(totalLoad(outcome)),
    totalCompletion: toHours(completion),
    totalTardiness: toHours(tardiness),
    maxLoad: toHours(Math.max(...outcome.load)),
    weightedTardiness: toHours(weighted),
  };
}

/** The run at which the critical path ends: of those that finish last, the first job's last. */
export function lastRun(shop: Shop, { makespan, completion, end }: Outcome): number {
  for (let job = 0; job < completion.length; job++) {
    if (completion[job] !== makespan) continue;
    let run = shop.jobs[job].firstRun + shop.jobs[job].runCount - 1;
    while (end[run] !== makespan) run--;
    return run;
  }
  return NONE;
}

/** The chain of runs that sets the makespan, from first to last. */
export function criticalPath(shop: Shop, outcome: Outcome): number[] {
  const path: number[] = [];
  for (let run = lastRun(shop, outcome); run !== NONE; run = outcome.causeOf(run)) path.push(run);
  return path.reverse();
}
