import { listOf } from '../shop/input/suggest.js';
import type { Summary } from '../study/statistics/summary.js';
import { clearLead, LEAST_GAIN, mildestFirst } from '../study/whatif/advice.js';
import type { JobEffect, Recovery, WhatIfCase, WhatIfResult } from '../study/whatif/results.js';
import { capital, hours, plural } from './format.js';
import { riskOf } from './job-effects.js';
import { pointInTime } from './moments.js';
import { AT_RISK, withChances } from './risk-sentences.js';

const DOING: Record<Recovery, string> = { wait: 'waiting', reroute: 'rerouting', replan: 'replanning' };
const DO: Record<Recovery, string> = { wait: 'Keep to the plan', reroute: 'Reroute', replan: 'Replan' };

const JOBS_NAMED_TWICE = 3;
/** Shares of a gain. */
const [SOME, NEARLY_ALL] = [0.1, 0.95];

/** A what-if's conclusion about its cases. Every view shows these same words. */
export interface WhatIfConclusion {
  /** The jobs at risk under the mildest policy; empty where no job has a due date or a lead time. */
  atRisk: string;
  reasons: string[];
  /** What to do. */
  advice: string;
}

export function whatIfConclusion(result: WhatIfResult): WhatIfConclusion | undefined {
  const [mildest] = mildestFirst(result.cases);
  const advised = result.cases.find(({ recovery }) => recovery === result.advised);
  if (!advised) return undefined;
  const anyAtRisk = [mildest, advised].some(({ jobs }) => jobs.some((job) => riskOf(job) > 0));
  return {
    atRisk: atRiskSentence(result, mildest),
    reasons: [
      effectSentence(result, mildest),
      ...result.cases.filter((other) => other !== advised).map((other) => rejection(result, other, advised)),
      advised !== mildest && anyAtRisk ? atRiskSentence(result, advised) : '',
      poorPlanSentence(result, advised),
    ].filter(Boolean),
    advice: advice(result, advised),
  };
}

/** The conclusion as one passage, which ends in what to do. */
export function whatIfSentences(result: WhatIfResult): string[] {
  const { atRisk = '', reasons = [], advice = '' } = whatIfConclusion(result) ?? {};
  return [atRisk, ...reasons, advice].filter(Boolean);
}

const isNothing = ({ min, max }: Summary): boolean => min === 0 && max === 0;

/** One random replication has no interval, so all that it shows may be luck. */
const isNoise = ({ nominal, replications }: WhatIfResult, { ci95 }: Summary): boolean =>
  !nominal && (replications === 1 || (ci95[0] <= 0 && ci95[1] >= 0));

const isGain = (result: WhatIfResult, saved: Summary): boolean =>
  saved.mean >= LEAST_GAIN && !isNoise(result, saved);

const savesLateness = (result: WhatIfResult, { overdueSaved }: WhatIfCase): boolean =>
  isGain(result, overdueSaved);

/** `3.2 h later (3.1 to 3.3)`. */
function shift(result: WhatIfResult, delay: Summary): string {
  const size = `${hours(Math.abs(delay.mean))} h ${delay.mean < 0 ? 'sooner' : 'later'}`;
  if (isNothing(delay)) return 'no later';
  if (isNoise(result, delay)) return `${size}, which is within noise`;
  const [low, high] = delay.ci95
    .map(Math.abs)
    .sort((a, b) => a - b)
    .map(hours);
  return low === high ? size : `${size} (${low} to ${high})`;
}

function effectSentence(result: WhatIfResult, { recovery, delay, makespan }: WhatIfCase): string {
  const { clock, breakdowns, against, nominal } = result;
  const machinesBySpan = new Map<string, string[]>();
  for (const { machine, at, for: length, underWay } of breakdowns) {
    const span = underWay
      ? `still down until ${pointInTime(clock, at + length)}`
      : `down for ${hours(length)} h from ${pointInTime(clock, at)}`;
    machinesBySpan.set(span, [...(machinesBySpan.get(span) ?? []), machine]);
  }
  const down = listOf(
    [...machinesBySpan].map(([span, machines]) => `${listOf(machines)} ${span}`),
    ' and ',
  );
  const change =
    against === null
      ? `With ${down || 'nothing changed'}`
      : `In the other scenario${down && `, with ${down}`}`;
  const policy = recovery === 'wait' ? down && ' and nothing done about it' : `, and ${DOING[recovery]}`;
  return `${change}${policy}, the work ends ${shift(result, delay)}, at ${pointInTime(clock, makespan.mean)}${nominal ? '' : ' on average'}.`;
}

/** Names every job that may miss a promise, whether the change is to blame or not. */
function atRiskSentence({ nominal, breakdowns }: WhatIfResult, { recovery, jobs }: WhatIfCase): string {
  const open = jobs.filter(({ done }) => !done);
  if (open.every(({ due, overLeadTime }) => due === null && overLeadTime === undefined)) return '';
  const named = (chanceOf: (job: JobEffect) => number, outcome: string): string[] => {
    const atRisk = open
      .map((job) => ({ id: job.id, chance: chanceOf(job) }))
      .filter(({ chance }) => chance >= AT_RISK);
    if (atRisk.length === 0) return [];
    return [
      nominal
        ? `${listOf(atRisk.map(({ id }) => id))} will ${outcome}`
        : `${withChances(atRisk)} may ${outcome}`,
    ];
  };
  const misses = [
    ...named(({ late }) => late, 'be late'),
    ...named(({ overLeadTime = 0 }) => overLeadTime, 'overrun a lead time'),
  ];
  const lead =
    recovery !== 'wait'
      ? `After ${DOING[recovery]}`
      : breakdowns.length > 0
        ? 'If nothing is done'
        : 'With the change';
  if (misses.length === 0) return `${lead}, no job is ${nominal ? 'late' : 'at risk of being late'}.`;
  const late = open.filter((job) => job.late >= AT_RISK);
  const anyway = late
    .filter((job) => recovery === 'wait' && job.late - job.becomesLate >= AT_RISK)
    .map(({ id }) => id);
  const who =
    anyway.length > JOBS_NAMED_TWICE
      ? `${anyway.length === late.length ? 'all' : anyway.length} of them`
      : listOf(anyway);
  const cause = breakdowns.length > 0 ? 'breakdown' : 'change';
  const excuse =
    anyway.length > 0 ? ` Even without the ${cause}, ${who} would be ${nominal ? 'late' : 'at risk'}.` : '';
  return `${lead}, ${misses.join(', and ')}.${excuse}`;
}

/** Why a policy is not the one advised, where the figures alone do not show it. */
function rejection(result: WhatIfResult, other: WhatIfCase, advised: WhatIfCase): string {
  const { recovery, gain, overdueSaved } = other;
  if (recovery === 'wait' || (isNothing(gain) && isNothing(overdueSaved))) return '';
  const policy = capital(DOING[recovery]);
  const moreOverdue = clearLead(result, advised.overdueSaved, overdueSaved);
  if (moreOverdue > 0)
    return `${policy} ${clearLead(result, gain, advised.gain) > 0 ? 'ends sooner, but ' : ''}leaves ${hours(moreOverdue)} h more of lateness than ${DOING[advised.recovery]}.`;
  if (savesLateness(result, other)) return '';
  if (isNoise(result, gain)) return `The difference between ${DOING[recovery]} and waiting is within noise.`;
  if (gain.mean <= -LEAST_GAIN) return `${policy} does ${hours(-gain.mean)} h worse than waiting.`;
  const isTooSmall = advised.recovery === 'wait' && gain.mean >= LEAST_GAIN;
  return isTooSmall ? `${policy} gains only ${hours(gain.mean)} h.` : '';
}

/** What a policy is advised for, and how much of that it would have saved without the breakdown. */
function savedAnyway(result: WhatIfResult, advised: WhatIfCase): { share: number; amount: string } {
  const [saved, anyway, unit] = savesLateness(result, advised)
    ? [advised.overdueSaved, advised.overdueSavedAnyway, 'h of lateness']
    : [advised.gain, advised.gainAnyway, 'h'];
  return anyway && isGain(result, anyway) && saved.mean >= LEAST_GAIN
    ? { share: anyway.mean / saved.mean, amount: `${hours(anyway.mean)} ${unit}` }
    : { share: 0, amount: '' };
}

function poorPlanSentence(result: WhatIfResult, advised: WhatIfCase): string {
  const { share, amount } = savedAnyway(result, advised);
  if (share < SOME) return '';
  return (
    `${capital(DOING[advised.recovery])} would save ${amount} even without this breakdown, ` +
    `so ${share < NEARLY_ALL ? 'that much of its gain' : 'its gain'} comes from mending a poor plan` +
    `${result.randomFailures ? ', or from answering everyday failures' : ''}.`
  );
}

function advice(result: WhatIfResult, advised: WhatIfCase): string {
  const { nominal, breakdowns, against, cases } = result;
  const { recovery, gain, overdueSaved, delay, moved } = advised;
  if (savesLateness(result, advised) || isGain(result, gain)) {
    const effects = [
      moved >= 0.5 && `moves ${nominal ? '' : 'about '}${plural(Math.round(moved), 'run')}`,
      savesLateness(result, advised) && `saves ${hours(overdueSaved.mean)} h of lateness`,
      isGain(result, gain) && `ends the work ${hours(gain.mean)} h sooner than waiting`,
    ].filter(Boolean);
    const costs = gain.mean <= -LEAST_GAIN && !isNoise(result, gain);
    const price = costs ? `, though the work ends ${hours(-gain.mean)} h later` : '';
    const listed = [effects.slice(0, -1).join(', '), effects.at(-1)].filter(Boolean).join(' and ');
    return `${DO[recovery]} ${occasion(result, advised)}: it ${listed}${price}.`;
  }
  const cost = recovery === 'wait' && isNoise(result, delay) ? 0 : delay.mean + gain.mean;
  if (against !== null && breakdowns.length === 0) return adviceOnChange(result, advised, cost);
  const allowance = cost < LEAST_GAIN ? '' : ` and allow ${hours(cost)} h more`;
  const tried = cases.some((other) => other.recovery !== 'wait');
  return `${DO.wait}${allowance}${tried ? ': no change to it does clearly better' : ''}.`;
}

function occasion(result: WhatIfResult, advised: WhatIfCase): string {
  const { breakdowns } = result;
  if (breakdowns.some(({ underWay }) => underWay)) return 'now';
  const machine = breakdowns.length === 1 ? breakdowns[0].machine : 'a machine';
  return `${savedAnyway(result, advised).share < NEARLY_ALL ? 'when' : 'whether or not'} ${machine} goes down`;
}

/** Promises come first here too: a change that ends sooner is no gain if it leaves jobs later. */
function adviceOnChange(result: WhatIfResult, { overdue }: WhatIfCase, cost: number): string {
  const later = clearLead(result, overdue, result.baseline.overdue);
  const finish =
    Math.abs(cost) < LEAST_GAIN
      ? ''
      : ` The work ends ${hours(Math.abs(cost))} h ${cost < 0 ? 'sooner' : 'later'}.`;
  if (later > 0) return `If you make the change, expect ${hours(later)} h more of lateness.${finish}`;
  if (later < 0) return `Make the change if ${hours(-later)} h less of lateness is worth its cost.${finish}`;
  if (cost <= -LEAST_GAIN) return `Make the change if finishing ${hours(-cost)} h sooner is worth its cost.`;
  if (cost >= LEAST_GAIN) return `If you make the change, allow ${hours(cost)} h more.`;
  return 'Decide on other grounds: the change makes no clear difference to the finish.';
}
