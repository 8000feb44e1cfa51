/** A measured quantity that is the sum of some effects, and noise. */
export interface Measurement {
  readonly effects: readonly number[];
  readonly value: number;
  readonly variance: number;
}

const MOST_ITERATIONS = 200;
const TOLERANCE = 1e-12;

/**
 * A Bayesian linear model, in which each effect is normal about 0 before anything is measured. It is solved by
 * conjugate gradients, so the work grows with the number of measurements, and not with its cube.
 */
export class Effects {
  constructor(
    private readonly priorVariances: readonly number[],
    private readonly measurements: readonly Measurement[],
  ) {}

  /** The posterior mean of each effect. */
  mean(): Float64Array {
    return this.explain(this.measurements.map(({ value }) => value));
  }

  /** How far one draw from the posterior lies from its mean: the error in estimating effects drawn from the prior. */
  error(normal: () => number): Float64Array {
    const drawn = Float64Array.from(this.priorVariances, (variance) => Math.sqrt(variance) * normal());
    const estimate = this.explain(
      this.measurements.map(
        ({ effects, variance }) => sumOf(drawn, effects) + Math.sqrt(variance) * normal(),
      ),
    );
    return drawn.map((effect, index) => effect - estimate[index]);
  }

  private explain(values: readonly number[]): Float64Array {
    const { measurements } = this;
    const weights = values.map(() => 0);
    const residual = [...values];
    const direction = [...values];
    let size = dot(residual, residual);
    const enough = TOLERANCE * size;
    for (let iteration = 0; iteration < MOST_ITERATIONS && size > enough; iteration++) {
      const effects = this.effectsOf(direction);
      const image = measurements.map((one, at) => sumOf(effects, one.effects) + one.variance * direction[at]);
      const stride = size / dot(direction, image);
      for (let at = 0; at < weights.length; at++) {
        weights[at] += stride * direction[at];
        residual[at] -= stride * image[at];
      }
      const previous = size;
      size = dot(residual, residual);
      for (let at = 0; at < weights.length; at++)
        direction[at] = residual[at] + (size / previous) * direction[at];
    }
    return this.effectsOf(weights);
  }

  private effectsOf(weights: readonly number[]): Float64Array {
    const { priorVariances, measurements } = this;
    const sums = new Float64Array(priorVariances.length);
    for (let at = 0; at < weights.length; at++)
      for (const effect of measurements[at].effects) sums[effect] += priorVariances[effect] * weights[at];
    return sums;
  }
}

export const sumOf = (values: Float64Array, indexes: readonly number[]): number =>
  indexes.reduce((sum, index) => sum + values[index], 0);

const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, at) => sum + value * b[at], 0);
