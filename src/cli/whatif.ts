import type { Command } from 'commander';
import { type WhatIfOptions, whatif } from '../api/whatif.js';
import { count, hours, plural, signedHours } from '../report/format.js';
import { effectText, mostAffectedFirst } from '../report/job-effects.js';
import { dateOf, instantCell, moment } from '../report/moments.js';
import { sweepSentences } from '../report/sweep-sentences.js';
import { whatIfConclusion } from '../report/whatif-sentences.js';
import type { Clock } from '../shop/time.js';
import { FEWEST_TO_PROMISE } from '../study/statistics/summary.js';
import type { SweepResult, WhatIfCase, WhatIfResult } from '../study/whatif/results.js';
import {
  commaList,
  dispatchFlags,
  type Flags,
  number,
  outputFlags,
  repeated,
  replicationsFlag,
  runFlags,
  shopFlags,
} from './flags.js';
import { show, table, tableOfColumns, withProgress } from './terminal.js';

export function define(command: Command): void {
  command.description('what does a breakdown or another change cost, and what should be done about it?');
  replicationsFlag(dispatchFlags(shopFlags(command)))
    .option(
      '--down <machine@when+length>',
      'a breakdown of a machine or group, such as m8@20+8; repeatable',
      repeated,
    )
    .option('--recovery <policies>', 'which of wait,reroute,replan to compare', commaList)
    .option('--against <scenario>', 'a changed scenario to compare with this one')
    .option('--sweep', 'take each machine down in turn, and rank them by the harm done')
    .option('--sweep-for <length>', "the length of the sweep's outages (default: 8)")
    .option('--sweep-times <n>', 'how many times across the plan to try (default: 12)', number)
    .option('--nominal', 'ignore slack, rework and failures')
    .option('--evaluations <n>', 'the budget for planning first, given no plan or rule', number)
    .option('--replan-evaluations <n>', 'the budget of replan at each breakdown', number)
    .option(
      '--objectives <names>',
      'what replan aims for once promises are kept (default: makespan)',
      commaList,
    )
    .option('--timelines', "add each case's nominal schedule to the JSON");
  outputFlags(runFlags(command)).action(async (scenario: string, flags: Flags<WhatIfOptions>) => {
    const result = await withProgress((report) => {
      if (flags.plan === undefined && flags.rule === undefined) report('planning first');
      return whatif({
        ...flags,
        scenario,
        onProgress: (done, total) => report(`${count(done)} of ${count(total)} replications`),
      });
    });
    show(result, flags, describe);
  });
}

function describe(result: WhatIfResult): string[] {
  const { clock, nominal, replications, sweep } = result;
  const conclusion = whatIfConclusion(result);
  return [
    conclusion?.atRisk ?? '',
    nominal ? 'One nominal run, in hours:' : `Over ${plural(replications, 'paired replication')}, in hours:`,
    caseTable(result),
    jobTable(result),
    ...(sweep ? sweepTables(clock, sweep) : []),
    [
      ...(sweep ? sweepSentences(clock, sweep) : []),
      ...(conclusion ? [...conclusion.reasons, conclusion.advice] : []),
    ].join('\n'),
  ];
}

type CaseRow = Pick<WhatIfCase, 'makespan' | 'lateJobs' | 'overdue'> & Partial<WhatIfCase>;

/** In another scenario with nothing down, there is nothing to wait for. */
const labelOf = ({ against, breakdowns }: WhatIfResult, recovery: WhatIfCase['recovery']): string =>
  against !== null && breakdowns.length === 0 && recovery === 'wait' ? 'changed' : recovery;

function caseTable(result: WhatIfResult): string {
  const { clock, baseline, cases, nominal, replications } = result;
  const rows: CaseRow[] = [baseline, ...cases];
  const hasDueDates = baseline.lateJobs > 0 || cases.some(({ jobs }) => jobs.some(({ due }) => due !== null));
  const average = (value: number): string => value.toFixed(nominal ? 0 : 1);
  const compares = cases.length > 0;
  return tableOfColumns(rows, {
    '': ({ recovery }) => (recovery ? labelOf(result, recovery) : 'baseline'),
    makespan: ({ makespan }) => hours(makespan.mean),
    finish: nominal && clock.dated && (({ makespan }) => moment(clock, makespan.mean)),
    '90%': replications >= FEWEST_TO_PROMISE && (({ makespan }) => instantCell(clock, makespan.p90)),
    delay: compares && (({ delay }) => (delay ? signedHours(delay.mean) : '')),
    '95% interval':
      compares && replications > 1 && (({ delay }) => delay?.ci95.map(signedHours).join(' to ') ?? ''),
    'runs moved': compares && (({ moved }) => (moved === undefined ? '' : average(moved))),
    'late jobs': hasDueDates && (({ lateJobs }) => average(lateJobs)),
    lateness:
      (hasDueDates || rows.some(({ overdue }) => overdue.max > 0)) && (({ overdue }) => hours(overdue.mean)),
  });
}

const JOBS_SHOWN = 8;

/** Every job at risk under any policy, and then those that shift most. */
function jobTable(result: WhatIfResult): string {
  const { cases, nominal } = result;
  const affected = mostAffectedFirst(cases).filter(({ risk, shift }) => risk > 0 || shift > 0);
  if (affected.length === 0) return '';
  const shown = Math.max(JOBS_SHOWN, affected.filter(({ risk }) => risk > 0).length);
  const rows = affected
    .slice(0, shown)
    .map(({ effects }) => [effects[0].id, ...effects.map((effect) => effectText(effect, nominal))]);
  const more =
    affected.length > shown
      ? `\n… and ${affected.length - shown} more that are not at risk; --json has them all`
      : '';
  return table(['delay of job', ...cases.map(({ recovery }) => labelOf(result, recovery))], rows) + more;
}

function sweepTables(clock: Clock, { machines, times, recovery, for: length }: SweepResult): string[] {
  const columns = times.map((time) => dateOf(clock, time)?.slice('Mon '.length) ?? `@${Number(hours(time))}`);
  const free = machines.flatMap(({ id, freeOutages }) =>
    freeOutages ? [[id, ...freeOutages.map((free) => (free === null ? 'any' : roundedDown(free)))]] : [],
  );
  return [
    `The delay from an outage of ${hours(length)} h, by the time at which it begins, under ${recovery}:`,
    table(
      ['machine', 'mean', ...columns],
      machines.map(({ id, harm, delays }) => [id, ...[harm.mean, ...delays].map(hours)]),
    ),
    ...(free.length > 0
      ? ['The longest outage that does not delay the finish:', table(['machine', ...columns], free)]
      : []),
  ];
}

/** A promise of free hours must not be rounded up. */
const roundedDown = (value: number): string => hours(Math.floor(value * 10 + 1e-9) / 10);
