import { listOf } from '../shop/suggest.js';
import type { Summary } from '../study/statistics.js';
import {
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
    ...result.cases.filter((other) => other !== advised).map((other) => rejection(result, other)),
    advised === mildest ? '' : lateSentence(result, advised),
    poorPlanSentence(result, advised),
    advice(result, advised),
  ].filter(Boolean);
}

/** The policy that changes least, among those that no other clearly beats. */
export function advisedCase(result: WhatIfResult): WhatIfCase | undefined {
  const [mildest, ...others] = mildestFirst(result.cases);
  const beats = (a: Summary, b: Summary): boolean =>
    !isNoise(result, a) && a.ci95[0] > b.ci95[1] && a.mean - b.mean >= LEAST_GAIN;
  return others.reduce((best, other) => (beats(other.gain, best.gain) ? other : best), mildest);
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

const isNothing = ({ min, max }: Summary): boolean => min === 0 && max === 0;

/** One random replication has no interval, so all that it shows may be luck. */
const isNoise = ({ nominal, replications }: WhatIfResult, { ci95 }: Summary): boolean =>
  !nominal && (replications === 1 || (ci95[0] <= 0 && ci95[1] >= 0));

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
  const late = jobs
    .filter((job) => job.becomesLate >= LEAST_CHANCE)
    .sort((a, b) => b.becomesLate - a.becomesLate);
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
function rejection(result: WhatIfResult, { recovery, gain }: WhatIfCase): string {
  if (recovery === 'wait' || isNothing(gain)) return '';
  if (isNoise(result, gain)) return `The difference between ${DOING[recovery]} and waiting is within noise.`;
  return gain.mean <= -LEAST_GAIN
    ? `${capital(DOING[recovery])} does ${hours(-gain.mean)} h worse than waiting.`
    : '';
}

function poorPlanSentence(result: WhatIfResult, { recovery, gain, gainAnyway }: WhatIfCase): string {
  if (!gainAnyway || isNoise(result, gainAnyway) || gain.mean < LEAST_GAIN) return '';
  if (gainAnyway.mean < Math.max(LEAST_GAIN, gain.mean / 10)) return '';
  const share = gainAnyway.mean >= 0.95 * gain.mean ? 'its gain' : 'that much of its gain';
  return (
    `${capital(DOING[recovery])} would save ${hours(gainAnyway.mean)} h with no breakdown at all, ` +
    `so ${share} comes from mending a poor plan, not from the recovery.`
  );
}

function advice(result: WhatIfResult, { recovery, gain, delay, moved }: WhatIfCase): string {
  const { breakdowns, against, cases } = result;
  if (recovery !== 'wait' && gain.mean >= LEAST_GAIN && !isNoise(result, gain)) {
    const runs =
      moved < 1
        ? ''
        : `move ${result.nominal ? '' : 'about '}${plural(Math.round(moved), 'run')} to other machines and `;
    return (
      `${DO[recovery]} when ${breakdowns.length === 1 ? breakdowns[0].machine : 'a machine'} goes down: ` +
      `${runs}save ${hours(gain.mean)} h over waiting.`
    );
  }
  const cost = recovery === 'wait' ? delay.mean : delay.mean + gain.mean;
  const costsNothing = Math.abs(cost) < LEAST_GAIN || (recovery === 'wait' && isNoise(result, delay));
  if (against !== null && breakdowns.length === 0) {
    if (costsNothing)
      return 'Do not make this change for the sake of the finish: it makes no clear difference.';
    return cost < 0
      ? `Make the change if finishing ${hours(-cost)} h sooner is worth its cost.`
      : `If you make the change, allow ${hours(cost)} h more.`;
  }
  const tried = cases.some((other) => other.recovery !== 'wait') ? ': changing it gains nothing clear' : '';
  return costsNothing || cost < 0
    ? `${DO.wait}${tried}.`
    : `${DO.wait} and allow ${hours(cost)} h more${tried}.`;
}

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);
