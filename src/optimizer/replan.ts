import type { ObjectiveName } from '../shop/objectives.js';
import type { Schedule, Sequence } from '../shop/plan/sequence.js';
import type { Situation } from '../shop/snapshot.js';
import { type Aim, anneal } from './annealing/anneal.js';
import { settle } from './annealing/settle.js';
import { BudgetMeter } from './budget.js';
import { PlanEvaluator } from './evaluation/plan-evaluator.js';
import { covers } from './iphfm/archive.js';
import { DEFAULT_WEIGHTS, shares, weightedSum } from './iphfm/topsis.js';
import { type Candidate, problemOf } from './problem.js';
import { Random } from './random.js';
import { reassigned, startingPlans, typicalTime } from './seeds.js';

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
const STRICTNESS = 8;
/** In typical run times. */
const HOT = 0.04;
const COLD = 0.005;
const LEVEL_BELOW_START = 0.5;

/**
 * Plans the unstarted runs again, in one short chain of annealing. The result is the standing plan, timed from
 * now, unless another misses its limits by less, or by as much and is better and nominally worse in no objective.
 */
export function replan(situation: Situation, standing: Sequence, settings: ReplanSettings): Schedule {
  const { evaluations, objectives = ['makespan'], freeze } = settings;
  const evaluator = new PlanEvaluator(problemOf(situation, objectives, standing, freeze));
  const random = new Random(`replan ${settings.seed}`);
  const allow = (share: number): BudgetMeter =>
    new BudgetMeter({ evaluations: share * evaluations, milliseconds: Infinity }, situation.shop.runCount);
  const weights = shares(objectives.map((name) => DEFAULT_WEIGHTS[name]));
  const [kept] = startingPlans(evaluator, []);
  const bestOf = (candidates: readonly Candidate[]): Candidate =>
    candidates
      .filter((candidate) => covers(candidate, kept))
      .reduce((best, other) => {
        const gain = weightedSum(best.values, weights) - weightedSum(other.values, weights);
        return (best.overrun - other.overrun || gain || best.moved - other.moved) > 0 ? other : best;
      }, kept);

  const start = bestOf([reassigned(evaluator, kept, 'all')]);
  const typical = typicalTime(evaluator.problem);
  const levelOf = (name: ObjectiveName): number =>
    objectives.length === 1 && objectives[0] === name
      ? start.values[0] - LEVEL_BELOW_START * typical
      : Infinity;
  const aim: Aim = {
    weights,
    lagrangian: { multipliers: kept.slips.map(() => 0), epsilon: 0 },
    strictness: STRICTNESS,
    endLevel: levelOf('makespan'),
    loadLevel: levelOf('maxLoad'),
  };
  const temperatures = [HOT * typical, COLD * typical] as const;
  const { last, found } = anneal(
    evaluator,
    {
      start: start.schedule,
      aim,
      temperatures,
      uphillShare: 0,
      plain: false,
      simulated: false,
      front: [start],
    },
    allow(1 - SETTLING_SHARE),
    random,
  );
  return settle(evaluator, bestOf([start, last, ...found]), allow(SETTLING_SHARE), random).schedule;
}
