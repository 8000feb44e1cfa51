import type { JobEffect, WhatIfCase } from '../study/whatif/results.js';
import { hours, percent, signedHours } from './format.js';
import { AT_RISK } from './risk-sentences.js';

/** Its greater chance of missing a due date or a lead time; 0 for a job that is done, or not at risk. */
export function riskOf({ done, late, overLeadTime = 0 }: JobEffect): number {
  const chance = Math.max(late, overLeadTime);
  return done || chance < AT_RISK ? 0 : chance;
}

interface AffectedJob {
  /** One for each case. */
  effects: JobEffect[];
  /** The greatest in any case. */
  risk: number;
  shift: number;
}

/** The jobs of a what-if: those at risk first, and then those that shift most. */
export function mostAffectedFirst(cases: readonly WhatIfCase[]): AffectedJob[] {
  return (cases[0]?.jobs ?? [])
    .map((_, job) => cases.map(({ jobs }) => jobs[job]))
    .map((effects) => ({
      effects,
      risk: Math.max(...effects.map(riskOf)),
      shift: Math.max(...effects.map(({ delay }) => Math.abs(delay ?? Number.MAX_VALUE))),
    }))
    .sort((a, b) => b.risk - a.risk || b.shift - a.shift);
}

/** `+3.2, 40% late`, in hours. */
export function effectText(
  { delay, completion, late, overLeadTime = 0 }: JobEffect,
  nominal: boolean,
): string {
  const missing = (chance: number, what: string): string[] =>
    chance === 0 ? [] : [nominal ? what : `${percent(chance)} ${what}`];
  return [
    delay === null ? `new, ends at ${hours(completion)}` : signedHours(delay),
    ...missing(late, 'late'),
    ...missing(overLeadTime, 'over lead time'),
  ].join(', ');
}
