import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../shop/input/errors.js';
import { messageOf } from '../refusal.js';
import { Damage } from './damage.js';
import type { Database } from './database.js';
import { BODY_FROM_FORMAT_1, fieldOf } from './event-row.js';

export const JOURNAL_FILE = 'journal.sqlite';
/** "PILE" in ASCII. */
const APPLICATION_ID = 0x50494c45;

/** The events after which the plan in force may no longer fit the work. */
export const REPLANNING_TYPES: readonly string[] = [
  'ordered',
  'cancelled',
  'amended',
  'scrapped',
  'announced',
];
export const IS_REPLANNING = `${fieldOf('type')} IN (${REPLANNING_TYPES.map((type) => `'${type}'`)})`;

/**
 * Each turns the format of its index into the next, and a new journal goes through them all. A `time` is
 * milliseconds since hour 0, `received` is by the wall clock, `sender` names a token, and a `body` is JSON.
 * From format 2 on, a new plan's is gzipped, and a checkpoint's is gzipped V8 serialization.
 */
const MIGRATIONS = [
  `PRAGMA application_id = ${APPLICATION_ID};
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
  CREATE TABLE checkpoints (time INTEGER PRIMARY KEY, body TEXT NOT NULL);`,

  // A plan's or a scenario's `seq` is that of the last event stored before it. Format 1 kept the plan in force
  // with its repairs, and promised the jobs that they added too.
  `ALTER TABLE events ADD COLUMN sender TEXT;
  ALTER TABLE events ADD COLUMN checksum INTEGER;
  UPDATE events SET body = ${BODY_FROM_FORMAT_1};
  CREATE INDEX replanning ON events (time) WHERE ${IS_REPLANNING};
  ALTER TABLE plans ADD COLUMN seq INTEGER;
  UPDATE settings
    SET body = json_set(body, '$.promised', json((SELECT body -> 'promised' FROM plans ORDER BY id DESC LIMIT 1)))
    WHERE name = 'plan' AND EXISTS (SELECT 1 FROM plans);
  CREATE TABLE changes (id INTEGER PRIMARY KEY, body TEXT NOT NULL);
  CREATE TABLE scenarios (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, seq INTEGER NOT NULL, body TEXT NOT NULL);
  INSERT INTO scenarios (time, seq, body) SELECT -1, 0, body FROM settings WHERE name = 'scenario';
  DROP TABLE checkpoints;
  CREATE TABLE checkpoints (time INTEGER PRIMARY KEY, number INTEGER NOT NULL, body BLOB NOT NULL);
  CREATE TABLE refused (id INTEGER PRIMARY KEY, received INTEGER NOT NULL, feed TEXT NOT NULL, body TEXT NOT NULL);
  CREATE TABLE forecasts (day INTEGER PRIMARY KEY, body TEXT NOT NULL);
  CREATE TABLE completions (job TEXT PRIMARY KEY, time INTEGER NOT NULL);`,
];

export const FORMAT = MIGRATIONS.length;

/** Brings a database up to `format`, in one transaction, so that a kill leaves it whole. Tells whether it had to. */
export function migrate(database: Database, format = FORMAT): boolean {
  const from = database.number('PRAGMA main.user_version') ?? 0;
  if (from === format) return false;
  database.transaction(() =>
    database.exec([...MIGRATIONS.slice(from, format), `PRAGMA main.user_version = ${format}`].join('\n')),
  );
  return true;
}

/** Attaches a file as `journal`, for reading only, and gives its format. Anything but a journal is refused. */
export function attachJournal(database: Database, file: string): number {
  const refuse = (message: string): never => {
    throw new InputError({ place: file, message });
  };
  // A journal is whole before it gets its name, so an empty one is no new plant.
  if (statSync(file).size === 0) throw database.damaged('the file is empty');
  let header: (number | undefined)[] = [];
  try {
    database.run('ATTACH ? AS journal', `${pathToFileURL(file).href}?mode=ro`);
    header = ['application_id', 'user_version'].map((name) => database.number(`PRAGMA journal.${name}`));
  } catch (error) {
    if (error instanceof Damage) throw database.damaged(`it cannot be read as a journal (${error.finding})`);
    refuse(`cannot be read as a journal: ${messageOf(error)}`);
  }
  const [application, format = 0] = header;
  if (application !== APPLICATION_ID) refuse('this database is not a piletwin journal');
  if (format > FORMAT)
    refuse(
      `this journal has the newer format version ${format}, and this piletwin reads version ${FORMAT}; upgrade piletwin`,
    );
  return format;
}
