import type { Schedule, Sequence } from '../../shop/plan/sequence.js';
import { type Job, NONE, type Shop } from '../../shop/shop.js';
import { hasStarted } from '../../shop/snapshot.js';
import { isFixed, type Problem } from '../problem.js';
import { keepingPins } from './pins.js';

/** What the search for a priority plan varies. Machines and times follow from a nominal run. */
export interface Priorities {
  /** By run. Those still to be planned lie roughly between 0 and 1. */
  readonly rank: Float64Array;
  /** By job: the time before which it is not begun, or NONE for a job that is never held back. */
  readonly hold: Float64Array;
}

/** Ranks in the order of `keys`, spread evenly from 0 to 1, with ties kept. Runs that are fixed come before all. */
export function ranksFrom(problem: Problem, keys: ArrayLike<number>): Float64Array {
  const rank = new Float64Array(keys.length).fill(-1);
  const free = [...rank.keys()].filter((run) => !isFixed(problem, run));
  free.sort((a, b) => (keys[a] === keys[b] ? 0 : keys[a] - keys[b]));
  for (let first = 0, next = 0; first < free.length; first = next) {
    while (next < free.length && keys[free[next]] === keys[free[first]]) next++;
    for (let tied = first; tied < next; tied++) rank[free[tied]] = (first + next) / 2 / free.length;
  }
  return rank;
}

/** The runs with which a job can begin. */
export function openingRuns(shop: Shop, { product, firstRun }: Job): number[] {
  const { steps, entries } = shop.products[product];
  return [...entries].flatMap((entry) =>
    Array.from({ length: steps[entry].runs }, (_, k) => firstRun + steps[entry].firstRun + k),
  );
}

/** The priority plan that these priorities stand for, with the times and machines of its own nominal replay. */
export function planOf(problem: Problem, { rank, hold }: Priorities): Schedule {
  const { shop, from, standing, pins, frozenUntil } = problem;
  const plan = {
    follow: 'priority',
    order: new Int32Array(),
    machine: shop.stepOfRun.map((step) => shop.steps[step].machines[0]),
    notBefore: new Float64Array(shop.runCount).fill(frozenUntil),
    rank: rank.slice(),
    pinned: pins.size > 0 ? new Set(pins.keys()) : undefined,
  } satisfies Sequence;
  shop.jobs.forEach((job, index) => {
    if (hold[index] <= Math.max(job.release, frozenUntil, from?.time ?? 0)) return;
    for (const run of openingRuns(shop, job)) plan.notBefore[run] = Math.round(hold[index]);
  });
  let firstRank = -2 * shop.runCount;
  const fix = (run: number, machine: number, notBefore: number): void => {
    plan.machine[run] = machine;
    plan.notBefore[run] = notBefore;
    plan.rank[run] = firstRank++;
  };
  for (const run of standing?.order ?? []) {
    if (standing && isFixed(problem, run))
      fix(run, standing.machine[run], hasStarted(from, run) ? 0 : standing.start[run]);
  }
  for (const [run, { machine, start }] of pins) fix(run, machine, start);
  return keepingPins(problem, plan);
}

/** The same plan with its ranks as 1, 2, 3 and so on, for people to read and edit. */
export function withWholeRanks(plan: Schedule): Schedule {
  if (!plan.rank) return plan;
  const places = new Map([...new Set(plan.rank.toSorted())].map((rank, place) => [rank, place + 1]));
  return { ...plan, rank: plan.rank.map((rank) => places.get(rank) ?? rank) };
}

export const neverHeld = ({ jobs }: Shop): Float64Array => new Float64Array(jobs.length).fill(NONE);

export function meanOfPriorities(all: readonly Priorities[]): Priorities {
  const meanOf = (key: keyof Priorities): Float64Array =>
    all[0][key].map((_, index) => all.reduce((sum, one) => sum + one[key][index], 0) / all.length);
  return { rank: meanOf('rank'), hold: meanOf('hold') };
}
