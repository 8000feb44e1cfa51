import type { DistributionSpec } from '../../shop/format/scenario.js';
import { toHours } from '../../shop/time.js';
import { studentT95 } from '../statistics/summary.js';
import { type Sample, type Shape, shapesFor, sum } from './shapes.js';

/** What some recorded durations say. Times are hours. */
export interface SampleFit {
  count: number;
  mean: number;
  sd: number;
  /** For the mean. */
  ci95: [number, number];
  /** As a scenario writes it. It is empirical where no family fits, or where the sample is too small. */
  distribution: DistributionSpec;
  /** The Kolmogorov-Smirnov distance to `distribution`, and its p-value; null if no family was chosen. */
  goodness: { ks: number; p: number } | null;
  /** Whether the sample is too small to choose a distribution by. */
  tooSmall: boolean;
}

export const SMALLEST_SAMPLE = 20;
/** A handful of distinct values is a list, not a curve. */
const FEWEST_DISTINCT = 6;
const LEAST_P = 0.01;
const LEAST_TAIL = 0.001;
/** What a later family must gain in log-likelihood over a plainer one, beyond the price of its parameters. */
const CLEAR_GAIN = 2;
const MOST_EMPIRICAL_VALUES = 100;

export function fitSample(milliseconds: readonly number[]): SampleFit {
  const values = new Float64Array(milliseconds).map(toHours).sort();
  const count = values.length;
  const gaps = values
    .subarray(1)
    .map((value, index) => value - values[index])
    .filter((gap) => gap > 0);
  const mean = gaps.length === 0 ? values[0] : sum(values) / count;
  const sd = gaps.length === 0 ? 0 : Math.sqrt(sum(values, (value) => (value - mean) ** 2) / (count - 1));
  const half = sd && (studentT95(count - 1) * sd) / Math.sqrt(count);
  // Three figures of the spread say all that the sample knows.
  const digits = Math.min(7, Math.max(2, 2 - Math.floor(Math.log10(sd))));
  const round = (hours: number): number => Number(hours.toFixed(digits)) || 0;
  const tooSmall = count < SMALLEST_SAMPLE;
  const best =
    tooSmall || gaps.length + 1 < FEWEST_DISTINCT
      ? undefined
      : bestShape({ values, mean, sd, rounding: gaps.reduce((a, b) => Math.min(a, b)) / 2 });
  const distribution =
    best?.shape.spec(round) ?? (sd === 0 ? round(mean) : { empirical: condensed(values).map(round) });
  return {
    count,
    mean,
    sd,
    ci95: [mean - half, mean + half],
    distribution,
    goodness: best?.goodness ?? null,
    tooSmall,
  };
}

/** Of the families that pass the test, the best by the Bayesian information criterion. */
function bestShape(sample: Sample): { shape: Shape; goodness: { ks: number; p: number } } | undefined {
  const count = sample.values.length;
  const score = ({ logLikelihood, parameters }: Shape): number =>
    logLikelihood - (parameters * Math.log(count)) / 2;
  let best: ReturnType<typeof bestShape>;
  for (const shape of shapesFor(sample)) {
    if (!(score(shape) > (best ? score(best.shape) + CLEAR_GAIN : -Infinity))) continue;
    const ks = ksDistance(sample, shape);
    const p = ksPValue(ks, count);
    // The test hardly feels one very long run, which is just what a plan's risk hangs on.
    const explainsLongest = count * (1 - shape.cdf(sample.values[count - 1] - sample.rounding)) >= LEAST_TAIL;
    if (p >= LEAST_P && explainsLongest) best = { shape, goodness: { ks, p } };
  }
  return best;
}

/** Clocks that show whole minutes make ties, so each value may lie anywhere within its rounding. */
function ksDistance({ values, rounding }: Sample, { cdf }: Shape): number {
  let distance = 0;
  for (let index = 0; index < values.length; index++) {
    const over = (index + 1) / values.length - cdf(values[index] + rounding);
    const under = cdf(values[index] - rounding) - index / values.length;
    distance = Math.max(distance, over, under);
  }
  return distance;
}

/** Kolmogorov's series, with Stephens's correction for the sample's size. */
export function ksPValue(distance: number, count: number): number {
  const lambda = distance * (Math.sqrt(count) + 0.12 + 0.11 / Math.sqrt(count));
  if (lambda < 0.2) return 1;
  let p = 0;
  for (let term = 1; term <= 30; term++) p += (term % 2 ? 2 : -2) * Math.exp(-2 * (term * lambda) ** 2);
  return Math.min(1, Math.max(0, p));
}

/** The means of equal slices of a long sample, which keep its own mean, tail included. */
function condensed(values: Float64Array): number[] {
  const length = Math.min(values.length, MOST_EMPIRICAL_VALUES);
  const width = values.length / length;
  return Array.from({ length }, (_, slice) => {
    const [from, to] = [slice * width, (slice + 1) * width];
    let total = 0;
    for (let index = Math.floor(from); index < Math.min(to, values.length); index++) {
      total += values[index] * (Math.min(to, index + 1) - Math.max(from, index));
    }
    return total / width;
  });
}
