import { compileShop } from '../../shop/compile/shop.js';
import type { Scenario } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import type { Sheet } from '../formats/sheet.js';
import { loadShop } from '../load.js';
import type { ReadOptions } from '../options.js';
import { saveScenario } from '../save.js';
import { isTable, readContent } from '../source.js';
import { Reading, type SkippedRow, sheetsOf } from '../tables/reading.js';
import { compact } from './cells.js';
import { type Settings, scenarioInSheets } from './scenario.js';

interface Imported {
  scenario: Scenario;
  skipped: SkippedRow[];
  notes: string[];
}

export async function importFiles(
  files: readonly string[],
  options: ReadOptions & Settings & { out?: string },
): Promise<Imported> {
  if (!Array.isArray(files) || files.length === 0)
    throw new InputError('files: expected a list of at least one file');

  const reading = new Reading(options);
  const { name, start, timeZone } = options;
  const scenario = await scenarioOf(files, reading, compact({ name, start, timeZone }));
  if (options.out !== undefined) await saveScenario(options.out, scenario);
  return { scenario, skipped: reading.skipped, notes: reading.notes };
}

async function scenarioOf(files: readonly string[], reading: Reading, settings: Settings): Promise<Scenario> {
  const sheets: Sheet[] = [];
  for (const file of files) {
    const content = await readContent(file, reading.options);
    if (isTable(content)) sheets.push(...(await sheetsOf(content)));
    else if (files.length === 1) {
      const { scenario } = await loadShop(file, { ...reading.options, onNote: (note) => reading.note(note) });
      return compileShop({ ...scenario, ...settings }).scenario;
    } else
      throw new InputError({
        place: file,
        message: 'this is a whole scenario, not a table; import it alone',
      });
  }
  const { value, place } = scenarioInSheets(sheets, reading, settings);
  return place(() => compileShop(value)).scenario;
}
