import { deserialize, serialize } from 'node:v8';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { FloorState } from '../../shop/floor/state.js';
import type { Database } from './database.js';

/** A floor after every event up to and including `time`. */
export interface Checkpoint {
  readonly time: number;
  readonly floor: FloorState;
}

/** Late events are seldom very late, so all of the latest few are kept, and of the older ones a share. */
const ALL_KEPT = 4;
const ONE_KEPT_IN = 4;

/** Saved floors, which only save time: any of them can be folded again from the events. */
export class Checkpoints {
  constructor(private readonly database: Database) {}

  /** The latest past `after`, up to `until`. One that fails gzip's check, or that this Node cannot read, is passed over. */
  find(after: number, until: number): Checkpoint | undefined {
    const sql =
      'SELECT time, CAST(body AS BLOB) FROM checkpoints WHERE time > ? AND time <= ? ORDER BY time DESC';
    const row = this.database.row<[number, Buffer]>(sql, after, until);
    if (!row) return undefined;
    try {
      const checkpoint: Checkpoint = deserialize(gunzipSync(row[1]));
      if (checkpoint.time === row[0]) return checkpoint;
    } catch {
      // The fold then sets out from further back, and replaces it on its way.
    }
    return this.find(after, row[0] - 1);
  }

  add({ time, floor }: Checkpoint): void {
    const { database } = this;
    const body = gzipSync(serialize({ time, floor }), { level: 3 });
    this.dropFrom(time);
    const number = (database.number('SELECT max(number) FROM checkpoints') ?? 0) + 1;
    database.run('INSERT INTO checkpoints VALUES (?, ?, ?)', time, number, body);
    database.run(
      `DELETE FROM checkpoints WHERE number <= ? AND number % ${ONE_KEPT_IN} > 0`,
      number - ALL_KEPT,
    );
  }

  dropFrom(time: number): void {
    this.database.run('DELETE FROM checkpoints WHERE time >= ?', time);
  }
}
