import { DateTime, type Zone } from 'luxon';
import { zoneNamed } from './zone.js';

/** Inside, time is whole milliseconds since hour 0, so sums are exact. Users see hours. */
export const HOUR = 3_600_000;

export const toMs = (hours: number): number => Math.round(hours * HOUR);
export const toHours = (ms: number): number => ms / HOUR;

/** Ties hour 0 to the real calendar. */
export interface Clock {
  /** Hour 0, in milliseconds since 1970. */
  readonly origin: number;
  readonly timeZone: string;
  /** Whether the scenario gives its own `start`, so that dates mean something to its users. */
  readonly dated: boolean;
}

const UNITS: readonly [RegExp, number][] = [
  [/^(|h|hrs?|hours?)$/, HOUR],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^ms$/, 1],
  [/^(d|days?)$/, 24 * HOUR],
  [/^(w|weeks?)$/, 168 * HOUR],
];

/** Milliseconds in a number of hours, or in text such as `90 min` or `1 h 30 min`. */
export function parseDuration(value: number | string): number | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? toMs(value) : undefined;
  const text = value.trim().toLowerCase();
  const unsigned = text.replace(/^[-+]/, '');
  const parts = [...unsigned.matchAll(/(\d+(?:\.\d*)?|\.\d+)\s*([a-z]*)\s*/gy)];
  if (parts.length === 0 || parts.map(([whole]) => whole).join('') !== unsigned) return undefined;
  let total = 0;
  for (const [, amount, unit] of parts) {
    const size = UNITS.find(([spelling]) => spelling.test(unit))?.[1];
    if (size === undefined || (unit === '' && parts.length > 1)) return undefined;
    total += Number(amount) * size;
  }
  return Math.round(text.startsWith('-') ? -total : total);
}

/** Milliseconds since 1970 of an ISO date or date-time, read in `timeZone` unless it has an offset. */
export function parseDate(text: string, timeZone: string): number | undefined {
  if (!/^\d{4}-\d\d-\d\d/.test(text.trim())) return undefined;
  const iso = text.trim().replace(' ', 'T');
  const date = DateTime.fromISO(iso, inZone(timeZone));
  // Of an hour that the clocks repeat, luxon would pick one by today's offset. The first is always the same.
  const readings = /(Z|T.*[+-][\d:]+)$/i.test(iso) ? [date] : date.getPossibleOffsets();
  return date.isValid ? Math.min(...readings.map((reading) => reading.toMillis())) : undefined;
}

/** Milliseconds since hour 0 of a duration counted from it, or of an ISO date or date-time. */
export function parseInstant(value: number | string, clock: Clock): number | undefined {
  const date = typeof value === 'string' ? parseDate(value, clock.timeZone) : undefined;
  return date === undefined ? parseDuration(value) : date - clock.origin;
}

/** The shop's local date and time, `ms` after hour 0. */
export function localTime(clock: Clock, ms: number): DateTime {
  return DateTime.fromMillis(clock.origin + ms, inZone(zoneNamed(clock.timeZone)));
}

// Naming a locale spares luxon a slow look-up of the system's.
const inZone = (zone: string | Zone): { zone: string | Zone; locale: string } => ({ zone, locale: 'en-US' });
