/** A sample of durations, in hours. `sd` is the sample's, and `ci95` is for the mean. */
export interface Summary {
  mean: number;
  sd: number;
  ci95: [number, number];
  min: number;
  p50: number;
  p90: number;
  p95: number;
  max: number;
}

/** A share of replications, with Wilson's 95% interval. */
export interface Chance {
  probability: number;
  ci95: [number, number];
}

export interface HistogramBin {
  from: number;
  to: number;
  count: number;
}

/** With fewer replications, there is a 5% chance or more that even the worst lies below the 90th percentile. */
export const FEWEST_TO_PROMISE = 30;

const Z95 = 1.959963984540054;

export function chanceOf(successes: number, trials: number): Chance {
  const probability = successes / trials;
  const pull = Z95 ** 2 / trials;
  const center = (probability + pull / 2) / (1 + pull);
  const half =
    (Z95 * Math.sqrt((probability * (1 - probability)) / trials + pull / (4 * trials))) / (1 + pull);
  return {
    probability,
    ci95: [successes === 0 ? 0 : center - half, successes === trials ? 1 : center + half],
  };
}

const SMALL_SAMPLE_T95 = [0, 12.7062, 4.3027, 3.1824, 2.7764, 2.5706];

/** Student's t at 97.5%: from a table for few degrees of freedom, and by its series in 1/df beyond. */
export function studentT95(df: number): number {
  if (df < SMALL_SAMPLE_T95.length) return SMALL_SAMPLE_T95[df];
  const z = Z95;
  return (
    z +
    (z ** 3 + z) / (4 * df) +
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * df ** 2) +
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / (384 * df ** 3) +
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / (92160 * df ** 4)
  );
}
