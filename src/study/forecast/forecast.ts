import { toHours } from '../../shop/time.js';
import { type Experiment, kernelFor, simulatorFor } from '../../sim/experiment.js';
import { type Chance, chanceOf, type Summary } from '../statistics/summary.js';
import { Risk } from '../validate/risk.js';

/** What a shop will do from now on. Times are hours. */
export interface Forecast {
  /** The moment that it starts from. */
  time: number;
  replications: number;
  /** The last finish in the plan. */
  planned: number;
  /** How much later than promised the jobs of the adopted plan end if nothing more goes wrong; negative if earlier. */
  drift: number;
  makespan: Summary;
  /** `onTime` is null for a job with no due date. */
  jobs: Record<string, { completion: Summary; onTime: Chance | null }>;
}

export interface ForecastQuestion {
  readonly experiment: Experiment;
  readonly seed: number;
  /** Milliseconds since hour 0. */
  readonly planned: number;
  /** The jobs of the plan last adopted, and their last planned finish. By default all jobs, and `planned`. */
  readonly promised?: { readonly jobs: readonly string[]; readonly end: number };
}

/** A forecast is worth more fresh than precise, so a large shop gets fewer replications. */
const RUNS_SIMULATED = 2_000_000;
const [FEWEST, MOST] = [10, 1000];

export function forecastOf(question: ForecastQuestion): Forecast {
  const { experiment, seed, planned } = question;
  const { shop, from } = experiment;
  const replications = Math.max(FEWEST, Math.min(MOST, Math.floor(RUNS_SIMULATED / shop.runCount)));
  const simulator = simulatorFor(experiment, seed);
  const risk = new Risk(shop, undefined);
  for (let replication = 0; replication < replications; replication++) risk.add(simulator.run(replication));
  return {
    time: toHours(from?.time ?? 0),
    replications,
    planned: toHours(planned),
    drift: toHours(driftOf(question)),
    makespan: risk.makespan.summary(),
    jobs: Object.fromEntries(
      shop.jobs.map(({ id, due }, job) => [
        id,
        {
          completion: risk.completion[job].summary(),
          onTime: due < Infinity ? chanceOf(risk.jobOnTime[job], replications) : null,
        },
      ]),
    ),
  };
}

function driftOf({ experiment, planned, promised }: ForecastQuestion): number {
  const { makespan, completion } = kernelFor(experiment).run();
  if (!promised) return makespan - planned;
  const jobs = new Set(promised.jobs);
  const ends = completion.filter((_, job) => jobs.has(experiment.shop.jobs[job].id));
  return ends.reduce((last, end) => Math.max(last, end), 0) - promised.end;
}
