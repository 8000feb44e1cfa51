import { type Distribution, normalQuantile, quantile } from '../../shop/distribution.js';
import type { Step } from '../../shop/shop.js';

export interface Moments {
  readonly mean: number;
  readonly variance: number;
}

const POINTS = 256;
const midpoint = (point: number): number => (point + 0.5) / POINTS;

function momentsOf(distribution: Distribution | null | undefined): Moments {
  if (!distribution) return { mean: 0, variance: 0 };
  const values = Array.from({ length: POINTS }, (_, point) => quantile(distribution, midpoint(point)));
  const mean = values.reduce((sum, value) => sum + value) / POINTS;
  return { mean, variance: values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / POINTS };
}

/** What the scenario has a run take beyond its `time`: its slack and its rework. */
export function overrunOf({ slack, rework }: Step): Moments {
  const [own, repair, chance] = [momentsOf(slack), momentsOf(rework?.time), rework?.chance ?? 0];
  return {
    mean: own.mean + chance * repair.mean,
    variance: own.variance + chance * (repair.variance + (1 - chance) * repair.mean ** 2),
  };
}

export function scaled(distribution: Distribution, factor: number): Distribution {
  const { kind, a, b, c, values } = distribution;
  if (kind === 'lognormal') return { ...distribution, a: a + Math.log(factor) };
  const second = kind === 'weibull' ? b : b * factor;
  return { kind, a: a * factor, b: second, c: c * factor, values: values.map((value) => value * factor) };
}

/** Pairs the points of two distributions evenly, as a Fibonacci lattice does. */
const LATTICE_STRIDE = 99;

/** A slack with normal noise of its own added. */
export function widened(slack: Distribution | null, sd: number): Distribution {
  if (!slack) return { kind: 'normal', a: 0, b: sd, c: 0, values: [] };
  const values = Array.from(
    { length: POINTS },
    (_, point) =>
      quantile(slack, midpoint(point)) + sd * normalQuantile(midpoint((point * LATTICE_STRIDE) % POINTS)),
  );
  return { kind: 'empirical', a: 0, b: 0, c: 0, values: values.sort((a, b) => a - b) };
}
