import { statfsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { isFinal, messageOf, Refusal } from '../refusal.js';
import type { Services } from '../services.js';
import type { Database } from './database.js';

/** A disk is ready if it has room for a batch of some thousand events. */
const ROOM_BYTES = 512 * 1024;

/** Writes to a journal, and knows whether that can be done. */
export class Writer {
  private failure: string | undefined;
  private readonly inode: bigint | undefined;

  constructor(
    private readonly database: Database,
    private readonly file: string | undefined,
    private readonly services: Pick<Services, 'counters' | 'log'>,
  ) {
    this.inode = this.inodeNow();
  }

  /** Why events cannot be stored, as far as is known without trying. */
  get trouble(): string | undefined {
    return this.database.damage?.message ?? this.failure;
  }

  /** All of `work` is on disk when this returns, after one wait for it. A Refusal with status 503 means that none is. */
  write<Result>(work: () => Result): Result {
    try {
      return this.attempt(work);
    } catch (error) {
      if (isFinal(error)) throw error;
      this.failure = causeOf(error);
      this.services.counters.writesFailed++;
      this.services.log(this.failure);
      throw new Refusal(503, `nothing was stored: ${this.failure}`);
    }
  }

  /** For what the twin can do without, such as a checkpoint. Tells whether it was written. */
  writeIfAble(work: () => void): boolean {
    try {
      if (this.trouble === undefined) this.write(work);
    } catch {
      // It is logged, counted, and now the trouble.
    }
    return this.trouble === undefined;
  }

  /** Finds out afresh why events cannot be stored, if they cannot. After a failure, only a real write clears it. */
  probe(): string | undefined {
    const { database, file } = this;
    try {
      const disk = file === undefined ? undefined : statfsSync(dirname(file));
      if (disk && disk.bavail * disk.bsize < ROOM_BYTES) throw new Error('the disk is full');
      this.attempt(
        () =>
          this.failure &&
          database.run(
            "REPLACE INTO settings VALUES ('probe', json_quote(hex(zeroblob(?))))",
            ROOM_BYTES / 2,
          ),
      );
      this.attempt(() => database.run("DELETE FROM settings WHERE name = 'probe'"));
      this.failure = undefined;
    } catch (error) {
      this.failure = causeOf(error);
    }
    return this.trouble;
  }

  private attempt<Result>(work: () => Result): Result {
    if (this.database.damage) throw this.database.damage;
    // SQLite would go on writing to a file that no restart will find.
    if (this.inodeNow() !== this.inode) throw new Error(`${this.file} has been removed or replaced`);
    return this.database.transaction(work);
  }

  private inodeNow(): bigint | undefined {
    return this.file === undefined
      ? undefined
      : statSync(this.file, { bigint: true, throwIfNoEntry: false })?.ino;
  }
}

const causeOf = (error: unknown): string => `cannot write to the journal: ${messageOf(error)}`;
