import type { Ration } from '../optimizer/allowance.js';
import type { Assignment, runErrand } from '../optimizer/errand.js';
import { heatAt } from '../optimizer/frame/cooling.js';
import type { Search } from '../optimizer/search.js';
import type { Runner } from './runners/runner.js';
import { errandTask } from './search-tasks.js';

/** What a search may spend. It ends with whichever runs out first; one of the two may be Infinity. */
export interface Budget {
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

/** On a budget of evaluations a round always has this many errands, so that no result depends on the threads. */
const ERRANDS = 8;
const ROUNDS_PER_CYCLE = 12;
/** Under a limit of time, the pace of the search is judged on no less than this share of it. */
const LEAST_PROGRESS = 1 / 256;
/** An errand is long beside what it costs to send, and short beside the patience of one who presses Ctrl-C. */
const ERRAND_EVALUATIONS = { least: 100, mostRuns: 6_000_000 };
const ERRAND_MILLISECONDS = { least: 5, most: 120 };
/** Milliseconds that an errand needs for each run of the shop, to set out and to have its finds judged. */
const OVERHEAD_PER_RUN = 0.01;

/** Runs the search round by round until it is optimal, out of budget or aborted. Returns the evaluations made. */
export async function runRounds(search: Search, seed: string, budget: Budget, watch: Watch): Promise<number> {
  const { runner, signal } = watch;
  const { problem } = search;
  const { runCount } = problem.shop;
  const searchId = crypto.randomUUID();
  let began = performance.now();
  const counted = budget.evaluations < Infinity;
  const size = counted ? ERRANDS : ERRANDS * Math.ceil(runner.width / ERRANDS);
  const lastCall = budget.deadline - OVERHEAD_PER_RUN * runCount;
  const timeLeft = (): number => (signal?.aborted ? 0 : lastCall - performance.now());
  let [spent, progress] = [0, 0];

  const rationFor = (share: number): Ration => {
    if (counted) {
      const { least, mostRuns } = ERRAND_EVALUATIONS;
      const wanted = Math.max(least, Math.min(mostRuns / runCount, (share * budget.evaluations) / size));
      return { evaluations: Math.min(wanted, (budget.evaluations - spent) / size), milliseconds: Infinity };
    }
    const { least, most } = ERRAND_MILLISECONDS;
    const wanted = (share * (budget.deadline - began) * runner.width) / size;
    return {
      evaluations: Infinity,
      milliseconds: Math.max(least + OVERHEAD_PER_RUN * runCount, Math.min(most, wanted)),
    };
  };

  watch.afterRound(0, 0);
  for (let round = 0; progress < 1 && timeLeft() > 0 && !search.isOptimal; round++) {
    const heat = heatAt(progress);
    const { evaluations, milliseconds } = rationFor(heat.length / ROUNDS_PER_CYCLE);
    const assignments = search.nextRound(
      size,
      heat,
      counted ? budget.evaluations : spent / Math.max(progress, LEAST_PROGRESS),
    );
    const outputs = await inLanes(assignments, runner.width, timeLeft, ({ errand }, index) => {
      const ration = { evaluations, milliseconds: Math.min(milliseconds, timeLeft()) };
      return runner.run(errandTask, { searchId, problem, errand, seed: `${seed} ${round} ${index}`, ration });
    });
    outputs.forEach((output, index) => {
      search.admit([...output.found, output.last]);
      assignments[index].report(output);
      spent += output.evaluations;
    });
    // The first round waits for threads to start, which must not eat the first, short cycle of cooling.
    if (round === 0) began = performance.now();
    progress = counted
      ? spent / budget.evaluations
      : (performance.now() - began) / Math.max(1, budget.deadline - began);
    watch.afterRound(spent, Math.min(1, progress));
  }
  return spent;
}

type Output = ReturnType<typeof runErrand>;

/** Keeps `width` errands under way while there is time. The outputs are in the order of the assignments. */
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
