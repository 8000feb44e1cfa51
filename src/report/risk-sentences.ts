import { listOf } from '../shop/input/suggest.js';
import type { Clock } from '../shop/time.js';
import type { JobFigures } from '../study/figures.js';
import type { OptimizeResult } from '../study/optimize/result.js';
import { type Chance, FEWEST_TO_PROMISE } from '../study/statistics/summary.js';
import type { JobRisk, ValidateResult } from '../study/validate/validate.js';
import { hours, percent, plural } from './format.js';
import { duration, momentAndHours } from './moments.js';

/** A job is at risk from this chance of missing its due date or its lead time. */
export const AT_RISK = 0.05;

/** Whether there are replications enough to rest a promise on. */
export const canPromise = ({
  random,
  replications,
}: Pick<ValidateResult, 'random' | 'replications'>): boolean => !random || replications >= FEWEST_TO_PROMISE;

export const noPromise = (replications: number): string =>
  `Nothing can be promised from ${plural(replications, 'replication')}; it takes at least ${FEWEST_TO_PROMISE}.`;

/** A validation's conclusion: the jobs at risk, and then the finish that can be promised. */
export function promiseSentences(result: ValidateResult): string[] {
  const { clock, makespan, planned, replications, deadline, onTime } = result;
  const sentences = canPromise(result)
    ? [
        ...atRiskSentences(result),
        `A finish by ${momentAndHours(clock, makespan.p90)} can be promised at 90%.`,
      ]
    : [noPromise(replications), ...atRiskSentences(result)];
  sentences.push(
    `On paper it takes ${hours(planned)} h; over ${plural(replications, 'replication')} it takes ${hours(makespan.mean)} h on average.`,
  );
  if (onTime) {
    const target =
      deadline === null ? 'every due date' : `the deadline of ${momentAndHours(clock, deadline)}`;
    const interval = result.random ? ` (${onTime.ci95.map(percent).join(' to ')})` : '';
    sentences.push(`The chance of meeting ${target} is ${percent(onTime.probability)}${interval}.`);
  }
  return sentences;
}

/** What a robust search's plan can be promised by. */
export const robustPromise = (
  clock: Clock,
  { plan, replications }: NonNullable<OptimizeResult['robust']>,
): string =>
  canPromise({ random: true, replications })
    ? `The chosen plan can be promised by ${momentAndHours(clock, plan.makespan.p90)} at 90%.`
    : noPromise(replications);

const LIMITS = [
  { kept: 'onTime', missedBy: 'totalTardiness', missing: 'being late' },
  { kept: 'withinLeadTime', missedBy: 'leadTimeOverrun', missing: 'overrunning a lead time' },
] as const;

/** The jobs that may miss a due date or a lead time, the likeliest first. Empty for a shop that has neither. */
export function atRiskSentences(result: ValidateResult): string[] {
  const [warnings, safe]: string[][] = [[], []];
  for (const { kept, missedBy, missing } of LIMITS) {
    const atRisk = result.jobs
      .filter(({ done }) => !done)
      .map((job) => ({ id: job.id, chance: chanceOfMissing(job[kept]) }))
      .filter(({ chance }) => chance >= AT_RISK);
    if (atRisk.length > 0)
      warnings.push(
        `At risk of ${missing}: ${withChances(atRisk)}. The misses${result.jobs.some(({ done }) => done) ? ", finished jobs' included," : ''} add up to ${duration(result[missedBy].mean)} on average.`,
      );
    else if (canPromise(result) && result.jobs.some((job) => job[kept])) safe.push(missing);
  }
  const past = finishedLate(result.jobs);
  const noJob = past.length > 0 ? 'No other job' : 'No job';
  return [...warnings, ...past, ...(safe.length > 0 ? [`${noJob} is at risk of ${safe.join(' or ')}.`] : [])];
}

/** These are why the chance of meeting every due date may be none, with no job at risk. */
function finishedLate(jobs: readonly JobRisk[]): string[] {
  const late = jobs.flatMap(({ id, done, due, completion }) =>
    done && due !== null && completion.max > due ? [`${id} by ${duration(completion.max - due)}`] : [],
  );
  return late.length > 0 ? [`Already finished late: ${listOf(late)}.`] : [];
}

/** `j3 (62%), j4 (30%)`, the likeliest first. */
export const withChances = (jobs: readonly { id: string; chance: number }[]): string =>
  listOf(jobs.toSorted((a, b) => b.chance - a.chance).map(({ id, chance }) => `${id} (${percent(chance)})`));

const chanceOfMissing = (kept: Chance | null): number => 1 - (kept?.probability ?? 1);

/** The jobs for a table: those at risk first, the likeliest to miss at the top, and those that are done last. */
export function riskiestFirst(jobs: readonly JobRisk[]): JobRisk[] {
  const riskOf = (job: JobRisk): number => {
    const chance = Math.max(...LIMITS.map(({ kept }) => chanceOfMissing(job[kept])));
    return job.done ? -1 : chance >= AT_RISK ? chance : 0;
  };
  return jobs.toSorted((a, b) => riskOf(b) - riskOf(a));
}

/** The jobs that one run leaves late, the latest first. Empty where none is. */
export function lateJobsSentence(jobs: readonly JobFigures[]): string {
  const late = jobs.filter(({ tardiness }) => tardiness > 0).sort((a, b) => b.tardiness - a.tardiness);
  return late.length > 0
    ? `Late: ${listOf(late.map(({ id, tardiness }) => `${id} by ${duration(tardiness)}`))}.`
    : '';
}
