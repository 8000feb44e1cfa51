import { situationAfter } from '../../shop/floor/situation.js';
import type { Shop } from '../../shop/shop.js';
import type { Document } from '../document.js';
import type { Sheet } from '../formats/sheet.js';
import { dateCounter } from '../tables/dates.js';
import { type ShopNames, shopNames } from '../tables/known-names.js';
import { Origins } from '../tables/origins.js';
import type { Reading } from '../tables/reading.js';
import { instantValue, type Row } from '../tables/row.js';
import { spanOf } from '../tables/span.js';
import { Table } from '../tables/table.js';
import { BREAKDOWN_WORDS, EVENTS, RUNS, type RunField } from './layouts.js';

type EventField = keyof typeof EVENTS.fields;

/** The events behind a sheet of work done, in which a run with no end is still under way. */
export function eventsInSheets(shop: Shop, sheets: readonly Sheet[], reading: Reading): Document<unknown[]> {
  const names = shopNames(shop);
  const count = dateCounter(shop.clock);
  const events: unknown[] = [];
  const origins = new Origins();
  const add = <Field extends string>(row: Row<Field>, timeAt: Field, event: object): void => {
    if (!row.isSound) return;
    origins.row([events.length], row);
    origins.cell([events.length, 'time'], row, timeAt);
    // Events of one instant apply by their ids, which so keep the rows' order.
    events.push({ id: String(events.length).padStart(8, '0'), ...event });
  };

  if (sheets.some((sheet) => !reading.fits(sheet, RUNS) && reading.fits(sheet, EVENTS))) {
    for (const sheet of reading.choose(sheets, EVENTS)) {
      for (const row of new Table(sheet, EVENTS, reading).rows()) add(row, 'time', eventIn(row, names));
    }
  } else {
    for (const sheet of reading.choose(sheets, RUNS)) {
      const table = new Table(sheet, RUNS, reading);
      for (const row of table.rows()) {
        const isStop = isBreakdown(row);
        row.require('machine', 'start', ...(isStop ? [] : (['job', 'step'] as const)));
        const [start, end] = spanOf(row);
        // Beside an empty end, a duration is only what was planned.
        const length = table.columnOf('end') === undefined ? row.duration('duration') : undefined;
        const finish =
          start === undefined || length === undefined
            ? end
            : (typeof start === 'number' ? start : count(start)) + length;
        const what = {
          machine: names.machine(row.text('machine') ?? ''),
          ...(isStop ? {} : runIn(row, names)),
        };
        add(row, 'start', { time: instantValue(start), type: isStop ? 'down' : 'started', ...what });
        if (finish !== undefined)
          add(row, 'end', { time: instantValue(finish), type: isStop ? 'up' : 'finished', ...what });
      }
    }
  }
  const document = origins.document(events, sheets[0].file);
  reading.conclude(document, (value) => situationAfter(shop, value));
  return document;
}

export function isBreakdown(row: Row<RunField>): boolean {
  const says = (field: RunField): boolean => BREAKDOWN_WORDS.test(String(row.cell(field)));
  return row.text('job') === undefined || row.text('job') === '-'
    ? says('step') || says('type')
    : says('type') && row.cell('step') === undefined;
}

function runIn<Field extends string>(row: Row<Field | 'job' | 'step' | 'run'>, names: ShopNames): object {
  return {
    job: names.job(row.text('job') ?? ''),
    step: names.step(row.text('step') ?? ''),
    run: row.whole('run', 1),
  };
}

const TYPES = [
  [/^(start(ed)?|begin)$/i, 'started'],
  [/^(finish(ed)?|completed?|end(ed)?)$/i, 'finished'],
  [BREAKDOWN_WORDS, 'down'],
  [/^(up|repaired)$/i, 'up'],
] as const;

/** One event, less its id. */
export function eventIn(row: Row<EventField>, names: ShopNames): object {
  row.require(...EVENTS.required);
  const type = row.read(
    'type',
    'started, finished, down or up',
    (text) => TYPES.find(([words]) => words.test(text))?.[1],
  );
  const isRun = type === 'started' || type === 'finished';
  if (isRun) row.require('job', 'step');
  const machine = names.machine(row.text('machine') ?? '');
  return { time: instantValue(row.instant('time')), type, machine, ...(isRun ? runIn(row, names) : {}) };
}
