import { nameOfRun, type RunName } from '../../shop/names.js';
import { type Shop, shortestTime } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';

/** First in, first out; shortest time; earliest due date; most work remaining. */
export const STATIC_RULES = ['fifo', 'spt', 'edd', 'mwr'] as const;
export type StaticRule = (typeof STATIC_RULES)[number];

/** Then those that rank anew at each start: apparent tardiness cost; modified operation due date. */
export const RULE_NAMES = [...STATIC_RULES, 'atc', 'mod'] as const;
export type RuleName = (typeof RULE_NAMES)[number];

/** What a rule knows of a run that has just become ready. Times are hours. */
export interface ReadyRun extends RunName {
  product: string;
  readyAt: number;
  /** On its fastest machine. */
  time: number;
  /** The time of this run and of all that follow it in its job's route. */
  workRemaining: number;
  release: number;
  /** Infinity where there is none. */
  due: number;
  /** How many times an hour of its job's lateness counts. */
  priority: number;
}

/** Gives a ready run its rank: the lowest goes first, and ties go as under `fifo`. */
export type Rule = (run: ReadyRun) => number;

/** A rule by index, in milliseconds. */
export type Rank = (run: number, readyAt: number) => number;

/** Null for `fifo`, under which all runs rank alike. */
export function rankBy(shop: Shop, rule: StaticRule | Rule): Rank | null {
  const { jobs, steps, jobOfRun, stepOfRun } = shop;
  if (rule === 'fifo') return null;
  if (rule === 'spt') return (run) => shortestTime(steps[stepOfRun[run]]);
  if (rule === 'edd') return (run) => jobs[jobOfRun[run]].due;
  const remaining = workRemaining(shop);
  if (rule === 'mwr') return (run) => -remaining[run];
  return (run, readyAt) => {
    const { product, release, due, priority } = jobs[jobOfRun[run]];
    return rule({
      ...nameOfRun(shop, run),
      product: shop.products[product].name,
      readyAt: toHours(readyAt),
      time: toHours(shortestTime(steps[stepOfRun[run]])),
      workRemaining: toHours(remaining[run]),
      release: toHours(release),
      due: toHours(due),
      priority,
    });
  };
}

/** By run. No built-in rule's rank depends on when a run became ready. */
export function ranksBy(shop: Shop, rule: StaticRule): Float64Array {
  const rank = rankBy(shop, rule);
  const ranks = new Float64Array(shop.runCount);
  if (rank) for (let run = 0; run < ranks.length; run++) ranks[run] = rank(run, 0);
  return ranks;
}

export function workRemaining(shop: Shop): Float64Array {
  const remaining = new Float64Array(shop.runCount);
  for (const { firstRun, runCount } of shop.jobs) {
    let work = 0;
    for (let run = firstRun + runCount - 1; run >= firstRun; run--) {
      work += shortestTime(shop.steps[shop.stepOfRun[run]]);
      remaining[run] = work;
    }
  }
  return remaining;
}
