/**
 * A random duration in milliseconds. All kinds share one shape, so that sampling stays monomorphic.
 *
 * | kind        | a                | b              | c   |
 * |-------------|------------------|----------------|-----|
 * | constant    | value            |                |     |
 * | uniform     | min              | max            |     |
 * | triangular  | min              | mode           | max |
 * | normal      | mean             | sd             |     |
 * | lognormal   | mean of the logs | sd of the logs |     |
 * | exponential | mean             |                |     |
 * | weibull     | scale            | shape          |     |
 */
export interface Distribution {
  readonly kind: DistributionKind;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  /** An empirical distribution's values, sorted. */
  readonly values: readonly number[];
}

export type DistributionKind =
  'constant' | 'uniform' | 'triangular' | 'normal' | 'lognormal' | 'exponential' | 'weibull' | 'empirical';

/** The value below which the share `u` of draws falls, for 0 < u < 1. One uniform number makes one draw. */
export function quantile(distribution: Distribution, u: number): number {
  const { kind, a, b } = distribution;
  if (kind === 'uniform') return a + (b - a) * u;
  if (kind === 'exponential') return -a * Math.log(1 - u);
  return rarerQuantile(distribution, u);
}

// Kept apart so that the two common kinds are inlined into the simulator's loops.
function rarerQuantile({ kind, a, b, c, values }: Distribution, u: number): number {
  switch (kind) {
    case 'triangular':
      return u * (c - a) < b - a
        ? a + Math.sqrt(u * (c - a) * (b - a))
        : c - Math.sqrt((1 - u) * (c - a) * (c - b));
    case 'normal':
      return a + b * normalQuantile(u);
    case 'lognormal':
      return Math.exp(a + b * normalQuantile(u));
    case 'weibull':
      return a * (-Math.log(1 - u)) ** (1 / b);
    case 'empirical':
      return values[Math.floor(u * values.length)];
    default:
      return a;
  }
}

/** A draw, given that it is known to exceed `floor`; `floor` itself where none can. */
export function quantileAbove(distribution: Distribution, floor: number, u: number): number {
  if (distribution.kind === 'exponential') return Math.max(0, floor) + quantile(distribution, u);
  let [below, above] = [0, 1 - 2 ** -40];
  while (above - below > 2 ** -44) {
    const middle = (below + above) / 2;
    if (quantile(distribution, middle) > floor) above = middle;
    else below = middle;
  }
  return Math.max(floor, quantile(distribution, Math.min(above + (1 - above) * u, 1 - 2 ** -52)));
}

/** The mean of the draws that exceed `floor`, or of all, by the midpoint rule: close enough to plan with. */
export function meanOf(distribution: Distribution, floor = -Infinity): number {
  if (distribution.kind === 'exponential') return Math.max(0, floor) + distribution.a;
  const points = floor === -Infinity ? 1024 : 16;
  let sum = 0;
  for (let point = 0; point < points; point++) {
    const u = (point + 0.5) / points;
    sum += floor === -Infinity ? quantile(distribution, u) : quantileAbove(distribution, floor, u);
  }
  return sum / points;
}

/** The least and the greatest value that can be drawn. */
export const rangeOf = (distribution: Distribution): [number, number] => [
  quantile(distribution, 2 ** -33),
  quantile(distribution, 1 - 2 ** -33),
];

// Acklam's rational approximation, with a relative error below 1.2e-9.
const CENTER_TOP = [
  -39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716,
  2.506628277459239,
];
const CENTER_BOTTOM = [
  -54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1,
];
const TAIL_TOP = [
  -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968,
  2.938163982698783,
];
const TAIL_BOTTOM = [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1];

export function normalQuantile(u: number): number {
  const tail = Math.min(u, 1 - u);
  if (tail >= 0.02425) {
    const q = u - 0.5;
    return (q * polynomial(CENTER_TOP, q * q)) / polynomial(CENTER_BOTTOM, q * q);
  }
  const q = Math.sqrt(-2 * Math.log(tail));
  const lower = polynomial(TAIL_TOP, q) / polynomial(TAIL_BOTTOM, q);
  return u < 0.5 ? lower : -lower;
}

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let i = 0; i < coefficients.length; i++) sum = sum * x + coefficients[i];
  return sum;
}
