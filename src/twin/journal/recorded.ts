import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { CheckedEvent } from '../../shop/format/events.js';
import type { Scenario } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import { JOURNAL_FILE } from './format.js';
import { readJournal } from './open.js';

/** The scenario of a data folder or a journal file, and its events that stand, in the order of time. */
export async function recordedEvents(path: string): Promise<{ scenario: Scenario; events: CheckedEvent[] }> {
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, JOURNAL_FILE) : path;
  const recorded = existsSync(file)
    ? readJournal(file, (journal) => ({
        scenario: journal.setting('scenario'),
        events: [...journal.pages()].flat(),
      }))
    : undefined;
  if (recorded?.scenario) return { scenario: recorded.scenario, events: recorded.events };
  throw new InputError({
    place: path,
    message: 'there is no journal here; expected the --data of a live twin',
  });
}
