import { type Budget, BudgetMeter } from '../../optimizer/budget.js';
import type { CostSample, ScheduleProblem } from '../../optimizer/schedule/cost.js';
import { type Evolution, evolve } from '../../optimizer/schedule/evolution.js';
import type { Priorities } from '../../optimizer/schedule/priorities.js';
import { sampleCosts } from '../../optimizer/schedule/sampling.js';
import type { Sequence } from '../../shop/plan/sequence.js';
import type { Task } from '../runners/runner.js';

export interface Request<Work> {
  /** The same for all tasks of one search, and for no other. */
  readonly searchId: string;
  readonly problem: ScheduleProblem;
  readonly seed: string;
  readonly budget: Budget;
  readonly work: Work;
}

export type MeteredTask<Work, Output> = Task<Request<Work>, { output: Output; evaluations: number }>;

/** Calendars are expanded once for each copy of a shop, so a thread keeps the first copy that it was sent. */
let latest: { searchId: string; problem: ScheduleProblem } | undefined;

function metered<Work, Output>(
  name: string,
  perform: (problem: ScheduleProblem, work: Work, seed: string, meter: BudgetMeter) => Output,
): MeteredTask<Work, Output> {
  return {
    name,
    run({ searchId, problem, seed, budget, work }) {
      if (latest?.searchId !== searchId) latest = { searchId, problem };
      const meter = new BudgetMeter(budget, problem.shop.runCount);
      return { output: perform(latest.problem, work, seed, meter), evaluations: meter.spent };
    },
  };
}

export const evolveTask: MeteredTask<Evolution, Priorities> = metered('evolve', evolve);
export const sampleTask: MeteredTask<readonly Sequence[], CostSample[]> = metered('sample', sampleCosts);

export const scheduleTasks: readonly Task<never, unknown>[] = [evolveTask, sampleTask];
