import { resolve } from 'node:path';
import Libsql from 'libsql';

type Value = string | number | null;

/** The little of SQLite that a journal needs, with each statement prepared once. */
export class Database {
  private readonly sqlite: Libsql.Database;
  private readonly statements = new Map<string, Libsql.Statement>();

  /** With no file, it is in memory. */
  constructor(file?: string) {
    // An absolute path cannot be taken for one of libsql's remote URLs.
    this.sqlite = new Libsql(file === undefined ? ':memory:' : resolve(file));
  }

  exec(sql: string): void {
    this.open().exec(sql);
  }

  /** Tells how many rows it changed. */
  run(sql: string, ...values: Value[]): number {
    return this.using(sql, (statement) => statement.run(values).changes);
  }

  /** The first row, if there is one. */
  row<Row extends Value[]>(sql: string, ...values: Value[]): Row | undefined {
    return this.using(sql, (statement) => statement.raw().get(values) as Row | undefined);
  }

  /** The first row's first column, or undefined where there is no row or it is null. */
  value<Result extends Value>(sql: string, ...values: Value[]): Result | undefined {
    return this.row<[Result]>(sql, ...values)?.[0] ?? undefined;
  }

  /** The same, parsed. Many rows cross from SQLite far faster as one JSON text than one by one. */
  json<Result>(sql: string, ...values: Value[]): Result | undefined {
    const text = this.value<string>(sql, ...values);
    return text === undefined ? undefined : JSON.parse(text);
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
    this.statements.clear();
    this.sqlite.close();
  }

  /** libsql aborts the process on a closed database, so no question may reach one. */
  private open(): Libsql.Database {
    if (this.sqlite.open) return this.sqlite;
    throw new Error('the journal is closed');
  }

  private using<Result>(sql: string, use: (statement: Libsql.Statement) => Result): Result {
    const statement = this.statements.get(sql) ?? this.open().prepare(sql);
    // One that throws is not kept, as it would repeat its error.
    this.statements.delete(sql);
    const result = use(statement);
    this.statements.set(sql, statement);
    return result;
  }
}

export const isBusy = (error: unknown): boolean => (error as { code?: string }).code === 'SQLITE_BUSY';
