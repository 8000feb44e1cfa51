import { pathToFileURL } from 'node:url';
import Libsql from 'libsql';

type Value = string | number | null;

/** The little of SQLite that a journal needs, with each statement prepared once. */
export class Database {
  private readonly sqlite: Libsql.Database;
  private readonly statements = new Map<string, Libsql.Statement>();

  /** With no file, it is a temporary one that SQLite removes. */
  constructor(file: string | undefined, mode: 'ro' | 'rwc') {
    this.sqlite = new Libsql(file === undefined ? '' : `${pathToFileURL(file).href}?mode=${mode}`);
  }

  exec(sql: string): void {
    this.sqlite.exec(sql);
  }

  run(sql: string, ...values: Value[]): void {
    this.using(sql, (statement) => statement.run(values));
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

  /** All of `work` is on disk when this returns, or none of it. */
  transaction<Result>(work: () => Result): Result {
    this.exec('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.exec('COMMIT');
      return result;
    } finally {
      // After a full disk or an I/O error, SQLite has rolled back by itself.
      if (this.sqlite.inTransaction) this.exec('ROLLBACK');
    }
  }

  close(): void {
    this.statements.clear();
    this.sqlite.close();
  }

  private using<Result>(sql: string, use: (statement: Libsql.Statement) => Result): Result {
    // libsql aborts the process on a closed database, so the question must not reach it.
    if (!this.sqlite.open) throw new Error('the journal is closed');
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(sql);
    // One that throws is not kept, as it would repeat its error.
    this.statements.delete(sql);
    const result = use(statement);
    this.statements.set(sql, statement);
    return result;
  }
}

export const isBusy = (error: unknown): boolean => (error as { code?: string }).code === 'SQLITE_BUSY';
