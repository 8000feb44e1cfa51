import type { Schedule, Sequence } from '../../shop/plan/sequence.js';
import { nominalSchedule } from '../../sim/experiment.js';
import { isFixed, type Problem } from '../problem.js';

/** Each round deals with every pin that is late, and may make another late that was not. */
const MOST_ROUNDS = 12;

/** Whether the run has not started, and is neither frozen nor pinned. */
export const isMovable = (problem: Problem, run: number): boolean =>
  !isFixed(problem, run) && !problem.pins.has(run);

const latePins = ({ pins }: Problem, { start }: Schedule): number[] =>
  [...pins].filter(([run, pin]) => start[run] > pin.start).map(([run]) => run);

/** By how much a plan's pinned runs start late on paper, in all. */
export const pinDelay = ({ pins }: Problem, { start }: Schedule): number =>
  [...pins].reduce((sum, [run, pin]) => sum + Math.max(0, start[run] - pin.start), 0);

/**
 * Changes a priority plan until its pinned runs start on time on paper, as far as that can be done. Dispatch
 * reserves nothing for a pin, so runs in its way are told to wait, and the runs that lead up to it go first.
 */
export function keepingPins(problem: Problem, plan: Sequence & { readonly rank: Float64Array }): Schedule {
  const { shop, from } = problem;
  const replay = (): Schedule =>
    nominalSchedule({ shop, from, dispatch: { plan: { ...plan, rank: plan.rank.slice() } } });
  const isFree = (run: number): boolean => isMovable(problem, run);
  const crewsOf = (run: number): number[] => shop.steps[shop.stepOfRun[run]].needs.map(({ crew }) => crew);
  const hurried = new Set<number>();

  const clearWayFor = (pin: number, { order, machine, start, end }: Schedule): void => {
    const time = plan.notBefore[pin];
    const job = shop.jobOfRun[pin];
    const leadsUp = (run: number): boolean => shop.jobOfRun[run] === job && run < pin;
    const contends = (run: number): boolean =>
      machine[run] === machine[pin] || crewsOf(run).some((crew) => crewsOf(pin).includes(crew));
    for (const run of order.filter(isFree)) {
      if (leadsUp(run) && end[run] > time) hurry(pin);
      else if (!leadsUp(run) && start[run] < time && end[run] > time && contends(run))
        plan.notBefore[run] = time;
    }
  };
  const hurry = (pin: number): void => {
    if (hurried.has(pin)) return;
    hurried.add(pin);
    for (let run = shop.jobs[shop.jobOfRun[pin]].firstRun; run < pin; run++) {
      if (isFree(run)) [plan.rank[run], plan.notBefore[run]] = [plan.rank[pin] + 0.5, problem.frozenUntil];
    }
  };

  let [latest, best]: Schedule[] = Array(2).fill(replay());
  for (let round = 0; round < MOST_ROUNDS && pinDelay(problem, best) > 0; round++) {
    for (const pin of latePins(problem, latest)) clearWayFor(pin, latest);
    latest = replay();
    if (pinDelay(problem, latest) < pinDelay(problem, best)) best = latest;
  }
  return best;
}
