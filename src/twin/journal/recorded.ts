import type { CheckedEvent } from '../../shop/format/events.js';
import type { Scenario } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import { asInput } from './damage.js';
import { journalAt, readJournal } from './folder.js';

/** The scenario of a data folder or a journal file, and its events that stand, in the order of time. */
export async function recordedEvents(path: string): Promise<{ scenario: Scenario; events: CheckedEvent[] }> {
  try {
    return readJournal(journalAt(path), (journal) => {
      const scenario = journal.revisions().at(-1)?.scenario;
      if (scenario) return { scenario, events: [...journal.events.pages()].flat() };
      throw new InputError({ place: path, message: 'this journal has no scenario; start its twin once' });
    });
  } catch (error) {
    throw asInput(error);
  }
}
