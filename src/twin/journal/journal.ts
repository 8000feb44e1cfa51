import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import { reusedId } from '../../shop/floor/situation.js';
import { type CheckedEvent, eventKey } from '../../shop/format/events.js';
import type { Scenario } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import { toHours, toMs } from '../../shop/time.js';
import type { SavedPlan } from '../plan/saved-plan.js';
import { Refusal } from '../refusal.js';
import type { Change } from '../state.js';
import { Checkpoints } from './checkpoints.js';
import type { Database } from './database.js';
import { FOR_EVER } from './event-reader.js';
import { checksumOf, rowOf } from './event-row.js';
import { ForecastLog } from './forecasts.js';
import { FORMAT } from './format.js';
import { JournalReader, type Settings } from './reader.js';
import { RefusedMessages } from './refused.js';
import type { Writer } from './writer.js';

const INSERT_EVENT = `
  INSERT INTO events (key, time, received, feed, sender, retracts, orders, body, checksum)
  VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (key) DO NOTHING`;

/** Where events come from: a feed, or over HTTP the holder of a named token. */
export interface Sender {
  readonly feed?: string;
  readonly name?: string;
}

export interface Appended {
  readonly accepted: number;
  readonly duplicates: number;
  /** The earliest time whose state the new events change; Infinity if there are none. */
  readonly changedFrom: number;
}

/** A live twin's memory. Call what writes to it inside `writer.write`. */
export class Journal extends JournalReader {
  readonly checkpoints: Checkpoints;
  readonly refused: RefusedMessages;
  readonly forecasts: ForecastLog;

  constructor(
    database: Database,
    readonly writer: Writer,
    private readonly unlock: () => void,
  ) {
    super(database, FORMAT);
    this.checkpoints = new Checkpoints(database);
    this.forecasts = new ForecastLog(database);
    this.refused = new RefusedMessages(database);
  }

  /** Stores all the events or none. `vet` may refuse one that is not a duplicate, by throwing. */
  append(events: readonly CheckedEvent[], sender: Sender, vet: (index: number) => void): Appended {
    return this.database.transaction(() => {
      let [accepted, changedFrom] = [0, Infinity];
      for (const [index, event] of events.entries()) {
        if (!this.insert(event, sender, index)) continue;
        vet(index);
        accepted++;
        const time =
          event.type === 'retracted'
            ? this.retract(eventKey(event.source, event.event), index)
            : toMs(event.time);
        changedFrom = Math.min(changedFrom, time);
      }
      if (changedFrom < Infinity) this.checkpoints.dropFrom(changedFrom);
      return { accepted, duplicates: events.length - accepted, changedFrom };
    });
  }

  set<Name extends keyof Settings>(name: Name, value: Settings[Name]): void {
    this.database.run('INSERT OR REPLACE INTO settings VALUES (?, ?)', name, JSON.stringify(value));
  }

  adopt(plan: SavedPlan, time: number, by: string | undefined): void {
    this.record('plans', gzipSync(JSON.stringify(plan), { level: 3 }), time);
    this.noteChange('plan', time, by);
    this.database.run("DELETE FROM settings WHERE name = 'plan'");
  }

  /** The scenario holds from the latest event on, whose time this gives, or with none from the beginning. */
  revise(scenario: Scenario, by: string | undefined): number {
    const time = this.events.presentAt(FOR_EVER, FOR_EVER) ?? -1;
    this.record('scenarios', JSON.stringify(scenario), time);
    this.noteChange('scenario', time, by);
    this.checkpoints.dropFrom(time);
    return time;
  }

  noteChange(what: Change['what'], time: number, by: string | undefined): void {
    const change: Change = {
      what,
      by: by ?? null,
      time: toHours(Math.max(0, time)),
      received: new Date().toISOString(),
    };
    this.database.run('INSERT INTO changes (body) VALUES (?)', JSON.stringify(change));
  }

  /** The last first. */
  changes(count: number): Change[] {
    const sql =
      'SELECT json_group_array(json(body)) FROM (SELECT body FROM changes ORDER BY id DESC LIMIT ?)';
    return this.database.json(sql, count) ?? [];
  }

  close(): void {
    this.database.closeAsOneFile();
    this.unlock();
  }

  /** Tells whether the event is new. */
  private insert(event: CheckedEvent, { feed, name }: Sender, index: number): boolean {
    const { database } = this;
    const row = rowOf(event);
    const { key, time, body } = row;
    const retracts = event.type === 'retracted' ? eventKey(event.source, event.event) : null;
    const order =
      'order' in event && typeof event.order === 'object' ? JSON.stringify(String(event.order.id)) : null;
    const values = [
      key,
      time,
      Date.now(),
      feed ?? null,
      name ?? null,
      retracts,
      order,
      body,
      checksumOf(row),
    ];
    if (database.run(INSERT_EVENT, ...values) > 0) return true;
    const earlier = database.json('SELECT body FROM events WHERE key = ? AND time = ?', key, time);
    if (isDeepStrictEqual(earlier, JSON.parse(body))) return false;
    throw new Refusal(409, `[${index}].id: ${reusedId(event)}`);
  }

  /** Gives the earliest time that this changes. A retraction may overtake its event, and then changes nothing yet. */
  private retract(key: string, index: number): number {
    const sql = 'SELECT time, retracts IS NOT NULL FROM events WHERE key = ?';
    const [time, isRetraction] = this.database.row<[number, number]>(sql, key) ?? [];
    if (time === undefined) return Infinity;
    if (!isRetraction)
      return Math.min(time, this.moveBack('plans', time, 1), this.moveBack('scenarios', time, 0));
    const message = 'a retraction cannot be retracted; send the first event again under a new id';
    throw new InputError({ path: [index, 'event'], message });
  }

  /**
   * Plans and scenarios are dated by the present, which a retraction may show never to have been. They then go
   * back to the event before, or `lag` after it. Gives the earliest time that any has gone to.
   */
  private moveBack(table: 'plans' | 'scenarios', from: number, lag: number): number {
    const sql = `SELECT json_group_array(json_array(id, time, seq)) FROM ${table} WHERE time >= ? AND seq IS NOT NULL`;
    let earliest = Infinity;
    for (const [id, time, seq] of this.database.json<number[][]>(sql, from) ?? []) {
      const present = (this.events.presentAt(time, seq) ?? -1) + lag;
      if (present >= time) continue;
      this.database.run(`UPDATE ${table} SET time = ? WHERE id = ?`, present, id);
      earliest = Math.min(earliest, present);
    }
    return earliest;
  }

  private record(table: 'plans' | 'scenarios', body: string | Buffer, time: number): void {
    const sql = `INSERT INTO ${table} (time, seq, body) VALUES (?, ?, ?)`;
    this.database.run(sql, time, this.events.lastSeq, body);
  }
}
