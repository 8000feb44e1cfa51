import { listOf } from '../shop/input/suggest.js';
import type { Summary } from '../study/statistics/summary.js';
import {
  type JobEffect,
  RECOVERIES,
  type Recovery,
  type SweepResult,
  type WhatIfCase,
  type WhatIfResult,
} from '../study/whatif/results.js';
import { hours, percent, plural } from './format.js';

const DOING: Record<Recovery, string> = { wait: 'waiting', reroute: 'rerouting', replan: 'replanning' };
const DO: Record<Recovery, string> = { wait: 'Keep to the plan', reroute: 'Reroute', replan: 'Replan' };

/** Three minutes: no plan is worth changing for less. */
const LEAST_GAIN = 0.05;
/** A job is named as becoming late from this chance up. */
const LEAST_CHANCE = 0.05;
const JOBS_NAMED = 5;
/** Shares of a gain. */
const [SOME, NEARLY_ALL] = [0.1, 0.95];

/** A what-if's conclusion. The last sentence says what to do. */
export function whatIfSentences(result: WhatIfResult): string[] {
  const [mildest] = mildestFirst(result.cases);
  const advised = advisedCase(result);
  const sweep = result.sweep ? sweepSentences(result.sweep) : [];
  if (!mildest || !advised) return sweep;
  return [
    ...sweep,
    effectSentence(result, mildest),
    lateSentence(result, mildest),
    ...result.cases.filter((other) => other !== advised).map((other) => rejection(result, other, advised)),
    advised === mildest || [mildest, advised].every(({ jobs }) => !jobs.some(mayBecomeLate))
      ? ''
      : lateSentence(result, advised),
    poorPlanSentence(result, advised),
    advice(result, advised, mildest),
  ].filter(Boolean);
}

/** The policy that changes least, unless another clearly leaves fewer jobs late, or as many and ends sooner. */
export function advisedCase(result: WhatIfResult): WhatIfCase | undefined {
  const [mildest, ...others] = mildestFirst(result.cases);
  const beats = (a: WhatIfCase, b: WhatIfCase): boolean => {
    const fewerLate = jobsSaved(result, a, b);
    if (fewerLate !== 0) return fewerLate > 0;
    return gains(result, a) && a.gain.ci95[0] > b.gain.ci95[1] && a.gain.mean - b.gain.mean >= LEAST_GAIN;
  };
  return others.reduce((best, other) => (beats(other, best) ? other : best), mildest);
}

export function sweepSentences({ machines, times, for: length }: SweepResult): string[] {
  const [worst, second] = machines;
  const outage = `An outage of ${hours(length)} h`;
  if (worst.harm.ci95[0] <= 0 || worst.harm.mean <= 0)
    return [`${outage} on any one machine causes no delay beyond noise, so none needs special care.`];
  const peak = worst.delays.reduce((most, delay) => Math.max(most, delay));
  const harmless = machines.filter(({ delays }) => delays.every((delay) => delay < LEAST_GAIN));
  const tied = machines.filter(({ harm }) => harm.ci95[1] >= worst.harm.ci95[0]).map(({ id }) => id);
  return [
    `${outage} does most harm on ${worst.id}: ${hours(worst.harm.mean)} h of delay on average, ` +
      `and ${hours(peak)} h if it comes at hour ${hours(times[worst.delays.indexOf(peak)])}.`,
    harmless.length > 0 && !harmless.includes(worst)
      ? `It costs nothing, at any of the times tried, on ${listOf(harmless.map(({ id }) => id))}.`
      : '',
    tied.length > 1
      ? `Give ${listOf(tied)} first call on maintenance; the difference between them is within noise.`
      : `Give ${worst.id} first call on maintenance${second?.harm.mean > 0 ? `, then ${second.id}` : ''}.`,
  ].filter(Boolean);
}

const mildestFirst = (cases: readonly WhatIfCase[]): WhatIfCase[] =>
  cases.toSorted((a, b) => RECOVERIES.indexOf(a.recovery) - RECOVERIES.indexOf(b.recovery));

const mayBecomeLate = ({ becomesLate }: JobEffect): boolean => becomesLate >= LEAST_CHANCE;

const isNothing = ({ min, max }: Summary): boolean => min === 0 && max === 0;

/** One random replication has no interval, so all that it shows may be luck. */
const isNoise = ({ nominal, replications }: WhatIfResult, { ci95 }: Summary): boolean =>
  !nominal && (replications === 1 || (ci95[0] <= 0 && ci95[1] >= 0));

const gains = (result: WhatIfResult, { gain }: WhatIfCase): boolean =>
  gain.mean >= LEAST_GAIN && !isNoise(result, gain);

/** How many fewer jobs `a` leaves late than `b`; 0 where so small a difference could be luck. */
function jobsSaved({ nominal, replications }: WhatIfResult, a: WhatIfCase, b: WhatIfCase): number {
  const saved = b.lateJobs - a.lateJobs;
  return nominal || Math.abs(saved) > LEAST_CHANCE + 2 / Math.sqrt(replications) ? saved : 0;
}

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
  const { breakdowns, against, nominal } = result;
  const machinesBySpan = new Map<string, string[]>();
  for (const { machine, at, for: length } of breakdowns) {
    const span = `down for ${hours(length)} h from hour ${hours(at)}`;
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
  return `${change}${policy}, the work ends ${shift(result, delay)}, at hour ${hours(makespan.mean)}${nominal ? '' : ' on average'}.`;
}

function lateSentence({ nominal, cases }: WhatIfResult, { recovery, jobs }: WhatIfCase): string {
  if (jobs.every(({ due }) => due === null)) return '';
  const late = jobs.filter(mayBecomeLate).sort((a, b) => b.becomesLate - a.becomesLate);
  const lead = cases.length > 1 ? `By ${DOING[recovery]}, ` : 'As a result, ';
  if (late.length === 0)
    return `${lead}no job ${nominal ? 'becomes' : `has a ${percent(LEAST_CHANCE)} chance of becoming`} late.`;
  const names = late
    .slice(0, JOBS_NAMED)
    .map(({ id, becomesLate }) => (nominal ? id : `${id} (${percent(becomesLate)})`));
  const more = late.length > JOBS_NAMED ? ` and ${late.length - JOBS_NAMED} more` : '';
  return `${lead}${names.join(', ')}${more} ${nominal ? `become${late.length === 1 ? 's' : ''}` : 'may become'} late.`;
}

/** Why a policy is not the one advised, where the figures alone do not show it. */
function rejection(result: WhatIfResult, other: WhatIfCase, advised: WhatIfCase): string {
  const { recovery, gain } = other;
  if (recovery === 'wait' || isNothing(gain)) return '';
  if (isNoise(result, gain)) return `The difference between ${DOING[recovery]} and waiting is within noise.`;
  if (gain.mean <= -LEAST_GAIN)
    return `${capital(DOING[recovery])} does ${hours(-gain.mean)} h worse than waiting.`;
  return gain.mean > advised.gain.mean && jobsSaved(result, other, advised) < 0
    ? `${capital(DOING[recovery])} ends sooner, but leaves more jobs late.`
    : '';
}

/** The share of a policy's gain that it would have had without the breakdown. */
function shareAnyway(result: WhatIfResult, { gain, gainAnyway }: WhatIfCase): number {
  const isClear =
    gainAnyway && !isNoise(result, gainAnyway) && Math.min(gainAnyway.mean, gain.mean) >= LEAST_GAIN;
  return isClear ? gainAnyway.mean / gain.mean : 0;
}

function poorPlanSentence(result: WhatIfResult, advised: WhatIfCase): string {
  const share = shareAnyway(result, advised);
  if (!advised.gainAnyway || share < SOME) return '';
  return (
    `${capital(DOING[advised.recovery])} would save ${hours(advised.gainAnyway.mean)} h even without this breakdown, ` +
    `so ${share < NEARLY_ALL ? 'that much of its gain' : 'its gain'} comes from mending a poor plan` +
    `${result.randomFailures ? ' and answering everyday failures' : ''}.`
  );
}

function advice(result: WhatIfResult, advised: WhatIfCase, mildest: WhatIfCase): string {
  const { nominal, breakdowns, against, cases } = result;
  const { recovery, gain, delay, moved } = advised;
  const saved = jobsSaved(result, advised, mildest);
  const benefits = [
    gains(result, advised) ? `saves ${hours(gain.mean)} h over waiting` : '',
    saved > 0
      ? `keeps ${nominal ? plural(saved, 'job') : `${saved.toFixed(1)} jobs on average`} from being late`
      : '',
  ].filter(Boolean);
  if (benefits.length > 0) {
    const machine = breakdowns.length === 1 ? breakdowns[0].machine : 'a machine';
    const when = shareAnyway(result, advised) < NEARLY_ALL ? 'when' : 'whether or not';
    const moves =
      moved < 0.5 ? '' : `moves ${nominal ? '' : 'about '}${plural(Math.round(moved), 'run')} and `;
    return `${DO[recovery]} ${when} ${machine} goes down: it ${moves}${benefits.join(', and ')}.`;
  }
  const cost = recovery === 'wait' && isNoise(result, delay) ? 0 : delay.mean + gain.mean;
  if (against !== null && breakdowns.length === 0) return adviceOnChange(cost);
  const allowance = cost < LEAST_GAIN ? '' : ` and allow ${hours(cost)} h more`;
  const tried = cases.some((other) => other.recovery !== 'wait');
  return `${DO.wait}${allowance}${tried ? ': changing it gains nothing clear' : ''}.`;
}

function adviceOnChange(cost: number): string {
  if (cost <= -LEAST_GAIN) return `Make the change if finishing ${hours(-cost)} h sooner is worth its cost.`;
  if (cost >= LEAST_GAIN) return `If you make the change, allow ${hours(cost)} h more.`;
  return 'Decide on other grounds: the change makes no clear difference to the finish.';
}

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);
