import { listOf } from '../shop/input/suggest.js';
import type { Clock } from '../shop/time.js';
import { LEAST_GAIN } from '../study/whatif/advice.js';
import type { SweepResult } from '../study/whatif/results.js';
import { hours } from './format.js';
import { pointInTime } from './moments.js';

/** Which machines matter most, ending in what to do. */
export function sweepSentences(clock: Clock, { machines, times, for: length }: SweepResult): string[] {
  const [worst, second] = machines;
  const outage = `An outage of ${hours(length)} h`;
  if (worst.harm.ci95[0] <= 0 || worst.harm.mean <= 0)
    return [`${outage} on any one machine causes no delay beyond noise, so none needs special care.`];
  const peak = worst.delays.reduce((most, delay) => Math.max(most, delay));
  const harmless = machines.filter(({ delays }) => delays.every((delay) => delay < LEAST_GAIN));
  const tied = machines.filter(({ harm }) => harm.ci95[1] >= worst.harm.ci95[0]).map(({ id }) => id);
  return [
    `${outage} does most harm on ${worst.id}: ${hours(worst.harm.mean)} h of delay on average, ` +
      `and ${hours(peak)} h if it comes at ${pointInTime(clock, times[worst.delays.indexOf(peak)])}.`,
    harmless.length > 0 && !harmless.includes(worst)
      ? `It does not delay the finish, at any of the times tried, on ${listOf(harmless.map(({ id }) => id))}.`
      : '',
    tied.length > 1
      ? `Give ${listOf(tied)} first call on maintenance; the difference between them is within noise.`
      : `Give ${worst.id} first call on maintenance${second?.harm.mean > 0 ? `, then ${second.id}` : ''}.`,
  ].filter(Boolean);
}
