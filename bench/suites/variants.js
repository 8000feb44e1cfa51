import { mean, record, report } from '../measure.js';
import { isWanted, meanFound, SECONDS, SEEDS } from '../searches.js';
import { SHOPS, variantsIn } from '../variants.js';

export const about = `public job shops with assembly, operators, blocking and due dates: ${SECONDS} s each on two threads, means over ${SEEDS.length} seed(s)`;

/** The most that each variant's mean gap to the optimum may be, in percent. */
const TARGETS = { assembly: 0.5, operators: 1.5, blocking: 2, tardiness: 3 };

export async function run({ data }) {
  if (!data) return report('skipped', 'give --data FOLDER, which holds variants.csv');
  for (const [variant, target] of Object.entries(TARGETS)) {
    const objective = variant === 'tardiness' ? 'weightedTardiness' : 'makespan';
    const gaps = [];
    for (const row of variantsIn(data).filter((row) => row.variant === variant && isWanted(row.name))) {
      const found = await meanFound(SHOPS[variant](row), objective);
      gaps.push(100 * (found / row.optimum - 1));
      report(`${row.name}, optimum ${row.optimum}`, found.toFixed(1));
    }
    if (gaps.length === 0) continue;
    record(`${variant}, percent of the optimum`, 100 + mean(gaps));
    report(
      `${variant}: mean gap of ${gaps.length}`,
      `${mean(gaps).toFixed(2)}%`,
      `at most ${target}%`,
      mean(gaps) <= target,
    );
  }
}
