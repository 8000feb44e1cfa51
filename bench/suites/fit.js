import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import { BRIEF, median, record, report, sized, withSpread } from '../measure.js';
import { CLI, runNodeForMemory } from '../process.js';

export const about = 'fitting a CSV history, from the start of a process to its result';

const STEPS = ['splice', 'cut', 'roll', 'long-weld', 'circ-weld'];
const ROUNDS = sized(3, 1);

/** Runs of five products and five steps, one after another on each of 120 machines, dated to the second. */
function historyCsv(rows) {
  const random = seedrandom.tychei('history');
  const free = new Array(120).fill(Date.UTC(2020, 0));
  const date = (ms) => new Date(ms).toISOString().slice(0, 19).replace('T', ' ');
  const lines = ['Case ID,Product,Activity,Resource,Start,Complete'];
  for (let row = 0; row < rows; row++) {
    const [job, step] = [Math.floor(row / 5), row % 5];
    const machine = 24 * step + Math.floor(24 * random());
    const start = free[machine];
    free[machine] += (2 + step - Math.log(1 - random())) * 3_600_000;
    lines.push(
      `p${job},OWTSPP-${1 + (job % 5)},${STEPS[step]},m${machine + 1},${date(start)},${date(free[machine])}`,
    );
  }
  return `${lines.join('\n')}\n`;
}

function measure(folder, rows) {
  const file = join(folder, `${rows}.csv`);
  writeFileSync(file, historyCsv(rows));
  const rounds = Array.from({ length: ROUNDS }, () =>
    runNodeForMemory([CLI, 'fit', file, '--time-zone', 'Asia/Shanghai', '--json']),
  );
  const runs = JSON.parse(rounds[0].stdout).steps.reduce((sum, step) => sum + step.count, 0);
  if (runs !== rows) throw new Error(`fitted ${runs} of ${rows} rows`);
  return {
    seconds: rounds.map(({ seconds }) => seconds),
    megabytes: Math.max(...rounds.map(({ megabytes }) => megabytes)),
  };
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'piletwin-bench-'));
  try {
    const small = measure(folder, 100_000);
    report('100,000 rows, seconds', withSpread(small.seconds, 2), 'under 3', median(small.seconds) < 3);
    report('100,000 rows, peak MB', small.megabytes.toFixed(0), 'under 300', small.megabytes < 300);
    record('100,000 rows, seconds', median(small.seconds));
    record('100,000 rows, peak MB', small.megabytes);
    if (BRIEF) return;
    const large = measure(folder, 1_000_000);
    const ratio = median(large.seconds) / median(small.seconds);
    report('1,000,000 rows, seconds', withSpread(large.seconds, 2));
    report('1,000,000 rows, peak MB', large.megabytes.toFixed(0));
    report('ten times the rows, times as long', ratio.toFixed(1), 'at most 12', ratio <= 12);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
