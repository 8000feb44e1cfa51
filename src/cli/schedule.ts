import type { Command } from 'commander';
import { type ScheduleOptions, schedule } from '../api/schedule.js';
import { percent, plural } from '../report/format.js';
import { comparisonRows, scheduleSentences } from '../report/schedule-sentences.js';
import type { ScheduleResult } from '../study/schedule/result.js';
import { commaList, type Flags, number, outputFlags, runFlags, shopFlags } from './flags.js';
import { show, table, withProgress } from './terminal.js';
import { jobTable } from './validate.js';

export function define(command: Command): void {
  command.description('make the plan to hand to the floor, and hold it against the dispatch rules');
  shopFlags(command)
    .option('--seconds <s>', 'how long to take (default: sized to the shop, at most 10)', number)
    .option('--evaluations <n>', 'a budget that gives the same result on every computer', number)
    .option(
      '--objectives <names>',
      'what counts once promises are kept (default: makespan,totalCompletion)',
      commaList,
    )
    .option('--replications <n>', 'fresh replications for the figures (default: up to 1000)', number)
    .option('--plan <file>', 'the plan in force, or its pinned runs alone')
    .option('--freeze <hours>', 'leave the next hours of that plan as they are')
    .option('--out <file>', 'write the plan: .json, .csv or .xlsx');
  outputFlags(runFlags(command)).action(async (scenario: string, flags: Flags<ScheduleOptions>) => {
    const stop = new AbortController();
    // The first Ctrl-C ends the search and keeps its best plan. A second ends the program as usual.
    process.once('SIGINT', () => stop.abort());
    const result = await withProgress((report) =>
      schedule({
        ...flags,
        scenario,
        signal: stop.signal,
        onProgress: ({ share }) => report(`${percent(share)} searched`),
      }),
    );
    show(result, flags, describe);
  });
}

function describe(result: ScheduleResult): string[] {
  const { risk, stopped } = result;
  const [header, ...rows] = comparisonRows(result);
  return [
    stopped === 'aborted' ? 'The search was stopped early.' : '',
    scheduleSentences(result).join('\n'),
    `Over ${plural(risk.replications, 'replication')} that the search never saw:\n${table(header, rows)}`,
    jobTable(risk),
  ];
}
