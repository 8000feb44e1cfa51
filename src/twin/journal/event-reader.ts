import type { CheckedEvent } from '../../shop/format/events.js';
import type { Order } from '../../shop/format/scenario.js';
import type { EventQuery, ListedEvent } from '../event-query.js';
import type { Database, Value } from './database.js';
import { BODY_FROM_FORMAT_1, checksumOf, eventOf, fieldOf, OTHER_FIELDS } from './event-row.js';
import { IS_REPLANNING } from './format.js';

export interface StoredEvent {
  /** Its place in the order of arrival. */
  readonly seq: number;
  readonly time: number;
  /** When it came, in milliseconds since 1970. */
  readonly received: number;
  readonly feed: string | undefined;
  readonly sender: string | undefined;
  readonly retracted: boolean;
  readonly event: CheckedEvent;
}

type Columns = [
  seq: number,
  time: number,
  received: number,
  feed: string | null,
  retracted: number,
  key: string,
  body: string,
  sender?: string | null,
  checksum?: number | null,
];

export const FOR_EVER = Number.MAX_SAFE_INTEGER;

const IS_RETRACTED = 'EXISTS (SELECT 1 FROM events AS later WHERE later.retracts = events.key)';
/** A retraction is no event on the floor, and its own time means nothing. */
const STANDS = `retracts IS NULL AND NOT ${IS_RETRACTED}`;
const READ_AT_ONCE = 10_000;

/** The questions that a journal's events answer. Times are milliseconds since hour 0. */
export class EventReader {
  private readonly columns: string;

  constructor(
    private readonly database: Database,
    format: number,
  ) {
    this.columns = format > 1 ? 'body, sender, checksum' : `${BODY_FROM_FORMAT_1} || ''`;
  }

  get count(): number {
    return this.database.number('SELECT count(*) FROM events') ?? 0;
  }

  get lastSeq(): number {
    return this.database.number('SELECT max(seq) FROM events') ?? 0;
  }

  /**
   * The events that stand, from just past `after` up to `until`, in the order of time. A page holds about
   * `size` and ends with a whole instant, at `end`; the last page has no `end`.
   */
  page(after: number, until: number, size: number): { events: StoredEvent[]; end: number | undefined } {
    const range = 'WHERE time > ? AND time <= ? AND retracts IS NULL';
    const last = `SELECT time FROM events ${range} ORDER BY time LIMIT 1 OFFSET ?`;
    const end = this.database.number(last, after, until, size);
    const events = this.select(`${range} ORDER BY time, seq`, after, end ?? until);
    return { events: events.filter(({ retracted }) => !retracted), end };
  }

  /** Every event that stands, a page at a time. */
  *pages(): Generator<CheckedEvent[]> {
    for (let after: number | undefined = -1; after !== undefined; ) {
      const { events, end } = this.page(after, FOR_EVER, READ_AT_ONCE);
      yield events.map(({ event }) => event);
      after = end;
    }
  }

  /** The events that stand last in time, the latest first. */
  latest(count: number): StoredEvent[] {
    return this.select(`WHERE ${STANDS} ORDER BY time DESC, seq DESC LIMIT ?`, count);
  }

  /** The last to arrive first. */
  list({ from, to, machine, job, before, offset = 0, limit }: EventQuery): ListedEvent[] {
    const named = `coalesce(${fieldOf('job')}, ${OTHER_FIELDS} ->> '$.order.id', ${OTHER_FIELDS} ->> 'order', '')`;
    const tests: [string, Value | undefined][] = [
      ['time >= ?', from],
      ['time <= ?', to],
      ['seq < ?', before],
      [`${fieldOf('machine')} = ?`, machine],
      [`instr(${named} || '#', ? || '#') = 1`, job],
    ];
    const given = tests.filter((test): test is [string, Value] => test[1] !== undefined);
    const clause = `WHERE ${[1, ...given.map(([test]) => test)].join(' AND ')} ORDER BY seq DESC LIMIT ? OFFSET ?`;
    return this.select(clause, ...given.map(([, value]) => value), limit, offset).map(
      ({ event, seq, sender, retracted }) => ({
        ...(sender !== undefined && { by: sender, sender }),
        ...event,
        seq,
        retracted,
      }),
    );
  }

  /** Whether any that stands came within `tolerance` of its own time. `origin` is hour 0 on the wall clock. */
  anyTimely(origin: number, tolerance: number): boolean {
    const sql = `
      SELECT 1 FROM events
      WHERE time BETWEEN (SELECT received FROM events ORDER BY seq LIMIT 1) - ?1 - ?2 AND ?3 - ?1 + ?2
        AND abs(received - ?1 - time) <= ?2 AND ${STANDS}`;
    return this.database.number(sql, origin, tolerance, Date.now()) !== undefined;
  }

  /** The time of the latest that stands, among those up to `time` that were stored by `seq`. */
  presentAt(time: number, seq: number): number | undefined {
    const sql = `SELECT time FROM events WHERE time <= ? AND +seq <= ? AND ${STANDS} ORDER BY time DESC`;
    return this.database.number(sql, time, seq);
  }

  /** When an event last changed the work to be planned. */
  lastReplanning(): number | undefined {
    return this.database.number(
      `SELECT time FROM events WHERE ${IS_REPLANNING} AND ${STANDS} ORDER BY time DESC`,
    );
  }

  /** The orders with this id that events have brought or amended. */
  ordersNamed(id: string): Order[] {
    const sql = `SELECT '[' || group_concat(${OTHER_FIELDS}) || ']' FROM events WHERE orders = ?`;
    return (this.database.json<{ order: Order }[]>(sql, JSON.stringify(id)) ?? []).map(({ order }) => order);
  }

  /** The `seq` of each event past `after` that is not as it was written. */
  altered(after = 0): number[] {
    const found: number[] = [];
    for (let first = after, last = this.lastSeq; first < last; first += READ_AT_ONCE) {
      for (const columns of this.read('WHERE seq > ? AND seq <= ?', [first, first + READ_AT_ONCE]))
        if (!storedOf(columns)) found.push(columns[0]);
    }
    return found;
  }

  private select(clause: string, ...values: Value[]): StoredEvent[] {
    return this.read(clause, values).map((columns) => {
      const stored = storedOf(columns);
      if (stored) return stored;
      throw this.database.damaged(`event number ${columns[0]} is not as it was written`);
    });
  }

  private read(clause: string, values: Value[]): Columns[] {
    const fields = `seq, time, received, feed, ${IS_RETRACTED}, key, ${this.columns}`;
    const sql = `SELECT '[' || group_concat(row) || ']' FROM (SELECT json_array(${fields}) AS row FROM events ${clause})`;
    return this.database.json(sql, ...values) ?? [];
  }
}

/** Undefined unless the row is as it was written. One from format 1 has no checksum. */
function storedOf([seq, time, received, feed, retracted, key, body, sender, checksum]: Columns):
  | StoredEvent
  | undefined {
  const row = { key, time, body };
  const event = typeof checksum === 'number' && checksum !== checksumOf(row) ? undefined : eventOf(row);
  return (
    event && {
      seq,
      time,
      received,
      feed: feed ?? undefined,
      sender: sender ?? undefined,
      retracted: retracted > 0,
      event,
    }
  );
}
