import type { Command } from 'commander';
import { type WhatIfOptions, whatif } from '../api/whatif.js';
import { count, hours, percent, plural, signedHours } from '../report/format.js';
import { whatIfSentences } from '../report/whatif-sentences.js';
import type { SweepResult, WhatIfResult } from '../study/whatif/results.js';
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
import { show, table, withProgress } from './terminal.js';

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
    .option('--evaluations <n>', 'the budget for optimizing first, given no plan or rule', number)
    .option('--replan-evaluations <n>', 'the budget of replan at each breakdown', number)
    .option('--objectives <names>', 'what replan aims for (default: makespan)', commaList)
    .option('--timelines', "add each case's nominal schedule to the JSON");
  outputFlags(runFlags(command)).action(async (scenario: string, flags: Flags<WhatIfOptions>) => {
    const result = await withProgress((report) => {
      if (flags.plan === undefined && flags.rule === undefined) report('optimizing first');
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
  const { nominal, replications, sweep } = result;
  return [
    nominal ? 'One nominal run, in hours:' : `Over ${plural(replications, 'paired replication')}, in hours:`,
    caseTable(result),
    jobTable(result),
    ...(sweep ? sweepTables(sweep) : []),
    whatIfSentences(result).join('\n'),
  ];
}

function caseTable({ baseline, cases, nominal }: WhatIfResult): string {
  const hasDueDates = baseline.lateJobs > 0 || cases.some(({ jobs }) => jobs.some(({ due }) => due !== null));
  const average = (value: number): string => value.toFixed(nominal ? 0 : 1);
  const rows = [
    ['', 'makespan', '90%', 'delay', '95% interval', 'runs moved', 'late jobs'],
    [
      'baseline',
      hours(baseline.makespan.mean),
      hours(baseline.makespan.p90),
      '',
      '',
      '',
      average(baseline.lateJobs),
    ],
    ...cases.map(({ recovery, makespan, delay, moved, lateJobs }) => [
      recovery,
      hours(makespan.mean),
      hours(makespan.p90),
      signedHours(delay.mean),
      delay.ci95.map(signedHours).join(' to '),
      average(moved),
      average(lateJobs),
    ]),
  ];
  const compares = cases.length > 0;
  const shown = [true, true, !nominal, compares, compares && !nominal, compares, hasDueDates];
  const [header, ...body] = rows.map((row) => row.filter((_, column) => shown[column]));
  return table(header, body);
}

const JOBS_SHOWN = 8;

/** The jobs that become late, and then those that shift most. */
function jobTable({ cases, nominal }: WhatIfResult): string {
  if (cases.length === 0) return '';
  const affected = cases[0].jobs
    .map((_, job) => cases.map(({ jobs }) => jobs[job]))
    .map((effects) => ({
      effects,
      lateness: Math.max(...effects.map(({ becomesLate }) => becomesLate)),
      slip: Math.max(...effects.map(({ delay }) => Math.abs(delay ?? Number.MAX_VALUE))),
    }))
    .filter(({ lateness, slip }) => lateness > 0 || slip > 0)
    .sort((a, b) => b.lateness - a.lateness || b.slip - a.slip);
  if (affected.length === 0) return '';
  const rows = affected.slice(0, JOBS_SHOWN).map(({ effects }) => [
    effects[0].id,
    ...effects.map(({ delay, completion, late }) => {
      const slip = delay === null ? `new, ends at ${hours(completion)}` : signedHours(delay);
      return late === 0 ? slip : `${slip}, ${nominal ? '' : `${percent(late)} `}late`;
    }),
  ]);
  const more =
    affected.length > JOBS_SHOWN ? `\n… and ${affected.length - JOBS_SHOWN} more; --json has them all` : '';
  return table(['delay of job', ...cases.map(({ recovery }) => recovery)], rows) + more;
}

function sweepTables({ machines, times, recovery, for: length }: SweepResult): string[] {
  const columns = times.map((time) => `@${Number(hours(time))}`);
  const free = machines.flatMap(({ id, freeOutages }) =>
    freeOutages ? [[id, ...freeOutages.map((free) => (free === null ? 'any' : roundedDown(free)))]] : [],
  );
  return [
    `The delay from an outage of ${hours(length)} h, by the hour at which it begins, under ${recovery}:`,
    table(
      ['machine', 'mean', ...columns],
      machines.map(({ id, harm, delays }) => [id, ...[harm.mean, ...delays].map(hours)]),
    ),
    ...(free.length > 0
      ? ['The longest outage that costs nothing:', table(['machine', ...columns], free)]
      : []),
  ];
}

/** A promise of free hours must not be rounded up. */
const roundedDown = (value: number): string => hours(Math.floor(value * 10 + 1e-9) / 10);
