import { resolve } from 'node:path';
import Libsql from 'libsql';

import { messageOf } from '../refusal.js';
import { Damage } from './damage.js';

export type Value = string | number | Buffer | null;

const CORRUPTION = /malformed|corrupt|not a database/i;

/** The little of SQLite that a journal needs, with each statement prepared once. */
export class Database {
  /** The first that was found. */
  damage: Damage | undefined;
  private readonly sqlite: Libsql.Database;
  private readonly statements = new Map<string, Libsql.Statement | undefined>();

  /** With no file, it is in memory. `name` is for messages. */
  constructor(
    file?: string,
    private readonly name = file ?? 'in memory',
  ) {
    // An absolute path cannot be taken for one of libsql's remote URLs.
    this.sqlite = new Libsql(file === undefined ? ':memory:' : resolve(file));
  }

  exec(sql: string): void {
    this.watching(() => this.open().exec(sql));
  }

  /** Tells how many rows it changed. */
  run(sql: string, ...values: Value[]): number {
    return this.using(sql, (statement) => statement.run(values).changes);
  }

  /** The first row, if there is one. It may hold no text, as libsql aborts the process on text that is not UTF-8. */
  row<Row extends Exclude<Value, string>[]>(sql: string, ...values: Value[]): Row | undefined {
    return this.using(sql, (statement) => statement.raw().get(values) as Row | undefined);
  }

  /** The first row's first column, or undefined where there is no row or it is null. */
  number(sql: string, ...values: Value[]): number | undefined {
    return this.row<[number | null]>(sql, ...values)?.[0] ?? undefined;
  }

  text(sql: string, ...values: Value[]): string | undefined {
    return this.row<[Buffer | null]>(`SELECT CAST((${sql}) AS BLOB)`, ...values)?.[0]?.toString();
  }

  /** Many rows cross from SQLite far faster as one JSON text than one by one. */
  json<Result>(sql: string, ...values: Value[]): Result | undefined {
    const text = this.text(sql, ...values);
    try {
      return text === undefined ? undefined : JSON.parse(text);
    } catch {
      throw this.damaged(`a row of its ${/FROM (\w+)/.exec(sql)?.[1]} cannot be read`);
    }
  }

  damaged(finding: string): Damage {
    const damage = new Damage(this.name, finding);
    this.damage ??= damage;
    return damage;
  }

  /** All of `work` is on disk when this returns, or none of it. Inside another, it stands or falls with that one too. */
  transaction<Result>(work: () => Result): Result {
    const [begin, commit, rollback] = this.open().inTransaction
      ? ['SAVEPOINT part', 'RELEASE part', 'ROLLBACK TO part; RELEASE part']
      : ['BEGIN IMMEDIATE', 'COMMIT', 'ROLLBACK'];
    this.exec(begin);
    try {
      const result = work();
      this.exec(commit);
      return result;
    } catch (error) {
      // After a full disk or an I/O error, SQLite has rolled back by itself.
      if (this.sqlite.inTransaction) this.exec(rollback);
      throw error;
    }
  }

  close(): void {
    // libsql keeps a closed database's files locked until the next garbage collection, but not a detached one's.
    for (const sql of ['ROLLBACK', 'DETACH journal']) {
      try {
        this.exec(sql);
      } catch {
        // There was nothing to let go of.
      }
    }
    this.statements.clear();
    this.sqlite.close();
  }

  /** Folds the write-ahead log into the database, which is then one file that can be copied. */
  closeAsOneFile(): void {
    try {
      this.exec('PRAGMA wal_checkpoint; PRAGMA journal_mode = DELETE');
    } catch {
      // With a reader at work or a full disk the log stays beside it, and the next start reads both.
    }
    this.close();
  }

  /** libsql aborts the process on a closed database, so no question may reach one. */
  private open(): Libsql.Database {
    if (this.sqlite.open) return this.sqlite;
    throw new Error('the journal is closed');
  }

  private using<Result>(sql: string, use: (statement: Libsql.Statement) => Result): Result {
    return this.watching(() => {
      const statement = this.statements.get(sql) ?? this.open().prepare(sql);
      // One that throws is not kept, as it would repeat its error.
      this.statements.set(sql, undefined);
      const result = use(statement);
      this.statements.set(sql, statement);
      return result;
    });
  }

  private watching<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw CORRUPTION.test(messageOf(error)) ? this.damaged(messageOf(error)) : error;
    }
  }
}

export const isBusy = (error: unknown): boolean => (error as { code?: string }).code === 'SQLITE_BUSY';
