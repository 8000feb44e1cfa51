import { type CheckedEvent, EVENT_SCHEMAS } from '../format/events.js';
import { InputError, type Path } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { conform } from '../input/schema-tools.js';
import { unknownName } from '../input/suggest.js';
import { type Clock, HOUR, localTime, parseDuration, parseInstant, toHours } from '../time.js';

const TYPES = Object.keys(EVENT_SCHEMAS) as (keyof typeof EVENT_SCHEMAS)[];
const TEXT_FIELDS = ['machine', 'job', 'step', 'status', 'event', 'from', 'reason', 'by'] as const;
const LATEST = LIMITS.hours * HOUR;
const DATA = { characters: 4096, depth: 8 };

/**
 * An event in its one spelling, with its keys in one order, so that equal events have equal JSON. Its names are
 * not looked up. A history may lie before hour 0, and reads its events with an `earliest` time below 0.
 */
export function readEvent(value: unknown, clock: Clock, earliest = 0): CheckedEvent {
  const type = typeOf(value);
  const given: Record<string, unknown> = conform(EVENT_SCHEMAS[type], value);
  const readTime = (field: 'time' | 'at', least: number): number => {
    const text = given[field] as number | string;
    const ms = parseInstant(text, clock);
    // A retraction must get through even from the sender whose wrong clock it is to undo.
    if (ms !== undefined && type === 'retracted') return toHours(Math.min(Math.max(ms, 0), LATEST));
    if (ms !== undefined && ms >= least && ms <= LATEST) return toHours(ms || 0);
    const start = localTime(clock, 0).toISO({ suppressMilliseconds: true });
    const range = `0 to ${LIMITS.hours} hours, or an ISO instant from the scenario's start at ${start} on`;
    return refuse([field], `expected ${least < 0 ? 'hours or an ISO instant' : range}${found(text)}`);
  };

  const event: Record<string, unknown> = { id: String(given.id) };
  if (isGiven(given.source)) event.source = String(given.source);
  event.time = readTime('time', earliest);
  event.type = type;
  for (const field of TEXT_FIELDS)
    if (isGiven(given[field]) && given[field] !== '') event[field] = String(given[field]);
  if (isGiven(given.run)) event.run = given.run;
  if (isGiven(given.at)) event.at = readTime('at', -LATEST);
  if (isGiven(given.for)) event.for = readLength(given.for as number | string);
  if (isGiven(given.order))
    event.order = type === 'cancelled' ? String(given.order) : inKeyOrder(given.order, 0);
  if (isGiven(given.data)) event.data = readData(given.data);
  return event as CheckedEvent;
}

function typeOf(value: unknown): (typeof TYPES)[number] {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    refuse([], 'expected an event: keys with values, such as id, time and type');
  const { type } = value as { type?: unknown };
  if (typeof type !== 'string') refuse(['type'], `expected one of ${TYPES.join(', ')}`);
  return TYPES.find((known) => known === type) ?? refuse(['type'], unknownName('type', type, TYPES));
}

function readLength(value: number | string): number {
  const ms = parseDuration(value);
  if (ms !== undefined && ms >= 0 && ms <= LATEST) return toHours(ms);
  return refuse(['for'], `expected 0 to ${LIMITS.hours} hours, or text such as "90 min"${found(value)}`);
}

function readData(value: unknown): unknown {
  const data = inKeyOrder(value, 0);
  const { length } = JSON.stringify(data);
  if (length <= DATA.characters) return data;
  return refuse(['data'], `expected at most ${DATA.characters} characters of JSON (found ${length})`);
}

function inKeyOrder(value: unknown, depth: number): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth === DATA.depth) refuse(['data'], `expected at most ${DATA.depth} levels of nesting`);
  if (Array.isArray(value)) return value.map((item) => inKeyOrder(item, depth + 1));
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  fields.sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(fields.map(([key, field]) => [key, inKeyOrder(field, depth + 1)]));
}

const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

const found = (value: number | string): string => ` (found ${JSON.stringify(value).slice(0, 60)})`;

export function refuse(path: Path, message: string): never {
  throw new InputError({ path, message });
}
