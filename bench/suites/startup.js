import { median, report, withSpread } from '../measure.js';
import { CLI, runProgram } from '../process.js';

export const about = 'the whole process of piletwin simulate five-piles, against node -e 0';

export async function run() {
  const rounds = Array.from({ length: 21 }, () =>
    [
      [CLI, 'simulate', 'five-piles'],
      ['-e', '0'],
    ].map((args) => runProgram(process.execPath, args).seconds),
  );
  const ratios = rounds.map(([ours, bare]) => ours / bare);
  report(
    'milliseconds',
    withSpread(
      rounds.map(([ours]) => ours * 1000),
      0,
    ),
  );
  report('times node -e 0', withSpread(ratios), 'at most 4', median(ratios) <= 4);
}
