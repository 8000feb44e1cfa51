import { uses } from '../../shop/features.js';
import type { Schedule } from '../../shop/plan/sequence.js';
import { availabilityOf } from '../../shop/rules/availability.js';
import type { Situation } from '../../shop/snapshot.js';
import { HOUR } from '../../shop/time.js';
import { type BudgetMeter, SIMULATION_COST } from '../budget.js';
import type { PlanEvaluator } from '../evaluation/plan-evaluator.js';
import { entryRuns } from '../graph/arcs.js';
import { isNowhereWorse } from '../iphfm/archive.js';
import { type Candidate, isFixed } from '../problem.js';
import type { Random } from '../random.js';
import type { Edit, Move, Neighborhood } from './neighborhood.js';

/** Calendars repeat within this, so a longer wait seldom finds anything new. */
const WEEK = 168 * HOUR;

/**
 * Whether a timetable's own waits on purpose may fall short. A later start can shorten a lead time, and can leave
 * a crew to a run that has paused. Nothing else gains by one.
 */
export const waitsMayHelp = (situation: Situation): boolean =>
  uses(situation, 'leadTimes') ||
  uses(situation, 'crewShifts') ||
  (uses(situation, 'crews') && availabilityOf(situation.shop).some(Boolean));

/** Moves for a draft that has waits of its own. `makespan` is a good plan's, and all times that matter are multiples of `unit`. */
export function waitMoves(unit: number, makespan: number): Move[] {
  // Where waiting costs nothing in the objectives, it would otherwise grow without end.
  const latest = makespan + WEEK;
  const holdRun: Edit = (near, random) => {
    const run = random.pick(near.current.order);
    return hold(near, [run], Math.min(latest, momentFor(near, run, unit, random)));
  };
  const holdJob: Edit = (near, random) => {
    const { shop } = near.graph;
    const run = random.pick(near.current.order);
    const job = shop.jobOfRun[run];
    const entries = entryRuns(shop, job);
    // The whole job starts late enough for its finish, or for one of its runs to start at a better moment.
    const until =
      random.below(3) === 0
        ? near.times.completion[job] - shop.jobs[job].maxLeadTime
        : near.times.start[random.pick(entries)] + momentFor(near, run, unit, random) - near.times.start[run];
    return hold(near, entries, Math.min(latest, until));
  };
  const letGo: Edit = (near, random) => {
    const { order, waits } = near.current;
    const held = order.filter((run) => waits?.[run]);
    return held.length > 0 && hold(near, random.below(4) === 0 ? held : [random.pick(held)], 0);
  };
  const edits = [holdRun, holdJob, holdJob, letGo];
  // There are as many of these as of all other moves.
  return [...edits, ...edits, ...edits, ...edits].map((edit) => ({ edit, choice: 'kept' }));
}

function hold({ trial: { waits } }: Neighborhood, runs: Iterable<number>, until: number): boolean {
  const time = Math.max(0, until);
  let changed = false;
  for (const run of runs) {
    if (!waits || waits[run] === time) continue;
    waits[run] = time;
    changed = true;
  }
  return changed;
}

/**
 * Another start for the run: when its machine opens anew, so that it ends as its machine closes or as another run
 * starts, when another run ends, or anywhere near.
 */
function momentFor(near: Neighborhood, run: number, unit: number, random: Random): number {
  const { order, machine } = near.current;
  const { start: starts, arrival } = near.times;
  const start = starts[run];
  const availability = availabilityOf(near.graph.shop)[machine[run]];
  const closing = availability?.nextChange(start) ?? Infinity;
  const kind = random.below(6);
  if (kind === 0 && availability && closing < Infinity) return availability.nextOpen(closing);
  if (kind === 1 && closing < Infinity) return start + closing - near.endOf(run);
  if (kind === 2) return start + starts[random.pick(order)] - arrival[run];
  if (kind === 3) return near.endOf(random.pick(order));
  const span = Math.max(near.endOf(order[order.length - 1]), WEEK);
  return (
    start +
    (random.below(2) * 2 - 1) * unit * Math.ceil(Math.exp(random.share() * Math.log(span / unit)) - 0.5)
  );
}

/** The plan without the waits that gain it nothing, which would only idle a floor that runs ahead. */
export function withoutNeedlessWaits(
  evaluator: PlanEvaluator,
  candidate: Candidate,
  meter: BudgetMeter,
): Candidate {
  const { problem } = evaluator;
  const { order, notBefore } = candidate.schedule;
  const loadOf = (plan: Schedule): number =>
    evaluator.replayed(plan).load.reduce((sum, load) => sum + load, 0);
  const load = loadOf(candidate.schedule);
  let best = candidate;
  const drop = (runs: Int32Array): void => {
    if (runs.length === 0 || !meter.isLeft) return;
    const waits = best.schedule.notBefore.slice();
    for (const run of runs) waits[run] = Math.min(waits[run], problem.frozenUntil);
    const trial = evaluator.evaluate({ ...best.schedule, notBefore: waits });
    meter.spent += 2 * SIMULATION_COST;
    const isAsGood = isNowhereWorse(trial, best) && trial.totalCompletion <= best.totalCompletion;
    if (isAsGood && loadOf(trial.schedule) <= load) best = trial;
    else if (runs.length > 1)
      [runs.subarray(0, runs.length >> 1), runs.subarray(runs.length >> 1)].forEach(drop);
  };
  drop(
    order.filter(
      (run) => notBefore[run] > problem.frozenUntil && !isFixed(problem, run) && !problem.pins.has(run),
    ),
  );
  return best;
}
