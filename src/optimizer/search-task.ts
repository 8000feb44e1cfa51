import { type Annealing, anneal, type Findings } from './annealing/anneal.js';
import { type Budget, BudgetMeter } from './budget.js';
import type { PlanEvaluator } from './evaluation/plan-evaluator.js';
import { Random } from './random.js';
import { type Relinking, tabuSearch } from './tabu/tabu.js';

/** One piece of a round. It is plain data, and needs nothing from the others. */
export type SearchTask = { readonly annealing: Annealing } | { readonly relinking: Relinking };

export interface Assignment {
  readonly task: SearchTask;
  /** Takes in what the task found. A round's reports are made in the order of its tasks. */
  report(findings: Findings): void;
}

export function runSearchTask(
  evaluator: PlanEvaluator,
  task: SearchTask,
  seed: string,
  budget: Budget,
): Findings & { evaluations: number } {
  const meter = new BudgetMeter(budget, evaluator.problem.shop.runCount);
  const random = new Random(seed);
  const findings =
    'annealing' in task
      ? anneal(evaluator, task.annealing, meter, random)
      : tabuSearch(evaluator, task.relinking, meter, random);
  return { ...findings, evaluations: Math.ceil(meter.spent) };
}
