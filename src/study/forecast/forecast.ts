import { toHours } from '../../shop/time.js';
import { type Experiment, kernelFor, simulatorFor } from '../../sim/experiment.js';
import { type Chance, chanceOf, FEWEST_TO_PROMISE, type Summary } from '../statistics/summary.js';
import { Risk } from '../validate/risk.js';
import { unstuck } from './conduct.js';
import { type Learned, learn } from './learn.js';

/** What a shop will do from now on. Times are hours. */
export interface Forecast extends Learned {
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
  /** When the plan in force was adopted. Earlier starts are not held against it. */
  readonly adoptedAt?: number;
}

/** A forecast is worth more fresh than precise, so a large shop gets fewer replications. */
const RUNS_SIMULATED = 2_000_000;
const MOST = 1000;

export function forecastOf(question: ForecastQuestion): Forecast {
  const { seed, planned, adoptedAt } = question;
  const { experiment, learned } = learn(question.experiment, adoptedAt);
  const { shop, from } = experiment;
  const replications = Math.max(
    FEWEST_TO_PROMISE,
    Math.min(MOST, Math.floor(RUNS_SIMULATED / shop.runCount)),
  );
  const simulator = simulatorFor(experiment, seed);
  const risk = new Risk(shop, undefined);
  for (let replication = 0; replication < replications; replication++) risk.add(simulator.run(replication));
  return {
    time: toHours(from?.time ?? 0),
    replications,
    planned: toHours(planned),
    drift: toHours(driftOf(question)),
    ...learned,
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
  const { makespan, completion } = kernelFor({ ...experiment, dispatch: unstuck(experiment) }).run();
  if (!promised) return makespan - planned;
  const jobs = new Set(promised.jobs);
  const ends = completion.filter((_, job) => jobs.has(experiment.shop.jobs[job].id));
  return ends.reduce((last, end) => Math.max(last, end), 0) - promised.end;
}
