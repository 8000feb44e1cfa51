import type { Command } from 'commander';
import { type CheckOptions, type CheckResult, check } from '../api/check.js';
import { hours, plural } from '../report/format.js';
import { describeProblem, InputError } from '../shop/input/errors.js';
import { type Flags, jsonFlag, shopFlags } from './flags.js';
import { say, show, table } from './terminal.js';

export function define(command: Command): void {
  command.description("check a scenario, and a plan's times against every constraint");
  shopFlags(command).option('--plan <file>', 'the plan to check');
  jsonFlag(command).action(async (scenario: string, flags: Flags<CheckOptions>) => {
    const result = await check({ ...flags, scenario });
    if (result.valid || flags.json)
      show(result, flags, () => [describeWarnings(result), ...describe(result)]);
    else if (result.warnings.length > 0) say(describeWarnings(result));
    if (result.valid) return;
    throw new InputError(result.breaches.map(({ message }) => ({ place: String(flags.plan), message })));
  });
}

const WARNINGS_SHOWN = 30;

function describeWarnings({ warnings }: CheckResult): string {
  const lines = warnings.slice(0, WARNINGS_SHOWN).map((warning) => `warning: ${describeProblem(warning)}`);
  if (warnings.length > WARNINGS_SHOWN)
    lines.push(`… and ${warnings.length - WARNINGS_SHOWN} more; --json has them all`);
  return lines.join('\n');
}

function describe({ scenario, makespan, violations }: CheckResult): string[] {
  const { name, machines, products, orders, jobs, runs } = scenario;
  const sizes = Object.entries({ machine: machines, product: products, order: orders, job: jobs, run: runs });
  const summary = `${name} is a valid scenario: ${sizes.map(([noun, size]) => plural(size, noun)).join(', ')}.`;
  if (makespan === null) return [summary];
  const verdict = `The plan is valid: it can be carried out as written, and ends at ${hours(makespan)} h.`;
  if (violations.length === 0) return [summary, verdict];
  const rows = violations.map(({ job, constraint, by }) => [job, constraint, hours(by)]);
  return [summary, `${verdict} It misses these targets:`, table(['job', 'misses', 'by (h)'], rows, 2)];
}
