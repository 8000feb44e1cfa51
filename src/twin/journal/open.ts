import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder } from '../../files/save.js';
import { FLOOR_VERSION } from '../../shop/floor/state.js';
import { listOf } from '../../shop/input/suggest.js';
import type { Services } from '../services.js';
import { asInput, Damage } from './damage.js';
import { Database } from './database.js';
import { buildFile, lock, readJournal } from './folder.js';
import { JOURNAL_FILE, migrate } from './format.js';
import { Journal } from './journal.js';
import { salvage } from './salvage.js';
import { Writer } from './writer.js';

/** A start must be quick however old the journal is. Earlier ones are checked when they are read, and by `backup`. */
const INSPECTED = { events: 50_000, plans: 2 };

type Reporting = Pick<Services, 'counters' | 'log'>;

/** Opens or starts the journal in `folder`, or one in memory. Nothing is written to one that is refused. */
export async function openJournal(folder: string | undefined, services: Reporting): Promise<Journal> {
  if (folder === undefined) return prepare(undefined, services, () => {});
  await makeFolder(folder);
  const file = join(folder, JOURNAL_FILE);
  const unlock = lock(folder);
  try {
    if (existsSync(file)) inspect(file, services);
    else create(file);
    return prepare(file, services, unlock);
  } catch (error) {
    unlock();
    throw asInput(error);
  }
}

function create(file: string): void {
  if (existsSync(`${file}-wal`))
    throw new Damage(file, 'the file is gone, and only its write-ahead log is left');
  buildFile(file, (draft) => {
    const database = new Database(draft);
    migrate(database);
    database.close();
  });
}

/** Damage to checkpoints or indexes alone loses nothing, and is mended. Any other is for a person to decide on. */
function inspect(file: string, { log }: Reporting): void {
  try {
    // A kill as the file enters or leaves write-ahead logging leaves a rollback to do, which no reader may.
    if (existsSync(`${file}-journal`)) new Database(file).closeAsOneFile();
    readJournal(file, (journal) => journal.inspect(INSPECTED));
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    buildFile(file, (draft) => {
      const lost = salvage(file, draft);
      if (lost.length > 0) throw new Damage(file, `it has lost ${listOf(lost)}`);
      // A log that stayed behind would be played into the new file.
      new Database(file).closeAsOneFile();
      if (existsSync(`${file}-wal`)) throw error;
      copyFileSync(file, `${file}.damaged`);
    });
    log(
      `${file} was damaged (${error.finding}), and has been rebuilt with nothing lost; the old file is ${file}.damaged`,
    );
  }
}

function prepare(file: string | undefined, services: Reporting, unlock: () => void): Journal {
  const database = new Database(file);
  try {
    database.exec('PRAGMA busy_timeout = 1000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    if (migrate(database)) giveBackRoom(database);
    const journal = new Journal(database, new Writer(database, file, services), unlock);
    database.transaction(() => {
      if (!journal.setting('id')) journal.set('id', randomBytes(7).toString('hex'));
      if (journal.setting('floorVersion') === FLOOR_VERSION) return;
      journal.checkpoints.dropFrom(-1);
      journal.set('floorVersion', FLOOR_VERSION);
    });
    return journal;
  } catch (error) {
    database.close();
    throw error;
  }
}

function giveBackRoom(database: Database): void {
  try {
    database.exec('VACUUM; PRAGMA wal_checkpoint(TRUNCATE)');
  } catch {
    // With no room for a copy, the file keeps its size, and new events fill it.
  }
}
