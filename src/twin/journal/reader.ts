import { gunzipSync } from 'node:zlib';
import type { Scenario } from '../../shop/format/scenario.js';
import type { SavedPlan } from '../plan/saved-plan.js';
import type { Alert } from '../state.js';
import type { Database } from './database.js';
import { EventReader } from './event-reader.js';

export interface Settings {
  /** The scenario that the twin was last started with. */
  scenario: Scenario;
  /** Names this journal to an MQTT broker, which keeps a session for it. */
  id: string;
  /** The version of the reducer that wrote the checkpoints. */
  floorVersion: number;
  /** Stands for the plan or rule that the twin was last started with. */
  given: string;
  /** Left by format 1: the last plan adopted, with its repairs. It is in force until another is adopted. */
  plan: SavedPlan;
  /** Those that stand, so that a restart raises none again. */
  alerts: Alert[];
}

/** A scenario holds for the events after `time`, and for those of that instant that came after `seq`. */
export interface Revision {
  readonly time: number;
  readonly seq: number;
  readonly scenario: Scenario;
}

/** A plan judges the starts from `time` on. */
export interface Adoption {
  readonly id: number;
  readonly time: number;
}

/** Those whose rows have no check of their own. */
export const JSON_TABLES = ['settings', 'scenarios', 'changes', 'refused', 'forecasts'];
const GZIP_MARK = 0x1f;

/** Reads a journal of any format. Times are milliseconds since hour 0. */
export class JournalReader {
  readonly events: EventReader;

  constructor(
    protected readonly database: Database,
    readonly format: number,
  ) {
    this.events = new EventReader(database, format);
  }

  setting<Name extends keyof Settings>(name: Name): Settings[Name] | undefined {
    return this.database.json('SELECT body FROM settings WHERE name = ?', name);
  }

  /** The oldest first. */
  revisions(): Revision[] {
    const rows =
      this.format > 1
        ? 'scenarios'
        : "(SELECT 1 AS id, -1 AS time, 0 AS seq, body FROM settings WHERE name = 'scenario')";
    const revision = "json_object('time', time, 'seq', seq, 'scenario', json(body))";
    return this.database.json(`SELECT json_group_array(${revision} ORDER BY id) FROM ${rows}`) ?? [];
  }

  /** The last first. */
  adoptions(): Adoption[] {
    return (
      this.database.json(
        "SELECT json_group_array(json_object('id', id, 'time', time) ORDER BY id DESC) FROM plans",
      ) ?? []
    );
  }

  plan(id: number): SavedPlan {
    const plan = this.planIfReadable(id);
    if (plan) return plan;
    throw this.database.damaged(`plan number ${id} is not as it was written`);
  }

  planIfReadable(id: number): SavedPlan | undefined {
    const [body] = this.database.row<[Buffer]>('SELECT CAST(body AS BLOB) FROM plans WHERE id = ?', id) ?? [];
    try {
      return body && JSON.parse(String(body[0] === GZIP_MARK ? gunzipSync(body) : body));
    } catch {
      return undefined;
    }
  }

  planInForce(): SavedPlan | undefined {
    const [last] = this.adoptions();
    return this.setting('plan') ?? (last && this.plan(last.id));
  }

  /** Throws a Damage for a broken page or row. Of the events and plans, only the `last` so many are read. */
  inspect(last = { events: Infinity, plans: Infinity }): void {
    const { database, events } = this;
    const verdict = database.text("SELECT group_concat(quick_check, '; ') FROM pragma_quick_check(1)");
    if (verdict !== 'ok')
      throw database.damaged(verdict?.replace(/^\*.*\n/, '').split('\n')[0] ?? 'it fails its check');
    for (const table of this.format > 1 ? JSON_TABLES : ['settings']) {
      if (database.number(`SELECT 1 FROM ${table} WHERE NOT json_valid(body)`))
        throw database.damaged(`a row of its ${table} cannot be read`);
    }
    for (const { id } of this.adoptions().slice(0, last.plans)) this.plan(id);
    const [seq] = events.altered(Math.max(0, events.lastSeq - last.events));
    if (seq !== undefined) throw database.damaged(`event number ${seq} is not as it was written`);
  }
}
