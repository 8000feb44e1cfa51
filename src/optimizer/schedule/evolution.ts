import type { Schedule } from '../../shop/plan/sequence.js';
import { NONE } from '../../shop/shop.js';
import { kernelFor } from '../../sim/experiment.js';
import { type BudgetMeter, SIMULATION_COST } from '../budget.js';
import type { Problem } from '../problem.js';
import { Random } from '../random.js';
import { CostReader, type ScheduleProblem } from './cost.js';
import { type Grain, Perturbation } from './perturbation.js';
import { isMovable } from './pins.js';
import { openingRuns, type Priorities, planOf } from './priorities.js';

export interface Evolution {
  readonly start: Priorities;
  readonly grain: Grain;
  /** How far candidates lie from the present priorities, as a share of the time that a job spends in the shop. */
  readonly spread: number;
  /** How far one pair of candidates moves the priorities, as a share of the spread. */
  readonly stride: number;
}

/** One replication may be unlucky for one of a pair by far more than is usual. It counts as this many usual ones. */
const MOST_WEIGHT = 4;
const FORGETTING = 0.02;

/**
 * An evolution strategy with mirrored sampling. Each step tries a random change and its opposite in one fresh
 * replication, and moves a little toward the better. No single trial proves anything, but the luck cancels out over
 * thousands, and as no replication is met twice, there is none to fit the plan to.
 */
export function evolve(
  problem: ScheduleProblem,
  { start, grain, spread, stride }: Evolution,
  seed: string,
  meter: BudgetMeter,
): Priorities {
  const { shop, from, frozenUntil } = problem;
  const plan = planOf(problem, start);
  const [rank, hold] = [start.rank.slice(), start.hold.slice()];
  const { horizon, stay } = spansOf(problem, plan);
  const reach = spread * stay;
  const held = shop.jobs.flatMap((job, index) =>
    hold[index] === NONE
      ? []
      : { job: index, runs: openingRuns(shop, job).filter((run) => isMovable(problem, run)) },
  );
  const trial = { ...plan, rank: plan.rank?.slice() ?? rank.slice(), notBefore: plan.notBefore.slice() };
  // A dispatcher looks for waits only in a plan that has some to begin with.
  for (const { runs } of held) for (const run of runs) trial.notBefore[run] ||= 1;
  const kernel = kernelFor({ shop, from, dispatch: { plan: trial } }, { seed });
  const change = new Perturbation(problem, grain, new Random(seed));
  const reader = new CostReader(problem);
  // Where the plan differs from the priorities, as around a pin, trials differ in the same way.
  const offset = trial.rank.map((planned, run) => planned - rank[run]);

  const costAt = (distance: number, replication: number): number => {
    const { byRun, byJob } = change;
    for (let run = 0; run < rank.length; run++)
      trial.rank[run] = rank[run] + offset[run] + distance * byRun[run];
    for (const { job, runs } of held) {
      const until = Math.max(frozenUntil, Math.round(hold[job] + distance * horizon * byJob[job]));
      for (const run of runs) trial.notBefore[run] = until;
    }
    const { finish, rest } = reader.read(kernel.run(replication));
    return finish + rest;
  };
  const move = (distance: number): void => {
    const { byRun, byJob } = change;
    for (let run = 0; run < rank.length; run++) rank[run] += distance * byRun[run];
    for (const { job } of held) hold[job] = Math.max(0, hold[job] + distance * horizon * byJob[job]);
  };

  let usualGain = 0;
  for (let pair = 0; meter.isLeft; pair++) {
    change.draw();
    const gain = costAt(-reach, pair) - costAt(reach, pair);
    meter.spent += 2 * SIMULATION_COST;
    usualGain += (Math.abs(gain) - usualGain) * Math.max(FORGETTING, 1 / (pair + 1));
    if (gain !== 0)
      move(Math.sign(gain) * Math.min(MOST_WEIGHT, Math.abs(gain) / usualGain) * stride * reach);
  }
  return { rank, hold };
}

/**
 * The time that the plan has left, and the share of it for which an unfinished job is under way on average. That is
 * judged by the middle half of its runs, since an odd one may be done weeks ahead on a machine with nothing to do.
 */
function spansOf({ shop, from }: Problem, { start, end }: Schedule): { horizon: number; stay: number } {
  const now = from?.time ?? 0;
  const horizon = end.reduce((a, b) => Math.max(a, b), now) - now;
  const stays = shop.jobs.flatMap(({ firstRun, runCount }) => {
    const [starts, ends] = [start, end].map((times) =>
      times
        .slice(firstRun, firstRun + runCount)
        .map((time) => Math.max(now, time))
        .sort(),
    );
    const [quarter, last] = [runCount >> 2, runCount - 1];
    return ends[last] > now
      ? Math.min(ends[last] - starts[0], 2 * (ends[last - quarter] - starts[quarter]))
      : [];
  });
  return { horizon, stay: stays.reduce((sum, stay) => sum + stay / stays.length / horizon, 0) };
}
