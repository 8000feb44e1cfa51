import type { Budget } from '../../optimizer/budget.js';
import { PlanEvaluator } from '../../optimizer/evaluation/plan-evaluator.js';
import type { Problem } from '../../optimizer/problem.js';
import { runSearchTask, type SearchTask } from '../../optimizer/search-task.js';
import type { Task } from '../runners/runner.js';

interface SearchRequest {
  /** The same for all tasks of one search, and for no other. */
  readonly searchId: string;
  readonly problem: Problem;
  readonly task: SearchTask;
  readonly seed: string;
  readonly budget: Budget;
}

/** A search sends a thread hundreds of tasks. Keeping its plan evaluator spares expanding the calendars each time. */
let latest: { searchId: string; evaluator: PlanEvaluator } | undefined;

export const searchTask: Task<SearchRequest, ReturnType<typeof runSearchTask>> = {
  name: 'search',
  run({ searchId, problem, task, seed, budget }) {
    if (latest?.searchId !== searchId) latest = { searchId, evaluator: new PlanEvaluator(problem) };
    return runSearchTask(latest.evaluator, task, seed, budget);
  },
};

export const searchTasks: readonly Task<never, unknown>[] = [searchTask];
