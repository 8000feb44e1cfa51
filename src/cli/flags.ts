import { type Command, InvalidArgumentError } from 'commander';
import { RULE_NAMES } from '../sim/policies/dispatch-rules.js';
import { readFlags } from './read-flags.js';

/** A command's flags as commander parses them: the library's options, less the scenario. */
export type Flags<Options> = Omit<Options, 'scenario'> & { json?: boolean };

export function number(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text))) throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

export const commaList = (text: string): string[] => text.split(',').map((item) => item.trim());

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function shopFlags(command: Command): Command {
  command
    .argument(
      '<scenario>',
      'a YAML, JSON or XLSX file, a benchmark instance, or a bundled scenario such as five-piles',
    )
    .option('--from <file>', 'events that have already happened, to start from');
  return readFlags(command);
}

export function dispatchFlags(command: Command): Command {
  return command
    .option('--plan <file>', 'the plan to follow')
    .option('--rule <name>', `dispatch without a plan: ${RULE_NAMES.join(', ')}`)
    .option('--hold', 'start no run before its planned start');
}

export const seedFlag = (command: Command): Command =>
  command.option('--seed <n>', 'the random seed (default: 1)', number);

export function runFlags(command: Command): Command {
  return seedFlag(command)
    .option('--threads <n>', 'worker threads (default: all cores)', number)
    .option('--redis <url>', 'spread the work over the piletwin workers on this Redis');
}

export const replicationsFlag = (command: Command): Command =>
  command.option('--replications <n>', 'how many simulations to run (default: 1000)', number);

export const jsonFlag = (command: Command): Command => command.option('--json', 'print the result as JSON');

export const outputFlags = (command: Command): Command =>
  jsonFlag(command).option('--report <file.html>', 'write a self-contained report');
