import { reusedId } from '../../shop/floor/situation.js';
import { type CheckedEvent, eventKey } from '../../shop/format/events.js';
import { InputError } from '../../shop/input/errors.js';
import { toMs } from '../../shop/time.js';
import type { SavedPlan } from '../plan/saved-plan.js';
import { Refusal } from '../refusal.js';
import type { Database } from './database.js';
import { type Checkpoint, JournalReader, type Settings } from './reader.js';

const INSERT_EVENT = `
  INSERT INTO events (key, time, received, feed, retracts, orders, body) VALUES (?, ?, ?, ?, ?, ?, ?)
  ON CONFLICT (key) DO NOTHING`;

export interface Appended {
  readonly accepted: number;
  readonly duplicates: number;
  /** The earliest time whose state the new events change; Infinity if there are none. */
  readonly changedFrom: number;
}

/** A live twin's memory. Whatever a method has written is on disk when it returns. */
export class Journal extends JournalReader {
  constructor(
    database: Database,
    private readonly unlock: () => void,
  ) {
    super(database);
  }

  /** Stores all the events or none. `vet` may refuse one that is not a duplicate, by throwing. */
  append(
    events: readonly CheckedEvent[],
    feed: string | undefined,
    vet: (event: CheckedEvent, index: number) => void,
  ): Appended {
    const { database } = this;
    return database.transaction(() => {
      let [accepted, changedFrom] = [0, Infinity];
      for (const [index, event] of events.entries()) {
        const [key, body] = [eventKey(event.source, event.id), JSON.stringify(event)];
        const retracts = event.type === 'retracted' ? eventKey(event.source, event.event) : null;
        const orders = event.type === 'ordered' ? JSON.stringify(String(event.order.id)) : null;
        if (
          database.run(
            INSERT_EVENT,
            key,
            toMs(event.time),
            Date.now(),
            feed ?? null,
            retracts,
            orders,
            body,
          ) === 0
        ) {
          if (database.value('SELECT body FROM events WHERE key = ?', key) === body) continue;
          throw new Refusal(409, `[${index}].id: ${reusedId(event)}`);
        }
        vet(event, index);
        accepted++;
        changedFrom = Math.min(
          changedFrom,
          toMs(event.time),
          retracts ? this.timeOfRetracted(retracts, index) : Infinity,
        );
      }
      if (accepted > 0) database.run('DELETE FROM checkpoints WHERE time >= ?', changedFrom);
      return { accepted, duplicates: events.length - accepted, changedFrom };
    });
  }

  /** Makes several writes with one wait for the disk. */
  together<Result>(writes: () => Result): Result {
    return this.database.transaction(writes);
  }

  set<Name extends keyof Settings>(name: Name, value: Settings[Name]): void {
    this.database.run('INSERT OR REPLACE INTO settings VALUES (?, ?)', name, JSON.stringify(value));
  }

  /** The plan judges the starts from `time` on. `given` is set where it comes from the command line. */
  adopt(plan: SavedPlan, time: number, given?: string): void {
    this.database.transaction(() => {
      this.database.run('INSERT INTO plans (time, body) VALUES (?, ?)', time, JSON.stringify(plan));
      this.set('plan', plan);
      if (given !== undefined) this.set('given', given);
    });
  }

  addCheckpoint({ time, floor }: Checkpoint): void {
    const body = JSON.stringify({ ...floor, orders: [...floor.orders], jobs: [...floor.jobs] });
    this.database.run('INSERT OR REPLACE INTO checkpoints VALUES (?, ?)', time, body);
  }

  close(): void {
    try {
      // This folds the write-ahead log into the journal, which is then one file that can be copied.
      this.database.exec('PRAGMA wal_checkpoint; PRAGMA journal_mode = DELETE');
    } catch {
      // With a reader at work or a full disk the log stays beside it, and the next start reads both.
    }
    this.database.close();
    this.unlock();
  }

  /** A retraction may overtake its event, and then changes nothing yet. */
  private timeOfRetracted(key: string, index: number): number {
    const [time, retracts] =
      this.database.row<[number, string | null]>('SELECT time, retracts FROM events WHERE key = ?', key) ??
      [];
    if (!retracts) return time ?? Infinity;
    const message = 'a retraction cannot be retracted; send the first event again under a new id';
    throw new InputError({ path: [index, 'event'], message });
  }
}
