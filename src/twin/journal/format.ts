import { pathToFileURL } from 'node:url';
import { InputError } from '../../shop/input/errors.js';
import { messageOf } from '../refusal.js';
import type { Database } from './database.js';

export const JOURNAL_FILE = 'journal.sqlite';
const FORMAT = 1;
/** "PILE" in ASCII. */
const APPLICATION_ID = 0x50494c45;

/** Times are milliseconds since hour 0, and each `body` is JSON. Checkpoints can be rebuilt from the rest. */
export const SCHEMA = `
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT};
  CREATE TABLE settings (name TEXT PRIMARY KEY, body TEXT NOT NULL);
  CREATE TABLE events (
    seq INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    time INTEGER NOT NULL,
    received INTEGER NOT NULL,
    feed TEXT,
    retracts TEXT,
    orders TEXT,
    body TEXT NOT NULL
  );
  CREATE INDEX events_by_time ON events (time);
  CREATE INDEX retractions ON events (retracts) WHERE retracts IS NOT NULL;
  CREATE INDEX orders ON events (orders) WHERE orders IS NOT NULL;
  CREATE TABLE plans (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, body TEXT NOT NULL);
  CREATE TABLE checkpoints (time INTEGER PRIMARY KEY, body TEXT NOT NULL);
`;

/** Attaches a file for reading only, and tells whether it holds a journal or is still empty. Anything else is refused. */
export function attachJournal(database: Database, file: string): boolean {
  const refuse = (message: string): never => {
    throw new InputError({ place: file, message });
  };
  let header: (number | undefined)[] = [];
  try {
    database.run('ATTACH ? AS journal', `${pathToFileURL(file).href}?mode=ro`);
    header = [
      'PRAGMA journal.application_id',
      'PRAGMA journal.user_version',
      'SELECT count(*) FROM journal.sqlite_schema',
    ].map((sql) => database.value<number>(sql));
  } catch (error) {
    refuse(`cannot be read as a journal: ${messageOf(error)}`);
  }
  const [application, format = 0, tables] = header;
  if (tables === 0 && format === 0) return false;
  if (application !== APPLICATION_ID) refuse('this database is not a piletwin journal');
  if (format > FORMAT)
    refuse(
      `this journal has the newer format version ${format}, and this piletwin reads version ${FORMAT}; upgrade piletwin`,
    );
  return true;
}
