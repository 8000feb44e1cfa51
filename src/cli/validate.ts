import type { Command } from 'commander';
import { type ValidateOptions, validate } from '../api/validate.js';
import { count, hours, percent } from '../report/format.js';
import { learnedSentences } from '../report/learned-sentences.js';
import { instantCell } from '../report/moments.js';
import { promiseSentences, riskiestFirst } from '../report/risk-sentences.js';
import type { Learned } from '../study/forecast/learn.js';
import type { Chance } from '../study/statistics/summary.js';
import type { ValidateResult } from '../study/validate/validate.js';
import {
  dispatchFlags,
  type Flags,
  number,
  outputFlags,
  replicationsFlag,
  runFlags,
  shopFlags,
} from './flags.js';
import { show, table, tableOfColumns, withProgress } from './terminal.js';

export function define(command: Command): void {
  command.description('replay a plan many times under slack: what can be promised?');
  replicationsFlag(dispatchFlags(shopFlags(command)))
    .option('--precision <hours>', "go on until the mean makespan's 95% interval is this narrow", number)
    .option('--deadline <time>', 'hours or a date to give the chance of meeting')
    .option('--learn', 'forecast at the pace that the work in --from shows, as the live twin does');
  outputFlags(runFlags(command)).action(async (scenario: string, flags: Flags<ValidateOptions>) => {
    const result = await withProgress((report) =>
      validate({
        ...flags,
        scenario,
        onProgress: (done, total) => report(`${count(done)} of ${count(total)} replications`),
      }),
    );
    show(result, flags, describe);
  });
}

function describe(result: ValidateResult & Partial<Learned>): string[] {
  const { makespan, totalLoad, totalCompletion, totalTardiness, weightedTardiness, jobs, criticality } =
    result;
  const summaries = {
    makespan,
    'total load': totalLoad,
    'total completion': totalCompletion,
    ...(jobs.some((job) => job.onTime) && { 'total tardiness': totalTardiness }),
    ...(weightedTardiness.mean !== totalTardiness.mean && { 'weighted tardiness': weightedTardiness }),
  };
  const mostCritical = (items: { label: string; probability: number }[]): string =>
    items
      .filter(({ probability }) => probability > 0)
      .slice(0, 5)
      .map(({ label, probability }) => `${label} ${percent(probability)}`)
      .join(', ');
  const numbered = criticality.runs.some(({ run }) => run > 1);
  const runs = criticality.runs.map((run) => ({
    ...run,
    label: `${run.job} ${run.step}${numbered ? ` run ${run.run}` : ''}`,
  }));
  return [
    promiseSentences(result).join('\n'),
    'paces' in result ? learnedSentences(result as Learned).join('\n') : '',
    table(
      ['hours', 'mean', '± 95%', 'sd', 'min', 'median', '90%', '95%', 'max'],
      Object.entries(summaries).map(([name, { mean, ci95, sd, min, p50, p90, p95, max }]) => [
        name,
        ...[mean, ci95[1] - mean, sd, min, p50, p90, p95, max].map(hours),
      ]),
    ),
    jobTable(result),
    runs.length > 0
      ? `Machines most often critical: ${mostCritical(criticality.machines.map((machine) => ({ ...machine, label: machine.id })))}\n` +
        `Runs most often critical: ${mostCritical(runs)}`
      : '',
  ];
}

export function jobTable({ clock, jobs }: ValidateResult): string {
  const [hasDueDates, hasLeadTimes] = [
    jobs.some((job) => job.onTime),
    jobs.some((job) => job.withinLeadTime),
  ];
  const chance = (kept: Chance | null): string => (kept ? percent(kept.probability) : '-');
  return tableOfColumns(riskiestFirst(jobs), {
    job: ({ id }) => id,
    median: ({ completion }) => instantCell(clock, completion.p50),
    '90%': ({ completion }) => instantCell(clock, completion.p90),
    due: hasDueDates && (({ due }) => (due === null ? '-' : instantCell(clock, due))),
    'on time': hasDueDates && (({ onTime }) => chance(onTime)),
    'lead time': hasLeadTimes && (({ maxLeadTime }) => (maxLeadTime === null ? '-' : hours(maxLeadTime))),
    kept: hasLeadTimes && (({ withinLeadTime }) => chance(withinLeadTime)),
  });
}
