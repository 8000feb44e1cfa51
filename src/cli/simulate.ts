import type { Command } from 'commander';
import { type SimulateOptions, simulate } from '../api/simulate.js';
import { count, hours, percent, plural } from '../report/format.js';
import { dateOf, instantCell } from '../report/moments.js';
import { lateJobsSentence } from '../report/risk-sentences.js';
import type { SimulateResult } from '../study/simulate.js';
import { dispatchFlags, type Flags, outputFlags, seedFlag, shopFlags } from './flags.js';
import { show, table, tableOfColumns } from './terminal.js';

export function define(command: Command): void {
  command.description('run the shop once, by a plan or a rule (default: fifo)');
  seedFlag(dispatchFlags(shopFlags(command)))
    .option('--nominal', 'ignore slack, rework and failures')
    .option('--out <file>', 'write the schedule as a plan: .json, .csv or .xlsx')
    .option('--events <file>', 'write the events as JSON Lines');
  outputFlags(command).action(async (scenario: string, flags: Flags<SimulateOptions>) => {
    show(await simulate({ ...flags, scenario }), flags, describe);
  });
}

function describe({
  clock,
  objectives,
  operations,
  machines,
  spaces,
  crews,
  jobs,
  workInProgress,
  consumables,
}: SimulateResult): string[] {
  const hasDueDates = jobs.some((job) => job.due !== null);
  const date = dateOf(clock, objectives.makespan);
  return [
    lateJobsSentence(jobs),
    `Makespan ${hours(objectives.makespan)} h${date ? ` (${date})` : ''}, total load ${hours(objectives.totalLoad)} h, ` +
      `total completion ${hours(objectives.totalCompletion)} h, over ${plural(operations.length, 'run')}.`,
    table(
      ['machine', 'working', 'setup', 'idle', 'down', 'off', 'availability', 'utilization'],
      machines.map((machine) => [
        machine.id,
        ...[machine.working, machine.setup, machine.idle, machine.down, machine.off].map(hours),
        ...[machine.availability, machine.utilization].map(percent),
      ]),
    ),
    describeSpaces(spaces),
    describeCrews(crews),
    tableOfColumns(
      jobs.toSorted((a, b) => b.tardiness - a.tardiness),
      {
        job: ({ id }) => id,
        start: ({ start }) => instantCell(clock, start),
        completion: ({ completion }) => instantCell(clock, completion),
        waiting: ({ waiting }) => hours(waiting),
        due: hasDueDates && (({ due }) => (due === null ? '-' : instantCell(clock, due))),
        tardiness: hasDueDates && (({ due, tardiness }) => (due === null ? '-' : hours(tardiness))),
      },
    ),
    [
      ...(objectives.weightedTardiness === objectives.totalTardiness
        ? []
        : [
            `Tardiness: ${hours(objectives.totalTardiness)} h, or ${hours(objectives.weightedTardiness)} h weighted by priority.`,
          ]),
      `Work in progress: ${workInProgress.mean.toFixed(1)} jobs on average, ${workInProgress.peak} at most.`,
      ...Object.entries(consumables).map(([name, amount]) => `Used: ${count(amount)} ${name}.`),
    ].join('\n'),
  ];
}

function describeSpaces(spaces: SimulateResult['spaces']): string {
  const rows = spaces.map(({ id, size, mean, peak, full }) => [
    id,
    String(size),
    mean.toFixed(1),
    String(peak),
    hours(full),
  ]);
  return rows.length > 0 ? table(['space', 'places', 'mean taken', 'most taken', 'full (h)'], rows) : '';
}

function describeCrews(crews: SimulateResult['crews']): string {
  const rows = crews.map(({ id, size, peak, working, onDuty, utilization }) => [
    id,
    String(size),
    String(peak),
    hours(working),
    hours(onDuty),
    percent(utilization),
  ]);
  return rows.length > 0
    ? table(['crew', 'members', 'most at work', 'working', 'on duty', 'utilization'], rows)
    : '';
}
