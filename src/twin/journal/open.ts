import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder } from '../../files/save.js';
import { Context } from '../../shop/compile/context.js';
import { EventChecker } from '../../shop/floor/check-events.js';
import { FLOOR_VERSION } from '../../shop/floor/state.js';
import type { Scenario } from '../../shop/format/scenario.js';
import { describeProblem, InputError } from '../../shop/input/errors.js';
import type { Shop } from '../../shop/shop.js';
import { messageOf } from '../refusal.js';
import { Database, isBusy } from './database.js';
import { attachJournal, JOURNAL_FILE, SCHEMA } from './format.js';
import { Journal } from './journal.js';
import { JournalReader } from './reader.js';

const LOCK_FILE = 'journal.lock';

/** Opens or starts the journal in `folder`, or one in memory. Nothing is written to one that is refused. */
export async function openJournal(folder: string | undefined, shop: Shop): Promise<Journal> {
  if (folder === undefined) return prepare(new Database(), shop, () => {});
  await makeFolder(folder);
  const file = join(folder, JOURNAL_FILE);
  const unlock = lock(folder);
  try {
    if (existsSync(file)) readJournal(file, (journal) => checkFit(journal, shop, file));
    return prepare(new Database(file), shop, unlock);
  } catch (error) {
    unlock();
    throw error;
  }
}

/** Reads a journal, even while a twin writes to it. Gives undefined for a database that is still empty. */
export function readJournal<Result>(
  file: string,
  read: (journal: JournalReader) => Result,
): Result | undefined {
  const database = new Database();
  try {
    database.exec('PRAGMA busy_timeout = 5000');
    if (!attachJournal(database, file)) return undefined;
    database.exec('BEGIN');
    try {
      return read(new JournalReader(database));
    } finally {
      // libsql keeps a closed database's files locked until the next garbage collection, but not a detached one's.
      database.exec('ROLLBACK; DETACH journal');
    }
  } finally {
    database.close();
  }
}

/** The system drops a lock when its process dies, so none is ever stale. It has its own file to let readers in. */
function lock(folder: string): () => void {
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

const isSame = (a: Scenario | undefined, b: Scenario): boolean => JSON.stringify(a) === JSON.stringify(b);

/** A scenario may change, as long as it keeps its start and everything that the events name. */
function checkFit(journal: JournalReader, shop: Shop, file: string): void {
  const stored = journal.setting('scenario');
  if (!stored || isSame(stored, shop.scenario)) return;
  const refuse = (reason: string): never => {
    const message = `the scenario no longer fits this journal: ${reason}. Restore the scenario, or start a new --data`;
    throw new InputError({ place: file, message });
  };
  const checker = new EventChecker(shop, (id) => journal.ordersNamed(id));
  const { origin } = new Context(stored).clock;
  for (const events of journal.pages()) {
    if (events.length > 0 && origin !== shop.clock.origin)
      refuse(`its start has moved, and the events count their hours from ${new Date(origin).toISOString()}`);
    try {
      checker.check(events);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ path: [index, ...path] = [], message }] = error.problems;
      refuse(`event ${events[Number(index)].id}: ${describeProblem({ path, message })}`);
    }
  }
}

function prepare(database: Database, shop: Shop, unlock: () => void): Journal {
  database.exec('PRAGMA busy_timeout = 1000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  const journal = new Journal(database, unlock);
  database.transaction(() => {
    if (database.value<number>('PRAGMA user_version') === 0) {
      database.exec(SCHEMA);
      journal.set('id', randomBytes(7).toString('hex'));
    }
    if (
      isSame(journal.setting('scenario'), shop.scenario) &&
      journal.setting('floorVersion') === FLOOR_VERSION
    )
      return;
    database.exec('DELETE FROM checkpoints');
    journal.set('scenario', shop.scenario);
    journal.set('floorVersion', FLOOR_VERSION);
  });
  return journal;
}
