import type { Command } from 'commander';
import { type ValidateOptions, validate } from '../api/validate.js';
import { count, hours, percent } from '../report/format.js';
import { promiseSentences } from '../report/risk-sentences.js';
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
import { show, table, withProgress } from './terminal.js';

export function define(command: Command): void {
  command.description('replay a plan many times under slack: what can be promised?');
  replicationsFlag(dispatchFlags(shopFlags(command)))
    .option('--precision <hours>', "go on until the mean makespan's 95% interval is this narrow", number)
    .option('--deadline <time>', 'hours or a date to give the chance of meeting');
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

function describe(result: ValidateResult): string[] {
  const { makespan, totalLoad, jobs, criticality } = result;
  const hasDueDates = jobs.some((job) => job.due !== null);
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
    table(
      ['hours', 'mean', '± 95%', 'sd', 'min', 'median', '90%', '95%', 'max'],
      Object.entries({ makespan, 'total load': totalLoad }).map(
        ([name, { mean, ci95, sd, min, p50, p90, p95, max }]) => [
          name,
          ...[mean, ci95[1] - mean, sd, min, p50, p90, p95, max].map(hours),
        ],
      ),
    ),
    table(
      ['job', 'median', '90%', ...(hasDueDates ? ['due', 'on time'] : [])],
      jobs.map(({ id, completion, due, onTime }) => [
        id,
        ...[completion.p50, completion.p90].map(hours),
        ...(hasDueDates
          ? due === null || !onTime
            ? ['-', '-']
            : [hours(due), percent(onTime.probability)]
          : []),
      ]),
    ),
    runs.length > 0
      ? `Machines most often critical: ${mostCritical(criticality.machines.map((machine) => ({ ...machine, label: machine.id })))}\n` +
        `Runs most often critical: ${mostCritical(runs)}`
      : '',
  ];
}
