import { isStochastic } from '../../optimizer/expected-shop.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { nameOfRun, type RunName } from '../../shop/names.js';
import { isDone, type Situation } from '../../shop/snapshot.js';
import { type Clock, toHours } from '../../shop/time.js';
import { type Experiment, kernelFor } from '../../sim/experiment.js';
import { type ExecutionContext, inBatches } from '../runners/batches.js';
import { type Chance, chanceOf, type HistogramBin, type Summary } from '../statistics/summary.js';
import { Risk } from './risk.js';
import { validateTask } from './task.js';

/** How a plan or a rule holds up under slack, rework and failures. Times are hours. */
export interface ValidateResult {
  replications: number;
  seed: number;
  /** Turns the hours into dates. */
  clock: Clock;
  /** Whether the shop has any slack, rework or failures. Without them, all replications are alike. */
  random: boolean;
  /** The nominal makespan. */
  planned: number;
  deadline: number | null;
  /** Its `p90` is the finish that can be promised at 90%. */
  makespan: Summary;
  histogram: HistogramBin[];
  totalLoad: Summary;
  /** The sum of the jobs' completions. */
  totalCompletion: Summary;
  /** Hours past due dates, summed over the jobs. */
  totalTardiness: Summary;
  /** The same, with each hour counted as often as its order's `priority` says. */
  weightedTardiness: Summary;
  /** Hours past `maxLeadTime`, summed over the jobs. */
  leadTimeOverrun: Summary;
  /** The chance of meeting the deadline, else of meeting every due date; null with neither. */
  onTime: Chance | null;
  jobs: JobRisk[];
  /** The chance of lying on the critical path, highest first. Runs that never did are left out. */
  criticality: {
    runs: (RunName & { probability: number })[];
    machines: { id: string; probability: number }[];
  };
}

export interface JobRisk {
  id: string;
  due: number | null;
  completion: Summary;
  /** Null with no due date. */
  onTime: Chance | null;
  maxLeadTime: number | null;
  /** The chance of keeping `maxLeadTime`; null with none. */
  withinLeadTime: Chance | null;
  /** It was complete before the study's starting moment. */
  done?: true;
}

export interface ValidateSettings {
  readonly seed: number;
  /** With `precision`, the number to start with. */
  readonly replications: number;
  /** Milliseconds since hour 0. */
  readonly deadline?: number;
  /** Goes on until the 95% interval of the mean makespan is no wider than this many hours. */
  readonly precision?: number;
}

export async function validateExperiment(
  experiment: Experiment,
  settings: ValidateSettings,
  context: ExecutionContext,
): Promise<ValidateResult> {
  const { shop } = experiment;
  const { seed, deadline, precision } = settings;
  const planned = toHours(kernelFor(experiment).run().makespan);
  const risk = new Risk(shop, deadline);
  for (let count = settings.replications; count > 0; count = stillNeeded(risk, precision)) {
    await inBatches({ first: risk.makespan.count, count }, shop.runCount, context, async (batch) => {
      risk.merge(await context.runner.run(validateTask, { experiment, seed, deadline, ...batch }));
    });
  }
  return describeRisk(experiment, risk, settings, planned);
}

/** Decided between whole rounds and from their merged figures, so it does not depend on the threads. */
function stillNeeded({ makespan }: Risk, precision: number | undefined): number {
  if (precision === undefined) return 0;
  if (makespan.count < 30) return 30 - makespan.count;
  const [low, high] = makespan.summary().ci95;
  if (high - low <= precision) return 0;
  const needed = Math.ceil(1.02 * makespan.count * ((high - low) / precision) ** 2);
  if (needed <= LIMITS.replications) return needed - makespan.count;
  throw new InputError(
    `a precision of ${precision} h needs about ${needed.toPrecision(2)} replications, ` +
      `past the limit of ${LIMITS.replications}; ask for a wider interval`,
  );
}

function describeRisk(
  { shop, from }: Situation,
  risk: Risk,
  { seed, deadline }: ValidateSettings,
  planned: number,
): ValidateResult {
  const replications = risk.makespan.count;
  const hasTarget = deadline !== undefined || shop.jobs.some((job) => job.due < Infinity);
  const likeliestFirst = (a: { probability: number }, b: { probability: number }): number =>
    b.probability - a.probability;
  return {
    replications,
    seed,
    clock: shop.clock,
    random: isStochastic(shop),
    planned,
    deadline: deadline === undefined ? null : toHours(deadline),
    makespan: risk.makespan.summary(),
    histogram: risk.makespan.histogram(),
    totalLoad: risk.totalLoad.summary(),
    totalCompletion: risk.totalCompletion.summary(),
    totalTardiness: risk.totalTardiness.summary(),
    weightedTardiness: risk.weightedTardiness.summary(),
    leadTimeOverrun: risk.leadTimeOverrun.summary(),
    onTime: hasTarget ? chanceOf(risk.onTime[0], replications) : null,
    jobs: shop.jobs.map(({ id, due, maxLeadTime }, job) => ({
      id,
      due: due < Infinity ? toHours(due) : null,
      completion: risk.completion[job].summary(),
      onTime: due < Infinity ? chanceOf(risk.jobOnTime[job], replications) : null,
      maxLeadTime: maxLeadTime < Infinity ? toHours(maxLeadTime) : null,
      withinLeadTime: maxLeadTime < Infinity ? chanceOf(risk.jobWithinLeadTime[job], replications) : null,
      ...(isDone({ shop, from }, job) && { done: true as const }),
    })),
    criticality: {
      runs: [...risk.runCritical.keys()]
        .filter((run) => risk.runCritical[run] > 0)
        .map((run) => ({ ...nameOfRun(shop, run), probability: risk.runCritical[run] / replications }))
        .sort(likeliestFirst),
      machines: shop.machines
        .map((id, machine) => ({ id, probability: risk.machineCritical[machine] / replications }))
        .sort(likeliestFirst),
    },
  };
}
