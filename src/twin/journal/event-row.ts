import { type CheckedEvent, eventKey } from '../../shop/format/events.js';
import { toHours, toMs } from '../../shop/time.js';

/**
 * An event as it is stored. Field names would be half of a journal, so `body` is a JSON list of the common fields'
 * values and then an object with the others. `key` has the id and the source.
 */
export interface EventRow {
  readonly key: string;
  readonly time: number;
  readonly body: string;
}

const LISTED = ['type', 'machine', 'job', 'step', 'run'] as const;

/** SQL for one of the common fields, and for the object with the others. */
export const fieldOf = (name: (typeof LISTED)[number]): string =>
  `json_extract(body, '$[${LISTED.indexOf(name)}]')`;
export const OTHER_FIELDS = `body -> ${LISTED.length}`;

/** SQL for this body from that of format 1, which was the whole event. */
export const BODY_FROM_FORMAT_1 = `json_array(${LISTED.map((name) => `body -> '${name}'`)}, json_remove(body, ${['id', 'source', 'time', ...LISTED].map((name) => `'$.${name}'`)}))`;

export function rowOf(event: CheckedEvent): EventRow {
  const fields: CheckedEvent & Partial<Record<(typeof LISTED)[number], unknown>> = event;
  const { id, source, time, type, machine, job, step, run, ...others } = fields;
  const body = JSON.stringify([type, machine, job, step, run, others]);
  return { key: eventKey(source, id), time: toMs(time), body };
}

/** Undefined for a row that cannot be read. */
export function eventOf({ key, time, body }: EventRow): CheckedEvent | undefined {
  try {
    const [[id, source], values] = [JSON.parse(key), JSON.parse(body)];
    const event: Record<string, unknown> = source === undefined ? { id } : { id, source };
    event.time = toHours(time);
    for (const [index, name] of LISTED.entries()) if (values[index] !== null) event[name] = values[index];
    return Object.assign(event, values[LISTED.length]);
  } catch {
    return undefined;
  }
}

/** FNV-1a. SQLite notices a broken page, but not a changed byte within a row. */
export function checksumOf({ key, time, body }: EventRow): number {
  const text = key + body;
  let hash = 0x811c9dc5 ^ time;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}
