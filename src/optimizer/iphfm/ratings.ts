import * as z from 'zod';
import { InputError } from '../../shop/input/errors.js';
import { closedObject, conform, formatVersion } from '../../shop/input/schema-tools.js';
import { OBJECTIVE_NAMES, type ObjectiveName } from '../../shop/objectives.js';
import type { Weights } from './topsis.js';

/** Degrees from 0 to 1 for an objective's importance and against it: one of each, or one for each opinion. */
export interface Rating {
  for: number | number[];
  against: number | number[];
}

/** Pythagorean hesitant fuzzy ratings of the objectives, for planners who cannot agree on weights. */
export interface Ratings extends Partial<Record<ObjectiveName, Rating>> {
  version?: 1;
}

const degree = z.number().min(0).max(1);
const degrees = z.union([degree, z.array(degree).min(1)], {
  error: 'expected a degree from 0 to 1, or a list of them',
});
const rating = closedObject({ for: degrees, against: degrees }).optional();
const ratingsSchema = closedObject({
  version: formatVersion('ratings file').optional(),
  ...Object.fromEntries(OBJECTIVE_NAMES.map((name) => [name, rating])),
});

/** Lets 0.6² + 0.8² pass for 1. */
const ROUNDING = 1e-12;

/** Each rated objective's weight, (1 + score) / 2, where its score is mean μ² − mean ν². */
export function weightsFromRatings(document: unknown): Weights {
  const ratings = conform(ratingsSchema, document) as Ratings;
  const weights: Weights = {};
  for (const name of OBJECTIVE_NAMES) {
    if (!ratings[name]) continue;
    const [mu, nu] = [ratings[name].for, ratings[name].against].map((given) => [given].flat());
    const [mostFor, mostAgainst] = [Math.max(...mu), Math.max(...nu)];
    if (mostFor ** 2 + mostAgainst ** 2 > 1 + ROUNDING) {
      const message = `the squares of the highest degrees, ${mostFor} for and ${mostAgainst} against, add up to more than 1; lower one of them`;
      throw new InputError({ path: [name], message });
    }
    weights[name] = (1 + meanSquare(mu) - meanSquare(nu)) / 2;
  }
  return weights;
}

const meanSquare = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value ** 2, 0) / values.length;
