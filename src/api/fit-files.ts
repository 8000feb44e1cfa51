import { IANAZone } from 'luxon';
import { unplaced } from '../files/document.js';
import { editYaml } from '../files/formats/yaml-edit.js';
import { HistoryReader } from '../files/history/read.js';
import { loadShop, scenarioFile } from '../files/load.js';
import { saveScenario } from '../files/save.js';
import { isDatabase, readContent } from '../files/source.js';
import { Reading } from '../files/tables/reading.js';
import { compileShop } from '../shop/compile/shop.js';
import type { CheckedEvent } from '../shop/format/events.js';
import type { Scenario } from '../shop/format/scenario.js';
import { InputError } from '../shop/input/errors.js';
import { unknownName } from '../shop/input/suggest.js';
import type { Shop } from '../shop/shop.js';
import { type Clock, toHours } from '../shop/time.js';
import { type Edit, edited, fitHistory } from '../study/fit/fit.js';
import type { FitOptions, FitResult } from './fit-types.js';
import { checkOutputs } from './outputs/guard.js';

export async function fitFiles(options: FitOptions): Promise<FitResult> {
  const files = [options.history ?? []].flat();
  if (files.length === 0) throw new InputError('history: expected at least one file');
  // Calibrating a scenario in place is meant, so only the history is guarded.
  await checkOutputs({ out: options.out, history: files });
  const journals = await journalsIn(files);
  const shop =
    options.scenario === undefined
      ? [...journals.values()].at(0)?.shop
      : await loadShop(options.scenario, options);
  if (options.out !== undefined && !shop)
    throw new InputError('out is the calibrated scenario, so name the scenario too');

  const reading = new Reading(options);
  const clock = clockOf(shop, options);
  const reader = new HistoryReader(reading, clock, shop);
  for (const file of files) {
    const journal = journals.get(file);
    if (!journal) await reader.read(await readContent(file, options));
    else {
      const lead = toHours(journal.shop.clock.origin - clock.origin);
      reader.readEvents(
        unplaced(journal.events.map((event) => ({ ...event, time: event.time + lead }))),
        file,
      );
    }
  }
  reading.throwIfAny();

  const { edits, ...fits } = fitHistory(reader.history(), shop, (note) => reading.note(note));
  if (fits.steps.length + fits.failures.length === 0) {
    const reasons = reading.skipped.map(({ place, reason }) => ({ place, message: reason }));
    throw new InputError([
      { place: files.join(', '), message: 'no finished run or breakdown to fit' },
      ...reasons,
    ]);
  }
  for (const key of ['product', 'step', 'machine'] as const)
    reading.noteLookalikes(fits.steps.map((fit) => fit[key] ?? ''));
  const scenario = shop ? await calibrate(shop, edits, options) : null;
  return { ...fits, skipped: reading.skipped, notes: reading.notes, scenario };
}

async function journalsIn(
  files: readonly string[],
): Promise<Map<string, { shop: Shop; events: CheckedEvent[] }>> {
  const journals = new Map<string, { shop: Shop; events: CheckedEvent[] }>();
  for (const file of files) {
    if (!(await isDatabase(file))) continue;
    const { scenario, events } = await (await import('../twin/journal/recorded.js')).recordedEvents(file);
    journals.set(file, { shop: compileShop(scenario), events });
  }
  return journals;
}

function clockOf(shop: Shop | undefined, { timeZone = shop?.clock.timeZone ?? 'UTC' }: FitOptions): Clock {
  if (!IANAZone.isValidZone(timeZone))
    throw new InputError(unknownName('time zone', timeZone, Intl.supportedValuesOf('timeZone')));
  return { origin: Date.UTC(2024, 0), dated: false, ...shop?.clock, timeZone };
}

async function calibrate(shop: Shop, edits: readonly Edit[], options: FitOptions): Promise<Scenario> {
  const { scenario } = compileShop(edits.reduce(edited, shop.scenario));
  if (options.out === undefined) return scenario;
  const source =
    typeof options.scenario === 'string'
      ? await readContent(scenarioFile(options.scenario), options)
      : undefined;
  const yaml = source?.format === 'yaml' ? editYaml(source.text, edits, scenario) : undefined;
  await saveScenario(options.out, scenario, yaml);
  return scenario;
}
