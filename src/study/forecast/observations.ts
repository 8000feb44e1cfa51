import { routesOf } from '../../shop/floor/plant.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import type { Timing } from '../../shop/snapshot.js';
import { groupBy } from '../group-by.js';
import type { Moments } from './overrun.js';

/** One finished run, held against the scenario. */
export interface Observation {
  readonly step: Step;
  readonly machine: number;
  /** The scenario's mean working time for it. */
  readonly expected: number;
  /** Its working time over that, and the variance that the scenario gives this ratio. */
  readonly ratio: number;
  readonly variance: number;
  /** 1 for the latest run, and less for older ones. */
  readonly weight: number;
}

/** A run's weight halves each time that the machines have finished this many more each, on average. */
const HALF_LIFE = 15;
const MOST_RUNS = 2000;
/** A run this much shorter than its `time` was booked all at once, and says nothing of how long it took. */
const BOOKED_AT_ONCE = 0.05;
/** A run counts for at most this share, and so many standard deviations, away from its machine's median. */
const [FURTHEST_SHARE, FURTHEST_SDS] = [0.5, 6];

export function observationsIn(
  shop: Shop,
  timings: readonly (readonly Timing[])[],
  overrunOf: (step: Step) => Moments,
): Observation[] {
  const routes = groupBy(routesOf(shop), ({ name }) => name);
  const byMachine = timings.map((own, machine) =>
    withoutOutliers(
      own.flatMap(({ product, step: name, lotSize, worked, end }) => {
        const step = routes
          .get(product)
          ?.flatMap(({ steps }) => steps)
          .find((known) => known.name === name);
        if (!step || step.time[machine] === NONE) return [];
        const [time, overrun] = [step.time[machine] * lotSize, overrunOf(step)];
        const expected = time + overrun.mean;
        if (
          expected < 1 ||
          worked < BOOKED_AT_ONCE * Math.min(time, expected - 2 * Math.sqrt(overrun.variance))
        )
          return [];
        return [
          {
            step,
            machine,
            expected,
            ratio: worked / expected,
            variance: overrun.variance / expected ** 2,
            end,
          },
        ];
      }),
    ),
  );
  const halfLife = HALF_LIFE * byMachine.filter((own) => own.length > 0).length;
  return byMachine
    .flat()
    .sort((a, b) => b.end - a.end)
    .slice(0, MOST_RUNS)
    .map((run, age) => ({ ...run, weight: 0.5 ** (age / halfLife) }));
}

/** A finish that was booked days late must not set the pace. The scenario has one vote for the median. */
function withoutOutliers<Run extends Pick<Observation, 'ratio' | 'variance'>>(runs: Run[]): Run[] {
  const ratios = [1, ...runs.map(({ ratio }) => ratio)].sort((a, b) => a - b);
  const [lower, upper] = [ratios[(ratios.length - 1) >> 1], ratios[ratios.length >> 1]];
  const median = Math.min(Math.max(1, lower), upper);
  return runs.map((run) => {
    const reach = Math.max(1, median) * (FURTHEST_SHARE + FURTHEST_SDS * Math.sqrt(run.variance));
    return { ...run, ratio: Math.min(Math.max(run.ratio, median - reach), median + reach) };
  });
}
