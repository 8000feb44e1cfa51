import { type Command, InvalidArgumentError } from 'commander';
import { type OptimizeOptions, optimizeAndKeep } from '../api/optimize.js';
import { count, hours, percent, plural } from '../report/format.js';
import { dateOf } from '../report/moments.js';
import { robustPromise } from '../report/risk-sentences.js';
import { besideBestRule, comparisonRows } from '../report/schedule-sentences.js';
import type { ObjectiveName } from '../shop/objectives.js';
import type { OptimizeProgress, OptimizeResult } from '../study/optimize/result.js';
import type { RuleComparison } from '../study/schedule/result.js';
import { glanceAtRules } from '../study/schedule/rules.js';
import { commaList, type Flags, number, outputFlags, runFlags, shopFlags } from './flags.js';
import { show, table, withProgress } from './terminal.js';

export function define(command: Command): void {
  command.description('search for the best plans, and choose one');
  shopFlags(command)
    .option('--seconds <s>', 'how long to search (default: sized to the shop, at most 10)', number)
    .option('--evaluations <n>', 'a budget that gives the same result on every computer', number)
    .option(
      '--objectives <names>',
      'any of makespan, totalLoad, totalCompletion, totalTardiness, weightedTardiness, maxLoad (default: the first three)',
      commaList,
    )
    .option(
      '--weights <list>',
      'how to rank the front (default: makespan=0.3,totalLoad=0.2,totalCompletion=0.5)',
      weightList,
    )
    .option('--ratings <file>', 'derive the weights from hesitant ratings')
    .option('--robust', 'plan for the 90th percentile under slack, rework and failures')
    .option('--replications <n>', "fresh replications for a robust plan's figures (default: 1000)", number)
    .option('--method <name>', "hybrid, or the paper's plain annealing (default: hybrid)")
    .option('--plan <file>', 'the plan in force: on a tie, move as few of its runs as possible')
    .option('--freeze <hours>', 'leave the next hours of that plan as they are')
    .option('--baseline <file>', 'a plan to compare with, or a scenario whose fifo schedule is one')
    .option('--out <file>', 'write the chosen plan: .json, .csv or .xlsx')
    .option('--out-front <folder>', 'write every plan of the front, best first');
  outputFlags(runFlags(command)).action(async (scenario: string, flags: Flags<OptimizeOptions>) => {
    const stop = new AbortController();
    // The first Ctrl-C ends the search and keeps its best plan. A second ends the program as usual.
    process.once('SIGINT', () => stop.abort());
    const { result, experiment } = await withProgress((report) =>
      optimizeAndKeep({
        ...flags,
        scenario,
        signal: stop.signal,
        onProgress: (progress) => report(progressLine(progress)),
      }),
    );
    const onTheFloor = flags.json ? undefined : await glanceAtRules(experiment, result.seed);
    show(result, flags, () => [...describe(result), onTheFloor ? describeFloor(onTheFloor) : '']);
  });
}

function weightList(text: string): Record<string, number> {
  return Object.fromEntries(
    commaList(text).map((item) => {
      const [, name, weight] = /^(.+?)\s*=(.*)$/.exec(item) ?? [];
      if (name === undefined)
        throw new InvalidArgumentError('Expected a list such as makespan=0.7,totalLoad=0.3.');
      return [name, number(weight)];
    }),
  );
}

const LABELS: Record<ObjectiveName, string> = {
  makespan: 'makespan',
  totalLoad: 'total load',
  totalCompletion: 'total completion',
  totalTardiness: 'total tardiness',
  maxLoad: 'greatest load',
  weightedTardiness: 'weighted tardiness',
};
const PHASE_LABELS = { nominal: 'best', expected: 'with mean times', sampled: 'under slack' };
const PLANS_SHOWN = 10;

const gapText = (gap: number): string => `${(100 * gap).toFixed(gap < 0.001 && gap > 0 ? 2 : 1)}%`;

function progressLine({ share, phase, best, gap }: OptimizeProgress): string {
  const [[name, value]] = Object.entries(best) as [ObjectiveName, number][];
  const figure =
    best.makespan === undefined ? `${LABELS[name]} ${hours(value)}` : `makespan ${hours(best.makespan)}`;
  return `${percent(share)}  ${PHASE_LABELS[phase]}: ${figure} h${gap === null ? '' : `, ${gapText(gap)} above the bound`}`;
}

function describe(result: OptimizeResult): string[] {
  const { objectives, baseline, optimized, violations, moved } = result;
  const names = [...new Set<ObjectiveName>(['makespan', 'totalLoad', 'totalCompletion', ...optimized])];
  const change = (name: ObjectiveName): string => {
    const share = objectives[name] / baseline.objectives[name] - 1;
    return Number.isFinite(share) ? `${share > 0 ? '+' : ''}${(100 * share).toFixed(1)}%` : '-';
  };
  return [
    [verdict(result), moved === null ? '' : `It moves ${plural(moved, 'run')} of the standing plan.`]
      .filter(Boolean)
      .join('\n'),
    table(
      ['hours', ...names.map((name) => LABELS[name])],
      [
        ['chosen plan', ...names.map((name) => hours(objectives[name]))],
        [baseline.name, ...names.map((name) => hours(baseline.objectives[name]))],
        ['change', ...names.map(change)],
      ],
    ),
    ...describeRobust(result),
    ...describeFront(result),
    violations.length > 0
      ? `The plan misses ${plural(violations.length, 'limit')}:\n${table(
          ['job', 'limit', 'by hours'],
          violations.map(({ job, constraint, by, step }) => [
            job,
            step ? `${step} ${constraint}` : constraint,
            hours(by),
          ]),
          2,
        )}`
      : '',
  ];
}

function verdict({
  clock,
  objectives: { makespan },
  lowerBound,
  stopped,
  evaluations,
  robust,
  violations,
}: OptimizeResult): string {
  const effort = `${stopped === 'aborted' ? 'Stopped early, after' : 'Searched'} ${plural(evaluations, 'evaluation')}.`;
  if (robust) return `${robustPromise(clock, robust)} ${effort}`;
  const date = dateOf(clock, makespan);
  const quality =
    makespan <= lowerBound
      ? violations.length === 0
        ? ', which is optimal'
        : '; no plan can take less'
      : `; no plan can take less than ${hours(lowerBound)} h${lowerBound > 0 ? ` (gap ${gapText(makespan / lowerBound - 1)})` : ''}`;
  return `The chosen plan takes ${hours(makespan)} h${date ? ` (until ${date})` : ''}${quality}. ${effort}`;
}

function describeRobust({ robust }: OptimizeResult): string[] {
  if (!robust) return [];
  const rows = Object.entries({ 'robust plan': robust.plan, 'nominal optimum': robust.nominal }).map(
    ([name, { objectives, makespan, totalLoad, totalCompletion }]) => [
      name,
      ...[objectives.makespan, makespan.p50, makespan.p90, totalLoad.mean, totalCompletion].map(hours),
    ],
  );
  const header = ['hours', 'on paper', 'median', '90%', 'mean load', 'mean completion'];
  return [
    `Over ${count(robust.replications)} replications that the search never saw:\n${table(header, rows)}`,
  ];
}

function describeFront({ front, optimized, weights, weightRanges, robust }: OptimizeResult): string[] {
  if (front.length < 2) return [];
  const plans = front
    .slice(0, PLANS_SHOWN)
    .map(({ scores, closeness }, rank) => [
      String(rank + 1),
      ...optimized.map((name) => hours(scores[name] ?? 0)),
      closeness.toFixed(3),
    ]);
  const ranges = optimized.map((name) => [
    LABELS[name],
    (weights[name] ?? 0).toFixed(2),
    weightRanges[name]?.map((weight) => weight.toFixed(2)).join(' to ') ?? '',
  ]);
  const shown = front.length > PLANS_SHOWN ? `, of which the best ${PLANS_SHOWN}` : '';
  return [
    `The front has ${plural(front.length, 'plan')}${shown}${robust ? ", in the search's own replications" : ''}:\n` +
      table(['rank', ...optimized.map((name) => LABELS[name]), 'closeness'], plans),
    table(['objective', 'weight', 'the choice holds from'], ranges),
  ];
}

function describeFloor(comparison: RuleComparison): string {
  const [header, ...rows] = comparisonRows(comparison);
  return [
    `Under slack and failures, over ${plural(comparison.risk.replications, 'replication')}:`,
    table(header, rows.slice(0, 2)),
    besideBestRule(comparison),
    '`piletwin schedule` searches under slack and failures for the plan to hand to the floor.',
  ].join('\n');
}
