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
  /** The plan in force. */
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

  /** Throws a Damage for a broken page or row. Only the last `count` events are held against their checksums. */
  inspect(count = Infinity): void {
    const { database, events } = this;
    const verdict = database.text("SELECT group_concat(quick_check, '; ') FROM pragma_quick_check(1)");
    if (verdict !== 'ok')
      throw database.damaged(verdict?.replace(/^\*.*\n/, '').split('\n')[0] ?? 'it fails its check');
    for (const table of [
      'settings',
      'plans',
      ...(this.format > 1 ? ['scenarios', 'changes', 'refused', 'forecasts'] : []),
    ]) {
      if (database.number(`SELECT 1 FROM ${table} WHERE NOT json_valid(body)`))
        throw database.damaged(`a row of its ${table} cannot be read`);
    }
    const [seq] = events.altered(Math.max(0, events.lastSeq - count));
    if (seq !== undefined) throw database.damaged(`event number ${seq} is not as it was written`);
  }
}
