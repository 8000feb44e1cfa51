import { InputError } from '../../shop/input/errors.js';
import { type Clock, localTime, toHours } from '../../shop/time.js';
import type { EventReader, StoredEvent } from '../journal/event-reader.js';

/** `wall` is for a real floor, `events` for a replay, and `auto` tells which by the events. */
export const CLOCK_MODES = ['auto', 'wall', 'events'] as const;
export type ClockMode = (typeof CLOCK_MODES)[number];

/** An event that comes in within this of its own time has come in real time. */
const TOLERANCE_MS = 10 * 60_000;
/** Longer than any weekend. */
const LEAP_MS = 7 * 24 * 3_600_000;
/** So many events after a leap show that the floor is really there. */
const CONFIRMING_EVENTS = 20;

/** An event that moved the present a long way, by `length` milliseconds. */
export interface Leap extends Pick<StoredEvent, 'event'> {
  readonly length: number;
}

/** What time it is for a live twin, and which stamps it believes. Times are milliseconds since hour 0. */
export class Present {
  /** Whether the present is the wall clock's. */
  realTime = false;
  leaps: Leap[] = [];
  /** Whether there is anything to tell the time by, and no leap that puts it in doubt. */
  isKnown = false;

  constructor(
    private readonly clock: Clock,
    private readonly mode: ClockMode,
    private readonly events: EventReader,
  ) {}

  wallClock(): number {
    return Date.now() - this.clock.origin;
  }

  now(latestEvent: number): number {
    return this.realTime ? Math.max(latestEvent, this.wallClock()) : latestEvent;
  }

  /** Reads the end of the journal again. */
  update(): void {
    const latest = this.events.latest(CONFIRMING_EVENTS + 1);
    const timely = latest.findIndex(
      ({ time, received }) => Math.abs(received - this.clock.origin - time) <= TOLERANCE_MS,
    );
    this.realTime = this.mode === 'wall' || (this.mode === 'auto' && timely === 0);
    this.leaps = latest
      .slice(0, timely < 0 ? CONFIRMING_EVENTS : timely)
      .map(({ event, time }, index) => ({ event, length: time - (latest[index + 1]?.time ?? 0) }))
      .filter(({ length }) => length > LEAP_MS);
    this.isKnown = (this.realTime || latest.length > 0) && this.leaps.length === 0;
  }

  isTimely(time: number): boolean {
    return Math.abs(time - this.wallClock()) <= TOLERANCE_MS;
  }

  /** Whether a stamp lies too far ahead to be believed. `beside` are the times of the events that come with it. */
  doubts(time: number, isDate: boolean, beside: readonly number[]): boolean {
    if (this.mode === 'events' || time <= this.wallClock() + TOLERANCE_MS) return false;
    if (this.mode === 'wall') return true;
    // Hours are what `play` sends, as fast as it likes.
    return (
      isDate &&
      (beside.some((other) => this.isTimely(other)) || this.events.anyTimely(this.clock.origin, TOLERANCE_MS))
    );
  }

  /** Refuses the event at `index` if its `stamp`, which reads as `time`, is in doubt. */
  vet(index: number, stamp: unknown, time: number, beside: readonly number[]): void {
    if (!this.doubts(time, typeof stamp === 'string' && /^\s*\d{4}-/.test(stamp), beside)) return;
    const now = this.wallClock();
    const ahead = toHours(time - now).toFixed(1);
    const date = (ms: number): string => localTime(this.clock, ms).toFormat('yyyy-MM-dd HH:mm');
    const message = `${date(time)} is ${ahead} h ahead of the server's clock, which reads ${date(now)}; correct the time, or send it once it has come. To replay a log, start the twin with --clock events`;
    throw new InputError({ path: [index, 'time'], message });
  }
}
