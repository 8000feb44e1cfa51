import type { Command } from 'commander';
import { type SimulateOptions, simulate } from '../api/simulate.js';
import { count, hours, percent, plural } from '../report/format.js';
import type { SimulateResult } from '../study/simulate.js';
import { dispatchFlags, type Flags, outputFlags, seedFlag, shopFlags } from './flags.js';
import { show, table } from './terminal.js';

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
  objectives,
  operations,
  machines,
  jobs,
  workInProgress,
  consumables,
}: SimulateResult): string[] {
  const hasDueDates = jobs.some((job) => job.due !== null);
  return [
    `Makespan ${hours(objectives.makespan)} h, total load ${hours(objectives.totalLoad)} h, ` +
      `total completion ${hours(objectives.totalCompletion)} h, over ${plural(operations.length, 'run')}.`,
    table(
      ['machine', 'working', 'setup', 'idle', 'down', 'off', 'availability', 'utilization'],
      machines.map((machine) => [
        machine.id,
        ...[machine.working, machine.setup, machine.idle, machine.down, machine.off].map(hours),
        ...[machine.availability, machine.utilization].map(percent),
      ]),
    ),
    table(
      ['job', 'start', 'completion', 'waiting', ...(hasDueDates ? ['due', 'tardiness'] : [])],
      jobs.map(({ id, start, completion, waiting, due, tardiness }) => [
        id,
        ...[start, completion, waiting].map(hours),
        ...(hasDueDates ? (due === null ? ['-', '-'] : [due, tardiness].map(hours)) : []),
      ]),
    ),
    [
      `Work in progress: ${workInProgress.mean.toFixed(1)} jobs on average, ${workInProgress.peak} at most.`,
      ...Object.entries(consumables).map(([name, amount]) => `Used: ${count(amount)} ${name}.`),
    ].join('\n'),
  ];
}
