import type { Command } from 'commander';
import { type OptimizeResult, optimize } from '../api/optimize.js';
import { schedule } from '../api/schedule.js';
import { serve } from '../api/serve.js';
import { validate } from '../api/validate.js';
import { whatif } from '../api/whatif.js';
import { hours, percent, plural } from '../report/format.js';
import { duration } from '../report/moments.js';
import { promiseSentences } from '../report/risk-sentences.js';
import { besideBestRule, scheduleSentences } from '../report/schedule-sentences.js';
import { whatIfSentences } from '../report/whatif-sentences.js';
import { number } from './flags.js';
import { untilStopped } from './serve.js';
import { printable, say, table } from './terminal.js';

const scenario = 'five-piles';
const baseline = 'five-piles-empirical';
const breakdown = { machine: 'm8', at: 10, for: 8 };
/** The page shows the same piles reel by reel, with a plan from a search short enough to wait for. */
const plant = { scenario: 'working-plant', evaluations: 40_000, replications: 100 };

export function define(command: Command): void {
  command
    .description("tell the story of the paper's five piles, and serve the twin of a working plant")
    .option('--port <n>', 'the port to listen on; 0 is any free one (default: 8080)', number)
    .action(({ port }: { port?: number }) => demo(port));
}

async function demo(port: number | undefined): Promise<void> {
  const best = await optimize({ scenario, baseline });
  section('The best plan on paper for five steel pipe piles on twelve machines', comparison(best));
  const onPaper = await validate({ scenario, plan: best.plan, threads: 1 });
  section('What slack does to it', promiseSentences(onPaper).join('\n'));

  const holding = await schedule({ scenario, evaluations: 50_000, threads: 1 });
  const sooner = duration(onPaper.makespan.p90 - holding.risk.makespan.p90);
  section(
    'The plan that holds',
    [`Planning under slack brings the promise forward by ${sooner}.`, ...scheduleSentences(holding)].join(
      '\n',
    ),
  );
  const study = await whatif({
    scenario,
    plan: holding.plan,
    down: breakdown,
    replications: 200,
    threads: 1,
  });
  section(
    `What if roller ${breakdown.machine} goes down at hour ${breakdown.at} for ${breakdown.for} hours?`,
    whatIfSentences(study).join('\n'),
  );

  const working = await schedule(plant);
  section(
    'The same piles reel by reel, with shifts, failures and due dates',
    [...promiseSentences(working.risk), besideBestRule(working)].join('\n'),
  );
  const log = (message: string): void => console.error(printable(message));
  const twin = await serve({ scenario: plant.scenario, plan: working.plan, port, speed: 4, loop: true, log });
  const stopped = untilStopped(twin);
  say(`The twin of that plant is at ${twin.url}\nOpen it in a browser. Ctrl-C stops it.`);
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
