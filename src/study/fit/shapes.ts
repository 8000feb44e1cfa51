import type { DistributionSpec } from '../../shop/format/scenario.js';

/** A sample in rising order, with more than one value in it. */
export interface Sample {
  readonly values: Float64Array;
  readonly mean: number;
  readonly sd: number;
  /** Half the least gap between two values: how far rounding may have moved each. */
  readonly rounding: number;
}

/** One family of distributions, fitted to a sample by maximum likelihood. */
export interface Shape {
  readonly parameters: number;
  readonly logLikelihood: number;
  cdf(x: number): number;
  /** `round` shortens a time. */
  spec(round: (hours: number) => number): DistributionSpec;
}

/** The plainest first. */
export function shapesFor(sample: Sample): Shape[] {
  if (sample.values[0] < 0) return [uniform(sample), normal(sample), triangular(sample)];
  // A time that was rounded down to zero has no logarithm.
  const logs = sample.values.map((value) => Math.log(Math.max(value, sample.rounding / 2)));
  return [
    exponential(sample),
    uniform(sample),
    normal(sample),
    lognormal(logs),
    weibull(logs),
    triangular(sample),
  ];
}

export function sum(values: Float64Array, term: (value: number) => number = (value) => value): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += term(values[index]);
  return total;
}

function exponential({ values, mean }: Sample): Shape {
  return {
    parameters: 1,
    logLikelihood: -values.length * (Math.log(mean) + 1),
    cdf: (x) => -Math.expm1(-Math.max(0, x) / mean),
    spec: (round) => ({ exponential: round(mean) }),
  };
}

/** A bound a little below the least value, which stays at zero or above if the sample does. */
const below = (least: number, margin: number): number =>
  least < 0 ? least - margin : Math.max(0, least - margin);

function uniform({ values }: Sample): Shape {
  const last = values.length - 1;
  // The ends of a sample fall short of the true ones by one gap, on average.
  const gap = (values[last] - values[0]) / last;
  const [min, max] = [below(values[0], gap), values[last] + gap];
  return {
    parameters: 2,
    logLikelihood: -values.length * Math.log(max - min),
    cdf: (x) => Math.min(1, Math.max(0, (x - min) / (max - min))),
    spec: (round) => ({ uniform: [round(min), round(max)] }),
  };
}

const normalLogLikelihood = (count: number, sd: number): number =>
  -count * (Math.log(sd * Math.sqrt(2 * Math.PI)) + 0.5);

function normal({ values, mean, sd }: Sample): Shape {
  return {
    parameters: 2,
    logLikelihood: normalLogLikelihood(values.length, sd),
    cdf: (x) => normalCdf((x - mean) / sd),
    spec: (round) => ({ normal: { mean: round(mean), sd: round(sd) } }),
  };
}

function lognormal(logs: Float64Array): Shape {
  const mu = sum(logs) / logs.length;
  const sigma = Math.sqrt(sum(logs, (log) => (log - mu) ** 2) / (logs.length - 1));
  const mean = Math.exp(mu + sigma ** 2 / 2);
  return {
    parameters: 2,
    logLikelihood: normalLogLikelihood(logs.length, sigma) - sum(logs),
    cdf: (x) => (x > 0 ? normalCdf((Math.log(x) - mu) / sigma) : 0),
    spec: (round) => ({
      lognormal: { mean: round(mean), sd: round(mean * Math.sqrt(Math.expm1(sigma ** 2))) },
    }),
  };
}

function weibull(logs: Float64Array): Shape {
  // Measured from the greatest value, no power can overflow.
  const top = logs[logs.length - 1];
  const meanLog = sum(logs) / logs.length - top;
  let shape = 1.28 / Math.sqrt(sum(logs, (log) => (log - top - meanLog) ** 2) / logs.length);
  for (let round = 0, step = Infinity; round < 30 && Math.abs(step) > 1e-5 * shape; round++) {
    let [weight, first, second] = [0, 0, 0];
    for (const log of logs) {
      const power = Math.exp(shape * (log - top));
      weight += power;
      first += power * (log - top);
      second += power * (log - top) ** 2;
    }
    // Newton's method on the likelihood equation for the shape.
    step =
      (first / weight - meanLog - 1 / shape) / (second / weight - (first / weight) ** 2 + 1 / shape ** 2);
    shape = Math.max(shape / 2, shape - step, 0.05);
  }
  const logScale = top + Math.log(sum(logs, (log) => Math.exp(shape * (log - top))) / logs.length) / shape;
  return {
    parameters: 2,
    logLikelihood: logs.length * (Math.log(shape) - shape * logScale + (shape - 1) * (meanLog + top) - 1),
    cdf: (x) => (x > 0 ? -Math.expm1(-Math.exp(shape * (Math.log(x) - logScale))) : 0),
    spec: (round) => ({ weibull: { shape: Number(shape.toPrecision(4)), scale: round(Math.exp(logScale)) } }),
  };
}

/** How far beyond the sample its ends are sought, in units of its range over the root of its size. */
const MARGINS = [0.05, 0.15, 0.4, 0.8, 1.5];

function triangular({ values }: Sample): Shape {
  const [least, most] = [values[0], values[values.length - 1]];
  const margins = MARGINS.map((margin) => (margin * (most - least)) / Math.sqrt(values.length));
  const likeliest = (options: Triangle[]): Triangle =>
    options.reduce((a, b) => (b.logLikelihood > a.logLikelihood ? b : a));
  const { min } = likeliest(margins.map((margin) => bestMode(values, least - margin, most + margins[2])));
  const { mode, max, logLikelihood } = likeliest(
    margins.map((margin) => bestMode(values, min, most + margin)),
  );
  return {
    parameters: 3,
    logLikelihood,
    cdf(x) {
      if (x <= mode) return Math.max(0, x - min) ** 2 / ((max - min) * (mode - min));
      return 1 - Math.max(0, max - x) ** 2 / ((max - min) * (max - mode));
    },
    spec: (round) => ({ triangular: [below(least, least - min), mode, max].map(round) }),
  };
}

interface Triangle {
  readonly min: number;
  readonly mode: number;
  readonly max: number;
  readonly logLikelihood: number;
}

/** The likeliest mode is always one of the sample's values, so one sweep finds it. */
function bestMode(values: Float64Array, min: number, max: number): Triangle {
  const count = values.length;
  let [rising, falling] = [0, sum(values, (value) => Math.log(max - value))];
  let [mode, best] = [values[0], -Infinity];
  for (let index = 0; index < count; index++) {
    const up = Math.log(values[index] - min);
    const down = Math.log(max - values[index]);
    const score = rising - index * up + falling - (count - index) * down;
    if (score > best) [mode, best] = [values[index], score];
    rising += up;
    falling -= down;
  }
  return { min, mode, max, logLikelihood: best + count * Math.log(2 / (max - min)) };
}

/** Abramowitz and Stegun 26.2.17, with an error below 1e-7. */
function normalCdf(z: number): number {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const series =
    t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  return z > 0 ? 1 - tail : tail;
}
