import type { ObjectiveName } from '../../shop/objectives.js';
import type { Shop } from '../../shop/shop.js';
import type { Problem } from '../problem.js';

/** Something that a plan should keep to: a job's due date or lead time, or the start of one of its pinned runs. */
export interface Limit {
  readonly constraint: 'due' | 'maxLeadTime' | 'pinned';
  readonly job: number;
  /** The pinned run, or else the job's first. */
  readonly run: number;
  readonly bound: number;
  /** How many times an hour by which it is missed counts. */
  readonly weight: number;
}

/** A late pin counts as much as this many of the most urgent jobs being as late. */
const PIN_WEIGHT = 1000;

export function limitsOf({ shop: { jobs, jobOfRun }, pins }: Problem): Limit[] {
  const limits: Limit[] = [];
  for (const constraint of ['due', 'maxLeadTime'] as const) {
    jobs.forEach(({ [constraint]: bound, firstRun, priority }, job) => {
      const weight = constraint === 'due' ? priority : 1;
      if (bound < Infinity) limits.push({ constraint, job, run: firstRun, bound, weight });
    });
  }
  const weight = PIN_WEIGHT * limits.reduce((most, limit) => Math.max(most, limit.weight), 1);
  for (const [run, { start }] of pins)
    limits.push({ constraint: 'pinned', job: jobOfRun[run], run, bound: start, weight });
  return limits;
}

export const TARDINESS: readonly ObjectiveName[] = ['totalTardiness', 'weightedTardiness'];

/** Tardiness that is an objective is traded against the others, and no longer comes before them. */
export const tradesDueDates = (objectives: readonly ObjectiveName[]): boolean =>
  TARDINESS.some((name) => objectives.includes(name));

/** The limits that come before the objectives. */
export const limitsHeld = (problem: Problem): Limit[] =>
  limitsOf(problem).filter(({ constraint }) => constraint !== 'due' || !tradesDueDates(problem.objectives));

/** By how much the limit is missed; negative where it is met with room to spare. */
export function slipOf(
  { jobs, products }: Shop,
  { constraint, job, run, bound }: Limit,
  { completion, start }: Readonly<Record<'completion' | 'start', Float64Array>>,
): number {
  if (constraint === 'due') return completion[job] - bound;
  if (constraint === 'pinned') return start[run] - bound;
  const { steps, entries } = products[jobs[job].product];
  let began = Infinity;
  for (let i = 0; i < entries.length; i++) {
    const { firstRun, runs } = steps[entries[i]];
    for (let k = 0; k < runs; k++) began = Math.min(began, start[run + firstRun + k]);
  }
  return completion[job] - began - bound;
}
