import { type Annealing, anneal, type Findings } from './annealing/anneal.js';
import { type Budget, BudgetMeter } from './budget.js';
import type { Relinking } from './elites/relink.js';
import type { PlanEvaluator } from './evaluation/plan-evaluator.js';
import type { Improver } from './fast-paths.js';
import { justifiedSearch } from './justification/justify.js';
import { Random } from './random.js';
import { tabuSearch } from './tabu/tabu.js';

const IMPROVERS = { tabu: tabuSearch, justification: justifiedSearch };

/** One piece of a round. It is plain data, and needs nothing from the others. */
export type SearchTask =
  { readonly annealing: Annealing } | { readonly relinking: Relinking; readonly improver: Improver };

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
      : IMPROVERS[task.improver](evaluator, task.relinking, meter, random);
  return { ...findings, evaluations: Math.ceil(meter.spent) };
}
