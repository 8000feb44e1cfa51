import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { mean, record, report } from '../measure.js';
import { compare, isWanted, METHODS, SECONDS, SEEDS, searches } from '../searches.js';

export const about = `makespans of public flexible job shops: ${SECONDS} s each on two threads, means over ${SEEDS.length} seed(s)`;

const FAMILIES = [
  { name: 'Brandimarte mk01 to mk10', files: /mk(0\d|10)\./, gap: 0.7 },
  { name: 'mk11 to mk15 and Hurink rdata', files: /mk1[1-5]\.|rdata/, gap: 1.5 },
  { name: 'Kacem 1 to 4', files: /kacem/, gap: 0 },
];

export async function run({ data }) {
  if (!data) return report('skipped', 'give --data FOLDER, which holds fjsp/bounds.csv');
  const folder = basename(data) === 'fjsp' ? data : join(data, 'fjsp');
  const rows = readFileSync(join(folder, 'bounds.csv'), 'utf8').trim().split(/\r?\n/).slice(1);
  const instances = rows.map((row) => row.split(',')).filter(([file]) => isWanted(file));
  const gapsByFile = new Map();
  for (const [file, , best] of instances) {
    const byMethod = await searches({ scenario: join(folder, file), objectives: ['makespan'] });
    const makespans = byMethod.map((results) => mean(results.map(({ objectives }) => objectives.makespan)));
    gapsByFile.set(
      file,
      makespans.map((makespan) => 100 * (makespan / best - 1)),
    );
    compare(`${file}, best known ${best}`, makespans, (makespan) => makespan.toFixed(1));
  }
  for (const { name, files, gap } of FAMILIES) {
    const gaps = [...gapsByFile].filter(([file]) => files.test(file)).map(([, byMethod]) => byMethod);
    if (gaps.length === 0) continue;
    record(`${name}: % of the best known`, 100 + mean(gaps.map(([gap]) => gap)));
    compare(
      `${name}: mean gap of ${gaps.length}`,
      METHODS.map((_, method) => mean(gaps.map((byMethod) => byMethod[method]))),
      (meanGap) => `${meanGap.toFixed(2)}%`,
      gap > 0 ? `at most ${gap}%` : 'the optimum on each',
      (meanGap) => meanGap <= gap,
    );
  }
}
