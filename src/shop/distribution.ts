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

/** Acklam's rational approximation, with a relative error below 1.2e-9. */
export function normalQuantile(u: number): number {
  const tail = Math.min(u, 1 - u);
  if (tail >= 0.02425) return centralQuantile(u - 0.5);
  const lower = lowerQuantile(Math.sqrt(-2 * Math.log(tail)));
  return u < 0.5 ? lower : -lower;
}

// The polynomials are written out, as a loop over their coefficients takes twice as long.
function centralQuantile(q: number): number {
  const r = q * q;
  const top = (-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687;
  const bottom = (-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866;
  return (
    (q * (((top * r + 138.357751867269) * r - 30.66479806614716) * r + 2.506628277459239)) /
    (((bottom * r + 66.80131188771972) * r - 13.28068155288572) * r + 1)
  );
}

function lowerQuantile(q: number): number {
  const top = (-0.007784894002430293 * q - 0.3223964580411365) * q - 2.400758277161838;
  const bottom = (0.007784695709041462 * q + 0.3224671290700398) * q + 2.445134137142996;
  return (
    (((top * q - 2.549732539343734) * q + 4.374664141464968) * q + 2.938163982698783) /
    ((bottom * q + 3.754408661907416) * q + 1)
  );
}
