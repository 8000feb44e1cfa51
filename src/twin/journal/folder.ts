import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../shop/input/errors.js';
import { messageOf } from '../refusal.js';
import { Database, isBusy } from './database.js';
import { attachJournal, JOURNAL_FILE } from './format.js';
import { JournalReader } from './reader.js';

const LOCK_FILE = 'journal.lock';

/** The journal in a data folder, or at a path of its own. */
export function journalAt(path: string): string {
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, JOURNAL_FILE) : path;
  if (existsSync(file)) return file;
  throw new InputError({
    place: path,
    message: 'there is no journal here; expected the --data of a live twin',
  });
}

/** The system drops a lock when its process dies, so none is ever stale. It has its own file to let readers in. */
export function lock(folder: string): () => void {
  let database: Database | undefined;
  try {
    database = new Database(join(folder, LOCK_FILE));
    database.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return () => database?.close();
  } catch (error) {
    database?.close();
    const message = isBusy(error)
      ? 'already in use by another twin; stop that one, or give this one its own --data'
      : `cannot keep a journal here: ${messageOf(error)}`;
    throw new InputError({ place: folder, message });
  }
}

/** Lends `use` a database in memory, to which `file` is attached as `journal` for reading only. */
export function withAttached<Result>(
  file: string,
  use: (database: Database, format: number) => Result,
): Result {
  const database = new Database(undefined, file);
  try {
    database.exec('PRAGMA busy_timeout = 5000');
    return use(database, attachJournal(database, file));
  } finally {
    database.close();
  }
}

/** Reads a journal as it is at one moment, even while a twin writes to it. */
export const readJournal = <Result>(file: string, read: (journal: JournalReader) => Result): Result =>
  withAttached(file, (database, format) => {
    database.exec('BEGIN');
    return read(new JournalReader(database, format));
  });

/** `build` makes the file under another name, so that a kill never leaves half of one. */
export function buildFile<Result>(file: string, build: (draft: string) => Result): Result {
  const draft = `${file}.draft`;
  const discard = (): void => {
    for (const ending of ['', '-journal']) rmSync(draft + ending, { force: true });
  };
  discard();
  try {
    const result = build(draft);
    sync(draft);
    renameSync(draft, file);
    if (process.platform !== 'win32') sync(dirname(file));
    return result;
  } finally {
    discard();
  }
}

function sync(path: string): void {
  const descriptor = openSync(path, statSync(path).isDirectory() ? 'r' : 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
