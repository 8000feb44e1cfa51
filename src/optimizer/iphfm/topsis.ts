import type { ObjectiveName } from '../../shop/objectives.js';
import { normalize } from './scale.js';

/** How much each objective counts. Only the ratios matter. */
export type Weights = Partial<Record<ObjectiveName, number>>;

/** The paper's three weights. Tardiness counts as completion does, and the busiest machine as load does. */
export const DEFAULT_WEIGHTS: Required<Weights> = {
  makespan: 0.3,
  totalLoad: 0.2,
  totalCompletion: 0.5,
  totalTardiness: 0.5,
  maxLoad: 0.2,
  weightedTardiness: 0.5,
};

type Points = readonly (readonly number[])[];

/** C, from a plan's distances s⁺ to the ideal and s⁻ to the anti-ideal. */
export const closeness = (toIdeal: number, toAntiIdeal: number): number =>
  toIdeal + toAntiIdeal > 0 ? toAntiIdeal / (toIdeal + toAntiIdeal) : 1;

/** Each point's closeness to the ideal, from 0 to 1, by L1 distances. A point lists objectives to minimize. */
export function topsis(points: Points, weights: readonly number[]): number[] {
  const scaled = normalize(points);
  const antiIdeal = weights.map((_, objective) => Math.max(...scaled.map((h) => h[objective])));
  const span = weightedSum(antiIdeal, weights);
  return scaled.map((h) => {
    const toIdeal = weightedSum(h, weights);
    return closeness(toIdeal, span - toIdeal);
  });
}

/**
 * For each objective, the shares of the total weight over which `chosen` stays first, while the other weights
 * keep their ratios. All points have the same s⁺ + s⁻, so each rival crosses it at most once.
 */
export function weightRanges(points: Points, weights: readonly number[], chosen: number): [number, number][] {
  const scaled = normalize(points);
  return weights.map((_, objective) => {
    const rest = weights.map((weight, index) => (index === objective ? 0 : weight));
    const others = shares(rest.some(Boolean) ? rest : rest.map((_, index) => Number(index !== objective)));
    let [low, high] = [0, 1];
    for (const rival of scaled) {
      const leadAtNone = weightedSum(rival, others) - weightedSum(scaled[chosen], others);
      const leadAtAll = rival[objective] - scaled[chosen][objective];
      const crossing = leadAtNone / (leadAtNone - leadAtAll);
      if (leadAtNone < 0 && leadAtAll >= 0) low = Math.max(low, crossing);
      if (leadAtNone >= 0 && leadAtAll < 0) high = Math.min(high, crossing);
    }
    return [low, high];
  });
}

/** The same weights, adding up to 1. */
export function shares(weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => (total > 0 ? weight / total : 0));
}

export function weightedSum(values: readonly number[], weights: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * weights[i];
  return sum;
}
