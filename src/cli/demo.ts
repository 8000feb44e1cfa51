import type { Command } from 'commander';
import { type OptimizeResult, optimize } from '../api/optimize.js';
import { serve } from '../api/serve.js';
import { validate } from '../api/validate.js';
import { whatif } from '../api/whatif.js';
import { hours, percent, plural } from '../report/format.js';
import { promiseSentences } from '../report/risk-sentences.js';
import { whatIfSentences } from '../report/whatif-sentences.js';
import { number } from './flags.js';
import { untilStopped } from './serve.js';
import { printable, say, table } from './terminal.js';

const scenario = 'five-piles';
const baseline = 'five-piles-empirical';
const breakdown = { machine: 'm8', at: 10, for: 8 };

export function define(command: Command): void {
  command
    .description('plan five piles, test the plan under slack and a breakdown, and serve the twin')
    .option('--port <n>', 'the port to listen on; 0 is any free one (default: 8080)', number)
    .action(({ port }: { port?: number }) => demo(port));
}

async function demo(port: number | undefined): Promise<void> {
  const best = await optimize({ scenario, baseline });
  const { plan } = best;
  section('The best plan for five steel pipe piles on twelve machines', comparison(best));
  section(
    'Will it hold under slack?',
    promiseSentences(await validate({ scenario, plan, threads: 1 })).join('\n'),
  );
  section(
    `What if roller ${breakdown.machine} goes down at hour ${breakdown.at} for ${breakdown.for} hours?`,
    whatIfSentences(await whatif({ scenario, plan, down: breakdown, replications: 200 })).join('\n'),
  );

  const log = (message: string): void => console.error(printable(message));
  const twin = await serve({ scenario, plan, baseline, port, loop: true, log });
  const stopped = untilStopped(twin);
  say(`The twin is at ${twin.url}\nOpen it in a browser. Ctrl-C stops it.`);
  await stopped;
}

const section = (title: string, body: string): void => say(`${title}\n${body.replace(/^(?=.)/gm, '  ')}\n`);

function comparison({ objectives, baseline: { objectives: empirical }, front }: OptimizeResult): string {
  const names = ['makespan', 'totalLoad', 'totalCompletion'] as const;
  const figures = table(
    ['hours', 'makespan', 'total load', 'total completion'],
    [
      ['optimized plan', ...names.map((name) => hours(objectives[name]))],
      ['empirical reconstruction', ...names.map((name) => hours(empirical[name]))],
    ],
  );
  const gain = percent(1 - objectives.makespan / empirical.makespan);
  return `${figures}\nIt ends ${gain} sooner, and ranks first of ${plural(front.length, 'plan')} on the Pareto front.`;
}
