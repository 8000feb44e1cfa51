import { type BudgetMeter, SIMULATION_COST } from '../budget.js';
import { ObjectiveEvaluator } from '../evaluation/objective-evaluator.js';
import type { PlanEvaluator } from '../evaluation/plan-evaluator.js';
import type { Draft } from '../graph/precedence-graph.js';
import type { Timetable } from '../graph/timetable.js';
import type { Figures } from '../problem.js';
import type { Random } from '../random.js';

/** Under uncertainty, a chain sees this share of the plan evaluator's replications. */
const SAMPLE_SHARE = 0.1;
const FEWEST_SAMPLES = 10;

/**
 * Gives the figures of the draft that was timed last, or none if it cannot be carried out, and charges for them.
 * They are the timetable's, unless the kernel is asked for or the shop needs it.
 */
export function weigher(
  evaluator: PlanEvaluator,
  timetable: Timetable,
  simulated: boolean,
  meter: BudgetMeter,
  random: Random,
): (draft: Draft) => Figures | undefined {
  const objectiveEvaluator = new ObjectiveEvaluator(evaluator.problem);
  // Each chain draws its own replications, so that the search cannot learn one set by heart.
  const first = evaluator.samples + random.below(2 ** 30);
  const samples =
    evaluator.samples > 0 ? Math.max(FEWEST_SAMPLES, Math.ceil(SAMPLE_SHARE * evaluator.samples)) : 0;
  const usesKernel = simulated || samples > 0 || !timetable.graph.isKnown;
  return (draft) => {
    meter.spent += usesKernel ? 1 + SIMULATION_COST * (1 + samples) : 1;
    if (!usesKernel) return objectiveEvaluator.read(timetable);
    const plan = evaluator.planOf(timetable, draft);
    return plan && evaluator.figures(plan, first, samples);
  };
}
