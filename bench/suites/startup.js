import { median, record, report, sized, withSpread } from '../measure.js';
import { CLI, runProgram } from '../process.js';

export const about = 'the whole process of piletwin simulate five-piles, against node -e 0';

export async function run() {
  const rounds = Array.from({ length: sized(21, 9) }, () =>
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
  record('times node -e 0', median(ratios));
  report('times node -e 0', withSpread(ratios), 'at most 4', median(ratios) <= 4);
}
