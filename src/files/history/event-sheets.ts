import { situationAfter } from '../../shop/floor/situation.js';
import type { Shop } from '../../shop/shop.js';
import { STATUSES } from '../../shop/snapshot.js';
import type { Document } from '../document.js';
import type { Sheet } from '../formats/sheet.js';
import { dateCounter } from '../tables/dates.js';
import type { Layout } from '../tables/header.js';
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

  if (sheets.some((sheet) => isEventTable(sheet, reading, [RUNS]))) {
    for (const sheet of reading.choose(sheets, EVENTS)) {
      for (const row of new Table(sheet, EVENTS, reading).rows())
        if (stands(row)) add(row, 'time', eventIn(row, names));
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
        if (finish === undefined) continue;
        const [time, cut] = [instantValue(finish), cutOf(row)];
        if (isStop || cut !== 'scrapped')
          add(row, 'end', { time, type: isStop ? 'up' : (cut ?? 'finished'), ...what });
        else {
          // With no number, it is the run that has just finished that is scrapped.
          add(row, 'end', { time, type: 'finished', ...what });
          add(row, 'end', { time, type: cut, ...runIn(row, names) });
        }
      }
    }
  }
  const document = origins.document(events, sheets[0].file);
  reading.conclude(document, (value) => situationAfter(shop, value));
  return document;
}

/** Whether a sheet holds events, and not spans. A `from` with no end beside it is where scrap goes back to. */
export function isEventTable(sheet: Sheet, reading: Reading, others: readonly Layout[]): boolean {
  const has = (layout: Layout, field: string): boolean =>
    reading.fits(sheet, { ...layout, required: [...layout.required, field] });
  const holdsSpans = (layout: Layout): boolean =>
    reading.fits(sheet, layout) && (!has(EVENTS, 'from') || has(layout, 'end') || has(layout, 'duration'));
  return reading.fits(sheet, EVENTS) && !others.some(holdsSpans);
}

export function isBreakdown(row: Row<RunField>): boolean {
  const says = (field: RunField): boolean => row.has(field) && BREAKDOWN_WORDS.test(String(row.cell(field)));
  return (row.text('job') ?? '-') === '-'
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

const PAUSE_WORDS = /^(paused?|suspend(ed)?|interrupted|on hold|暂停)$/i;
const SCRAP_WORDS = /^(scrap(ped)?|rejected|报废)$/i;

/** Whether a row of runs says that this one was paused or scrapped at its end. */
export function cutOf(row: Row<RunField>): 'paused' | 'scrapped' | undefined {
  if (!row.has('type')) return undefined;
  const status = String(row.cell('type')).trim();
  return PAUSE_WORDS.test(status) ? 'paused' : SCRAP_WORDS.test(status) ? 'scrapped' : undefined;
}

const TYPES = [
  [/^(start(ed)?|begin|resumed?)$/i, 'started'],
  [/^(finish(ed)?|completed?|end(ed)?)$/i, 'finished'],
  [/^arrived$/i, 'arrived'],
  [/^status$/i, 'status'],
  [PAUSE_WORDS, 'paused'],
  [SCRAP_WORDS, 'scrapped'],
  [BREAKDOWN_WORDS, 'down'],
  [/^(up|repaired)$/i, 'up'],
  [/^announced?$/i, 'announced'],
  [/^amend(ed)?$/i, 'amended'],
] as const;

/** A twin's export also lists the events that were retracted, marked so, and the retractions. */
export const stands = (row: Row<EventField>): boolean =>
  row.cell('type') !== 'retracted' && !row.yesOrNo('retracted');

/** One event, less its id. */
export function eventIn(row: Row<EventField>, names: ShopNames): object {
  row.require('time', 'type');
  const type = row.read(
    'type',
    `one of ${TYPES.map(([, name]) => name).join(', ')}`,
    (text) => TYPES.find(([words]) => words.test(text))?.[1],
  );
  const common = {
    time: instantValue(row.instant('time')),
    type,
    reason: row.text('reason'),
    by: row.text('by'),
  };
  if (type === 'amended') return { ...common, order: amendmentIn(row, names) };
  if (type === 'scrapped') {
    row.require('job', 'step');
    const from = row.text('from');
    return { ...common, ...runIn(row, names), from: from && names.step(from) };
  }
  if (type === 'arrived') {
    row.require('job', 'step');
    return { ...common, ...runIn(row, names) };
  }
  row.require('machine');
  const event = { ...common, machine: names.machine(row.text('machine') ?? '') };
  if (type === 'announced') {
    row.require('at', 'for');
    return { ...event, at: instantValue(row.instant('at')), for: instantValue(row.duration('for')) };
  }
  if (type === 'status') {
    row.require('status');
    return { ...event, status: row.choice('status', [...STATUSES, 'unknown']) };
  }
  if (type === 'down') return { ...event, for: instantValue(row.duration('for')) };
  if (type === 'up' || type === undefined) return event;
  row.require('job', 'step');
  return { ...event, ...runIn(row, names) };
}

function amendmentIn(row: Row<EventField>, names: ShopNames): object {
  row.require('job');
  return {
    id: names.job(row.text('job') ?? ''),
    due: instantValue(row.instant('due')),
    release: instantValue(row.instant('release')),
    priority: row.decimal('priority'),
    quantity: row.whole('quantity', 1),
  };
}
