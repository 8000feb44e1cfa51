import type { ObjectiveName } from '../shop/objectives.js';
import type { Schedule, Sequence } from '../shop/sequence.js';
import type { Situation } from '../shop/snapshot.js';
import { Allowance } from './allowance.js';
import { type Aim, anneal } from './annealing/anneal.js';
import { settle } from './annealing/settle.js';
import { isNowhereWorse } from './frame/archive.js';
import { Judge } from './judge.js';
import { type Candidate, problemOf } from './problem.js';
import { Random } from './random.js';
import { reassigned, startingPlans, typicalTime } from './seeds.js';
import { DEFAULT_WEIGHTS, shares, weightedSum } from './topsis.js';

export interface ReplanSettings {
  readonly seed: number | string;
  /** Each is one pass over the runs that have not started. */
  readonly evaluations: number;
  /** Default: makespan. */
  readonly objectives?: readonly ObjectiveName[];
  /** Milliseconds from now within which the standing plan stays as it is. */
  readonly freeze?: number;
}

const SETTLING_SHARE = 0.2;
const STRICTNESS = 2;
/** In typical run times. */
const HOT = 0.04;
const COLD = 0.005;
const LEVEL_BELOW_START = 0.5;

/**
 * Plans the unstarted runs again, in one short chain of annealing. The result is the standing plan, timed from
 * now, unless another is better and nominally worse in no objective, nor later for its due dates in all.
 */
export function replan(situation: Situation, standing: Sequence, settings: ReplanSettings): Schedule {
  const { evaluations, objectives = ['makespan'], freeze } = settings;
  const judge = new Judge(problemOf(situation, objectives, standing, freeze));
  const random = new Random(`replan ${settings.seed}`);
  const allow = (share: number): Allowance =>
    new Allowance({ evaluations: share * evaluations, milliseconds: Infinity }, situation.shop.runCount);
  const weights = shares(objectives.map((name) => DEFAULT_WEIGHTS[name]));
  const [kept] = startingPlans(judge, []);
  const bestOf = (candidates: readonly Candidate[]): Candidate =>
    candidates
      .filter((candidate) => isNowhereWorse(candidate, kept))
      .reduce((best, other) => {
        const gain = weightedSum(best.values, weights) - weightedSum(other.values, weights);
        return (gain || best.moved - other.moved) > 0 ? other : best;
      }, kept);

  const start = bestOf([reassigned(judge, kept, 'all')]);
  const typical = typicalTime(judge.problem);
  const levelOf = (name: ObjectiveName): number =>
    objectives.length === 1 && objectives[0] === name
      ? start.values[0] - LEVEL_BELOW_START * typical
      : Infinity;
  const aim: Aim = {
    weights,
    lagrangian: { multipliers: kept.slips.map(() => 0), epsilon: 0 },
    strictness: STRICTNESS,
    tolerance: kept.overrun,
    endLevel: levelOf('makespan'),
    loadLevel: levelOf('maxLoad'),
  };
  const temperatures = [HOT * typical, COLD * typical] as const;
  const { last, found } = anneal(
    judge,
    {
      start: start.schedule,
      aim,
      temperatures,
      plain: false,
      simulated: false,
      front: [{ ...start, overrun: 0 }],
    },
    allow(1 - SETTLING_SHARE),
    random,
  );
  return settle(judge, bestOf([start, last, ...found]), allow(SETTLING_SHARE), random).schedule;
}
