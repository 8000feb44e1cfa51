import type { Command } from 'commander';
import { type FitOptions, type FitResult, fit } from '../api/fit.js';
import { count, plural } from '../report/format.js';
import type { DistributionSpec } from '../shop/format/scenario.js';
import { listOf } from '../shop/input/suggest.js';
import { type SampleFit, SMALLEST_SAMPLE } from '../study/fit/sample.js';
import { jsonFlag } from './flags.js';
import { readFlags } from './read-flags.js';
import { show, table } from './terminal.js';

export function define(command: Command): void {
  command
    .description('fit distributions to recorded runs and breakdowns')
    .argument('<history...>', "CSV files, workbooks, files of events, or a live twin's data folder")
    .option('--scenario <scenario>', "gives the shifts, and the times to which each step's slack is fitted")
    .option('--out <file>', 'write the calibrated scenario as .yaml or .json')
    .option('--time-zone <zone>', "of the history's dates (default: the scenario's, or UTC)");
  jsonFlag(readFlags(command)).action(
    async (history: string[], flags: Omit<FitOptions, 'history'> & { json?: boolean }) => {
      show(await fit({ ...flags, history }), flags, (result) => describe(result, flags.out));
    },
  );
}

type Line = readonly [names: readonly string[], fit: SampleFit];

function describe({ steps, slack, failures, skipped }: FitResult, out: string | undefined): string[] {
  const stops = failures.flatMap(({ machines, clock, between, repair }): Line[] => [
    ...(between ? [[[listOf(machines), `between (${clock})`], between] as const] : []),
    [[listOf(machines), 'repair'], repair],
  ]);
  const stepLines = steps.map((step): Line => [[step.product ?? '-', step.step, step.machine], step]);
  const slackLines = slack.map((step): Line => [[step.product, step.step], step]);
  const total = (fits: readonly SampleFit[]): number => fits.reduce((sum, fit) => sum + fit.count, 0);
  const small = [...stepLines, ...slackLines, ...stops].filter(([, fit]) => fit.tooSmall).length;
  const calibrated = slack.filter((fit) => !fit.tooSmall).length;
  return [
    `${plural(total(steps), 'run')} and ${plural(total(failures.map(({ repair }) => repair)), 'breakdown')}. Times are hours.`,
    fitTable('Working time', ['product', 'step', 'machine'], stepLines),
    fitTable("Slack, beyond the scenario's time", ['product', 'step'], slackLines),
    fitTable('Breakdowns', ['machines', 'time'], stops),
    small > 0
      ? `Too small to choose a distribution by: ${plural(small, 'sample')} of fewer than ${SMALLEST_SAMPLE} values.`
      : '',
    skipped.length > 0
      ? `Left out ${plural(skipped.length, 'row')}:\n${table(
          ['place', 'reason'],
          skipped.map(({ place, reason }) => [place, reason]),
          2,
        )}`
      : '',
    out === undefined ? '' : `Wrote ${out}, with the fitted slack of ${plural(calibrated, 'step')}.`,
  ];
}

function fitTable(title: string, names: readonly string[], lines: readonly Line[]): string {
  if (lines.length === 0) return '';
  const rows = lines.map(([cells, fit]) => [
    ...cells,
    fit.tooSmall ? 'sample too small' : distributionText(fit.distribution),
    count(fit.count),
    ...[fit.mean, fit.sd].map(figure),
    fit.goodness?.p.toFixed(2) ?? '-',
  ]);
  return `${title}\n${table([...names, 'distribution', 'count', 'mean', 'sd', 'fit (p)'], rows, names.length + 1)}`;
}

const figure = (hours: number): string => hours.toFixed(Math.abs(hours) < 0.1 && hours !== 0 ? 3 : 2);

function distributionText(spec: DistributionSpec): string {
  if (typeof spec !== 'object') return `always ${figure(Number(spec))}`;
  if (spec.empirical) return 'empirical';
  const [[kind, parameters]] = Object.entries(spec);
  return [
    kind,
    ...(typeof parameters === 'object' ? Object.values(parameters) : [parameters]).map(Number).map(figure),
  ].join(' ');
}
