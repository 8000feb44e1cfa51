import type { Ration } from '../optimizer/allowance.js';
import { type Errand, runErrand } from '../optimizer/errand.js';
import { Judge } from '../optimizer/judge.js';
import type { Problem } from '../optimizer/problem.js';
import type { Task } from './runners/runner.js';

interface ErrandOrder {
  /** The same for all errands of one search, and for no other. */
  readonly searchId: string;
  readonly problem: Problem;
  readonly errand: Errand;
  readonly seed: string;
  readonly ration: Ration;
}

/** A search sends a thread hundreds of errands. Keeping its judge spares expanding the calendars each time. */
let latest: { searchId: string; judge: Judge } | undefined;

export const errandTask: Task<ErrandOrder, ReturnType<typeof runErrand>> = {
  name: 'search',
  run({ searchId, problem, errand, seed, ration }) {
    if (latest?.searchId !== searchId) latest = { searchId, judge: new Judge(problem) };
    return runErrand(latest.judge, errand, seed, ration);
  },
};

export const searchTasks: readonly Task<never, unknown>[] = [errandTask];
