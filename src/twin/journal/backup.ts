import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { makeFolder } from '../../files/save.js';
import { InputError } from '../../shop/input/errors.js';
import { asInput, Damage } from './damage.js';
import { buildFile, journalAt, readJournal, withAttached } from './folder.js';
import { JOURNAL_FILE } from './format.js';
import { salvage } from './salvage.js';

export interface BackupResult {
  /** The new journal. */
  file: string;
  bytes: number;
  /** How many it holds, retractions included. */
  events: number;
  /** What a salvage could not read. */
  lost: string[];
}

/** Copies a journal as it is at one moment, even while a twin writes to it, and checks the copy in full. */
export async function backUp(data: string, out: string, salvaging: boolean): Promise<BackupResult> {
  const [source, file] = [journalAt(data), join(out, JOURNAL_FILE)];
  if (existsSync(file) || existsSync(`${file}-wal`))
    throw new InputError({
      place: out,
      message: 'there is a journal here already; give each backup a new folder',
    });
  await makeFolder(out);
  try {
    const copied = buildFile(file, (draft) => {
      const lost = salvaging ? salvage(source, draft) : [];
      if (!salvaging)
        withAttached(source, (database) => database.run('VACUUM journal INTO ?', resolve(draft)));
      return readJournal(draft, (journal) => {
        journal.inspect();
        return { events: journal.events.count, lost };
      });
    });
    return { file, bytes: statSync(file).size, ...copied };
  } catch (error) {
    if (!(error instanceof Damage) || !salvaging)
      throw asInput(error instanceof Damage ? new Damage(source, error.finding) : error);
    throw new InputError({
      place: source,
      message: `nothing can be saved: ${error.finding}. Go on from a backup`,
    });
  }
}
