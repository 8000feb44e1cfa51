import { unplaced } from '../../files/document.js';
import { loadDocument, type ReadOptions } from '../../files/load.js';
import { type Ratings, weightsFromRatings } from '../../optimizer/iphfm/ratings.js';
import type { Weights } from '../../optimizer/iphfm/topsis.js';
import { InputError } from '../../shop/input/errors.js';
import { OBJECTIVE_NAMES, type ObjectiveName } from '../../shop/objectives.js';
import { DEFAULT_OBJECTIVES } from '../../study/optimize/optimize.js';
import { oneOf } from './options.js';

export interface GoalOptions {
  /** Default: makespan, total load and total completion, and any other that has a weight or a rating. */
  objectives?: readonly ObjectiveName[];
  /** How the front is ranked. An objective left out counts for nothing. Default: the paper's weights. */
  weights?: Weights;
  /** A file of hesitant ratings, or the ratings themselves, to derive the weights from. */
  ratings?: string | Ratings;
}

/** What to optimize, and how much each objective counts. */
export async function goalsOf(
  options: GoalOptions & ReadOptions,
): Promise<{ objectives: ObjectiveName[]; weights: Weights | undefined }> {
  const weights = await weightsOf(options);
  const weighted = Object.keys(weights ?? {}).map(objectiveNamed);
  const objectives = [
    ...new Set(options.objectives?.map(objectiveNamed) ?? [...DEFAULT_OBJECTIVES, ...weighted]),
  ];
  if (objectives.length === 0)
    throw new InputError(`objectives: name at least one of ${OBJECTIVE_NAMES.join(', ')}`);
  const stray = options.weights && weighted.find((name) => !objectives.includes(name));
  if (stray) throw new InputError(`weights: ${stray} is not among the objectives (${objectives.join(', ')})`);
  if (weights && !objectives.some((name) => (weights[name] ?? 0) > 0)) {
    const option = options.weights ? 'weights' : 'ratings';
    throw new InputError(`${option}: at least one of ${objectives.join(', ')} must count for something`);
  }
  return { objectives, weights };
}

const objectiveNamed = (name: string): ObjectiveName => oneOf('objective', name, OBJECTIVE_NAMES);

async function weightsOf(options: GoalOptions & ReadOptions): Promise<Weights | undefined> {
  const { weights, ratings } = options;
  if (ratings !== undefined) {
    if (weights !== undefined) throw new InputError('give weights or ratings, not both');
    const { value, place } =
      typeof ratings === 'string' ? await loadDocument(ratings, options) : unplaced(ratings);
    return place(() => weightsFromRatings(value));
  }
  for (const [name, weight] of Object.entries(weights ?? {})) {
    if (!(Number.isFinite(weight) && weight >= 0))
      throw new InputError(`weights: expected a number from 0 up for ${name} (found ${weight})`);
  }
  return weights;
}
