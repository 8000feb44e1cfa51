import { mean, report } from '../measure.js';
import { isWanted, meanFound, SECONDS, SEEDS } from '../searches.js';
import { jobShop, onOneShift, variantsIn, withEverything, workingHours } from '../variants.js';

export const about = `classic job shops with shifts, outages and setups: ${SECONDS} s each on two threads, means over ${SEEDS.length} seed(s)`;
export const comparesBuilds = true;

export async function run({ data, other }) {
  if (!data) return report('skipped', 'give --data FOLDER, which holds variants.csv');
  const rowsFor = (part) =>
    variantsIn(data).filter(({ variant, name }) => variant === 'plain' && isWanted(`${part} ${name}`));
  await oneShift(rowsFor('shift'));
  await everything(rowsFor('staggered'), other);
}

async function oneShift(rows) {
  const losses = [];
  for (const { name, file, optimum } of rows) {
    const gapOf = (hours) => 100 * (hours / optimum - 1);
    const without = gapOf(await meanFound(jobShop(file), 'makespan'));
    const within = gapOf(await meanFound(onOneShift(file), 'makespan', { measure: workingHours }));
    losses.push(within - without);
    report(`${name}: gap with no shift, and on one`, `${without.toFixed(2)}%, ${within.toFixed(2)}%`);
  }
  if (rows.length === 0) return;
  report(
    'a 16-hour shift adds to the mean gap',
    `${mean(losses).toFixed(2)} points`,
    'at most 0.5',
    mean(losses) <= 0.5,
  );
}

async function everything(rows, other) {
  const gains = [];
  for (const { name, file } of rows) {
    const scenario = withEverything(file);
    const own = await meanFound(scenario, 'makespan');
    const theirs = other && (await meanFound(scenario, 'makespan', { search: other.library.optimize }));
    if (other) gains.push(100 * (1 - own / theirs));
    report(
      `${name}: staggered shifts, outages, setups`,
      `${own.toFixed(0)} h${other ? ` (${theirs.toFixed(0)} h)` : ''}`,
    );
  }
  if (gains.length === 0) return;
  report(
    `shorter than with ${other.name}, on average`,
    `${mean(gains).toFixed(1)}%`,
    'at least 2%',
    mean(gains) >= 2,
  );
}
