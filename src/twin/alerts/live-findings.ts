import { plural } from '../../report/format.js';
import { duration, moment } from '../../report/moments.js';
import { plantOf } from '../../shop/floor/plant.js';
import { expectedEnd } from '../../shop/floor/work.js';
import type { Shop } from '../../shop/shop.js';
import { HOUR, toHours } from '../../shop/time.js';
import type { Refusals } from '../journal/refused.js';
import { type FeedStatus, HTTP_FEED } from '../live/feed-status.js';
import type { Leap } from '../live/present.js';
import type { Scene } from '../stream/view.js';
import type { Finding } from './alerts.js';

/** A feed that has had no message refused for this long is taken to be mended. */
const REFUSALS_FADE_MS = HOUR;

export const journalFindings = (trouble: string | undefined): Finding[] =>
  trouble === undefined ? [] : [{ subject: 'journal', message: `Events cannot be stored: ${trouble}.` }];

export const leapFindings = ({ clock }: Shop, leaps: readonly Leap[]): Finding[] =>
  leaps.map(({ event: { id, source, time }, length }) => ({
    subject: id,
    since: time,
    message: `Event ${id}${source === undefined ? '' : ` from ${source}`} moved the present by ${Math.round(toHours(length) / 24)} days, to ${moment(clock, time)}. If its time is wrong, retract it.`,
    ...(source !== undefined && { source }),
  }));

export const refusalFindings = (refusals: readonly Refusals[]): Finding[] =>
  refusals
    .filter(({ received }) => Date.now() - received < REFUSALS_FADE_MS)
    .map(({ feed, count, reason }) => ({
      subject: feed,
      message: `${plural(count, 'message')} from ${feed} could not be taken, and ${count === 1 ? 'is' : 'are'} kept under /api/refused. The last: ${reason}`,
    }));

/**
 * A feed is silent if it is cut off. So is one that has said nothing for `silence` while a run on one of its machines
 * should have ended: a long weld or a night gives it nothing to say. There is a `now` only in real time.
 */
export function silenceFindings(
  { shop, floor }: Scene,
  now: number | undefined,
  feeds: FeedStatus,
  silence: number,
): Finding[] {
  const overdue = shop.machines.flatMap((name, index) => {
    const feed = floor.machines[index].feed ?? HTTP_FEED;
    if (now === undefined || feeds.silenceOf(feed) < silence) return [];
    const end = expectedEnd(plantOf(shop, floor), floor.machines[index]) ?? Infinity;
    if (end >= now) return [];
    const message = `Nothing has come from ${feed} for over ${duration(toHours(silence))}, and the run on ${name} should have ended at ${moment(shop.clock, toHours(end))}.`;
    return { subject: feed, message };
  });
  const cutOff = Array.from(feeds.failures, ([feed, reason]) => ({
    subject: feed,
    message: `The feed ${feed} is cut off: ${reason}.`,
  }));
  return [...overdue, ...cutOff];
}
