import { readFileSync } from 'node:fs';
import { lastValueFrom, toArray } from 'rxjs';
import { parse } from 'yaml';
import { observe, schedule, validate } from '../../dist/js/index.js';
import { median, report, sized } from '../measure.js';

export const about = "forecasts from the working plant's first third, against how each floor really ends";

const SEEDS = sized(100, 10);
const REPLICATIONS = 400;
const scenario = parse(readFileSync(new URL('../../scenarios/working-plant.yaml', import.meta.url), 'utf8'));

/** The plant with every run's working time, slack and rework included, multiplied by `pace`. */
function atPace(pace) {
  const floor = structuredClone(scenario);
  for (const step of Object.values(floor.products).flat()) {
    for (const machine of Object.keys(step.time)) step.time[machine] *= pace;
    step.slack.times = (step.slack.times ?? 1) * pace;
    if (step.rework) step.rework.time.triangular = step.rework.time.triangular.map((hours) => hours * pace);
  }
  return floor;
}

async function trial(floor, plan, seed) {
  const events = await lastValueFrom(observe({ ...floor, seed }).pipe(toArray()));
  const finish = events.findLast(({ type }) => type === 'finished').time;
  const from = events.filter(({ time }) => time <= finish / 3);
  // The forecast has luck of its own, so that it cannot replay the floor's.
  const options = { scenario, plan, from, seed: 1000 + seed, replications: REPLICATIONS, threads: 1 };
  const { makespan } = await validate({ ...options, learn: true });
  return { held: finish <= makespan.p90, error: makespan.p50 / finish - 1 };
}

export async function run() {
  const { plan } = await schedule({ scenario, evaluations: sized(undefined, 2000) });
  const floors = {
    '20% slower': { scenario: atPace(1.2), plan },
    '10% faster': { scenario: atPace(0.9), plan },
    'as modeled': { scenario, plan },
    'fifo against the plan': { scenario, rule: 'fifo' },
  };
  let seed = 0;
  for (const [name, floor] of Object.entries(floors)) {
    const trials = [];
    // Each floor has seeds of its own, or one run of luck would show in all four.
    while (trials.length < SEEDS) trials.push(await trial(floor, plan, ++seed));
    const held = (100 * trials.filter((one) => one.held).length) / SEEDS;
    const error = 100 * median(trials.map((one) => Math.abs(one.error)));
    const bias = 100 * median(trials.map((one) => one.error));
    report(
      `${name}: under the 90% forecast`,
      `${held.toFixed(0)}% of ${SEEDS}`,
      '80% to 97%',
      held >= 80 && held <= 97,
    );
    report(
      `${name}: the median is off by`,
      `${error.toFixed(2)}%, bias ${bias.toFixed(2)}%`,
      'at most 2%',
      error <= 2,
    );
  }
}
