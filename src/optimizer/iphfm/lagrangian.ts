/** The terms of L = f + λ·g + ε‖g‖², with one multiplier λ for each due date and lead time. */
export interface Lagrangian {
  readonly multipliers: readonly number[];
  readonly epsilon: number;
}

/** What L adds to each objective. A slip is negative where its limit is met, and then costs nothing. */
export function penalty({ multipliers, epsilon }: Lagrangian, slips: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < slips.length; i++) {
    if (slips[i] > 0) sum += slips[i] * (multipliers[i] + epsilon * slips[i]);
  }
  return sum;
}

/** λ ← max(0, λ + 2εg): a limit that stays broken grows dearer, and one met with room to spare cheaper. */
export function updated({ multipliers, epsilon }: Lagrangian, slips: readonly number[]): Lagrangian {
  return {
    epsilon,
    multipliers: multipliers.map((lambda, i) => Math.max(0, lambda + 2 * epsilon * slips[i])),
  };
}
