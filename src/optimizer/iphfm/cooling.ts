/** Where a search stands in its cooling. */
export interface Heat {
  /** The share of the budget that is spent. */
  readonly progress: number;
  readonly cycle: number;
  /** The share of the whole budget that the cycle takes. */
  readonly length: number;
  /** From 0 at the cycle's start to 1 at its end. */
  readonly cooled: number;
}

/** The search cools several times, each longer than all before, so that it has good plans early. */
const CYCLE_ENDS = [1 / 64, 1 / 16, 1 / 4, 1];

export function heatAt(progress: number): Heat {
  const cycle = CYCLE_ENDS.findIndex((end) => progress < end || end === 1);
  const start = CYCLE_ENDS[cycle - 1] ?? 0;
  const length = CYCLE_ENDS[cycle] - start;
  return { progress, cycle, length, cooled: Math.min(1, (progress - start) / length) };
}

/** Algorithm 1's T ← αT, with α such that a cycle goes from `hot` to `cold`. */
export const temperature = (hot: number, cold: number, { cooled }: Heat): number =>
  hot * (cold / hot) ** cooled;
