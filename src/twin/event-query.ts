import type { CheckedEvent } from '../shop/format/events.js';
import { toMs } from '../shop/time.js';

/** Which events to list. Times are milliseconds since hour 0, and both ends count. */
export interface EventQuery {
  readonly from?: number;
  readonly to?: number;
  readonly machine?: string;
  /** A job, or an order with all its jobs. */
  readonly job?: string;
  /** Only those with a lower `seq`. */
  readonly before?: number;
  readonly offset?: number;
  readonly limit: number;
}

/** An event as `GET /api/events` lists it. */
export type ListedEvent = CheckedEvent & {
  /** Its place in the order of arrival. */
  seq: number;
  retracted: boolean;
  /** Who the event says reported it, or else its `sender`. */
  by?: string;
  /** The name of the token that it came with. */
  sender?: string;
};

/** The answer that a journal would give, for events that are in memory and never retracted. */
export function listEvents(events: readonly CheckedEvent[], query: EventQuery): ListedEvent[] {
  const { from = 0, to = Infinity, machine, job, before = Infinity, offset = 0, limit } = query;
  const fits = (event: CheckedEvent): boolean =>
    toMs(event.time) >= from &&
    toMs(event.time) <= to &&
    (machine === undefined || ('machine' in event && event.machine === machine)) &&
    (job === undefined || ('job' in event && `${event.job}#`.startsWith(`${job}#`)));
  const found: ListedEvent[] = [];
  for (let seq = Math.min(events.length, before - 1); seq > 0 && found.length < offset + limit; seq--)
    if (fits(events[seq - 1])) found.push({ ...events[seq - 1], seq, retracted: false });
  return found.slice(offset);
}
