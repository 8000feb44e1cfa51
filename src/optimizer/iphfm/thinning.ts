import { normalize, sameScale } from './scale.js';

/** Algorithm 2: the indexes of the points that lie more than ω, in p, from every one kept before them. */
export function thin(points: readonly (readonly number[])[], omega: number): number[] {
  const p = normalize(points).map(sameScale);
  const kept: number[] = [];
  for (const index of p.keys()) {
    if (kept.every((other) => distance(p[index], p[other]) > omega)) kept.push(index);
  }
  return kept;
}

const distance = (a: readonly number[], b: readonly number[]): number =>
  Math.hypot(...a.map((value, i) => value - b[i]));
