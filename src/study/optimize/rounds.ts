import type { Budget } from '../../optimizer/budget.js';
import { heatAt } from '../../optimizer/iphfm/cooling.js';
import type { Search } from '../../optimizer/search.js';
import type { Assignment, runSearchTask } from '../../optimizer/search-task.js';
import type { Runner } from '../runners/runner.js';
import { searchTask } from './task.js';

/** What a search may spend. It ends with whichever runs out first; one of the two may be Infinity. */
export interface SearchLimits {
  readonly evaluations: number;
  /** As `performance.now()` counts. */
  readonly deadline: number;
}

interface Watch {
  readonly runner: Runner;
  readonly signal?: AbortSignal;
  /** `progress` runs from 0 to 1. */
  afterRound(evaluations: number, progress: number): void;
}

/** On a budget of evaluations a round always has this many tasks, so that no result depends on the threads. */
const TASKS_PER_ROUND = 8;
const ROUNDS_PER_CYCLE = 12;
/** Under a limit of time, the pace of the search is judged on no less than this share of it. */
const LEAST_PROGRESS = 1 / 256;
/** A task is long beside what it costs to send, and short beside the patience of one who presses Ctrl-C. */
const TASK_EVALUATIONS = { least: 100, mostRuns: 6_000_000 };
const TASK_MILLISECONDS = { least: 5, most: 120 };
/** Milliseconds that a task needs for each run of the shop, to set out and to have its finds judged. */
const OVERHEAD_PER_RUN = 0.01;

/** Runs the search round by round until it is optimal, out of budget or aborted. Returns the evaluations made. */
export async function runRounds(
  search: Search,
  seed: string,
  limits: SearchLimits,
  watch: Watch,
): Promise<number> {
  const { runner, signal } = watch;
  const { problem } = search;
  const { runCount } = problem.shop;
  const searchId = crypto.randomUUID();
  let began = performance.now();
  const counted = limits.evaluations < Infinity;
  const size = counted ? TASKS_PER_ROUND : TASKS_PER_ROUND * Math.ceil(runner.width / TASKS_PER_ROUND);
  const lastCall = limits.deadline - OVERHEAD_PER_RUN * runCount;
  const timeLeft = (): number => (signal?.aborted ? 0 : lastCall - performance.now());
  let [spent, progress] = [0, 0];

  const budgetFor = (share: number): Budget => {
    if (counted) {
      const { least, mostRuns } = TASK_EVALUATIONS;
      const wanted = Math.max(least, Math.min(mostRuns / runCount, (share * limits.evaluations) / size));
      return { evaluations: Math.min(wanted, (limits.evaluations - spent) / size), milliseconds: Infinity };
    }
    const { least, most } = TASK_MILLISECONDS;
    const wanted = (share * (limits.deadline - began) * runner.width) / size;
    return {
      evaluations: Infinity,
      milliseconds: Math.max(least + OVERHEAD_PER_RUN * runCount, Math.min(most, wanted)),
    };
  };

  watch.afterRound(0, 0);
  for (let round = 0; progress < 1 && timeLeft() > 0 && !search.isOptimal; round++) {
    const heat = heatAt(progress);
    const { evaluations, milliseconds } = budgetFor(heat.length / ROUNDS_PER_CYCLE);
    const assignments = search.nextRound(
      size,
      heat,
      counted ? limits.evaluations : spent / Math.max(progress, LEAST_PROGRESS),
    );
    const outputs = await inLanes(assignments, runner.width, timeLeft, ({ task }, index) => {
      const budget = { evaluations, milliseconds: Math.min(milliseconds, timeLeft()) };
      return runner.run(searchTask, { searchId, problem, task, seed: `${seed} ${round} ${index}`, budget });
    });
    outputs.forEach((output, index) => {
      search.admit([...output.found, output.last]);
      assignments[index].report(output);
      spent += output.evaluations;
    });
    // The first round waits for threads to start, which must not eat the first, short cycle of cooling.
    if (round === 0) began = performance.now();
    progress = counted
      ? spent / limits.evaluations
      : (performance.now() - began) / Math.max(1, limits.deadline - began);
    watch.afterRound(spent, Math.min(1, progress));
  }
  return spent;
}

type Output = ReturnType<typeof runSearchTask>;

/** Keeps `width` tasks under way while there is time. The outputs are in the order of the assignments. */
async function inLanes(
  assignments: readonly Assignment[],
  width: number,
  timeLeft: () => number,
  run: (assignment: Assignment, index: number) => Promise<Output>,
): Promise<Output[]> {
  const outputs: Output[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < assignments.length && timeLeft() > 0) {
      const index = next++;
      outputs[index] = await run(assignments[index], index);
    }
  };
  await Promise.all(Array.from({ length: width }, lane));
  return outputs;
}
