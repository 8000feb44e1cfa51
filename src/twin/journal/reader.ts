import type { FloorState, JobRecord } from '../../shop/floor/state.js';
import type { CheckedEvent } from '../../shop/format/events.js';
import type { Order, Scenario } from '../../shop/format/scenario.js';
import type { SavedPlan } from '../plan/saved-plan.js';
import type { RecentEvent } from '../state.js';
import type { Database } from './database.js';

export interface Settings {
  scenario: Scenario;
  /** Names this journal to an MQTT broker, which keeps a session for it. */
  id: string;
  /** The version of the reducer that wrote the checkpoints. */
  floorVersion: number;
  /** Stands for the plan or rule that the twin was last started with. */
  given: string;
  /** The plan in force: the last one adopted, with its repairs since. */
  plan: SavedPlan;
}

/** A floor after every event up to and including `time`. */
export interface Checkpoint {
  readonly time: number;
  readonly floor: FloorState;
}

type StoredFloor = Omit<FloorState, 'orders' | 'jobs'> & {
  orders: [string, Order][];
  jobs: [string, JobRecord][];
};

const STANDS = 'NOT EXISTS (SELECT 1 FROM events AS later WHERE later.retracts = events.key)';

/** The questions that a journal answers. Times are milliseconds since hour 0. */
export class JournalReader {
  constructor(protected readonly database: Database) {}

  setting<Name extends keyof Settings>(name: Name): Settings[Name] | undefined {
    return this.database.json('SELECT body FROM settings WHERE name = ?', name);
  }

  /**
   * The events that stand, from just past `after` up to `until`, in the order of time. A page holds about
   * `size` and ends with a whole instant, at `end`; the last page has no `end`.
   */
  page(after: number, until: number, size: number): { events: CheckedEvent[]; end: number | undefined } {
    const range = 'FROM events WHERE time > ? AND time <= ?';
    const end = this.database.value<number>(
      `SELECT time ${range} ORDER BY time LIMIT 1 OFFSET ?`,
      after,
      until,
      size,
    );
    const rows = this.database.json<[CheckedEvent, string | null][]>(
      `SELECT '[' || group_concat('[' || body || ',' || json_quote(feed) || ']' ORDER BY time, seq) || ']' ${range} AND ${STANDS}`,
      after,
      end ?? until,
    );
    return { events: (rows ?? []).map(([event, feed]) => (feed === null ? event : { ...event, feed })), end };
  }

  /** Every event that stands, a page at a time, as it was sent. */
  *pages(size = 10_000): Generator<CheckedEvent[]> {
    for (let after: number | undefined = -1; after !== undefined; ) {
      const { events, end } = this.page(after, Number.MAX_SAFE_INTEGER, size);
      yield events.map(({ feed: _, ...event }) => event);
      after = end;
    }
  }

  /** The last to arrive first. */
  recent(count: number): RecentEvent[] {
    const rows = this.database.json<[CheckedEvent, number][]>(
      `SELECT '[' || group_concat('[' || body || ',' || stands || ']' ORDER BY seq DESC) || ']'
       FROM (SELECT seq, body, ${STANDS} AS stands FROM events ORDER BY seq DESC LIMIT ?)`,
      count,
    );
    return (rows ?? []).map(([event, stands]) => ({ ...event, retracted: !stands }));
  }

  /** How long after its own time, by the wall clock, the latest event came in. `origin` is hour 0 on that clock. */
  latestDelay(origin: number): number | undefined {
    return this.database.value(
      `SELECT received - ? - time FROM events WHERE ${STANDS} ORDER BY time DESC LIMIT 1`,
      origin,
    );
  }

  /** The orders with this id that events have brought. */
  ordersNamed(id: string): Order[] {
    const events = this.database.json<{ order: Order }[]>(
      "SELECT '[' || group_concat(body) || ']' FROM events WHERE orders = ?",
      JSON.stringify(id),
    );
    return (events ?? []).map(({ order }) => order);
  }

  /** The plans adopted, the last first, and the time from which each judges the starts. */
  adoptions(): { id: number; time: number }[] {
    return (
      this.database.json(
        "SELECT json_group_array(json_object('id', id, 'time', time) ORDER BY id DESC) FROM plans",
      ) ?? []
    );
  }

  plan(id: number): SavedPlan | undefined {
    return this.database.json('SELECT body FROM plans WHERE id = ?', id);
  }

  /** The latest one past `after`, up to `until`. */
  checkpoint(after: number, until: number): Checkpoint | undefined {
    const row = this.database.row<[number, string]>(
      'SELECT time, body FROM checkpoints WHERE time > ? AND time <= ? ORDER BY time DESC LIMIT 1',
      after,
      until,
    );
    if (!row) return undefined;
    const floor: StoredFloor = JSON.parse(row[1]);
    return { time: row[0], floor: { ...floor, orders: new Map(floor.orders), jobs: new Map(floor.jobs) } };
  }
}
