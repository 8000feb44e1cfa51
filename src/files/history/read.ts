import { readEvent } from '../../shop/floor/read-event.js';
import { type CheckedEvent, eventKey } from '../../shop/format/events.js';
import { InputError, type Problem } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { hasKey } from '../../shop/input/schema-tools.js';
import type { Shop } from '../../shop/shop.js';
import { type Clock, HOUR, toHours } from '../../shop/time.js';
import { historyOf } from '../../study/fit/event-history.js';
import type { History, RecordedRun, Span } from '../../study/fit/history.js';
import type { Document } from '../document.js';
import { placeIn, type Sheet } from '../formats/sheet.js';
import { DAY } from '../formats/xlsx-numbers.js';
import { eventsIn, listIn } from '../load.js';
import { type Content, isTable } from '../source.js';
import { dateCounter, type WrittenDate } from '../tables/dates.js';
import { isTitled, type Layout } from '../tables/header.js';
import { type ShopNames, shopNames } from '../tables/known-names.js';
import { type Reading, sheetsOf } from '../tables/reading.js';
import type { Instant, Row } from '../tables/row.js';
import { spanOf } from '../tables/span.js';
import { Table } from '../tables/table.js';
import { cutOf, eventIn, isBreakdown, isEventTable, stands } from './event-sheets.js';
import { BREAKDOWNS, EVENTS, RUNS } from './layouts.js';

type SpanField = 'start' | 'end' | 'startDate' | 'endDate' | 'duration';

const EARLIEST = -LIMITS.hours * HOUR;
/** Exports write 1900-01-01 or 9999-12-31 for "not yet". */
const REAL_DATES = [Date.UTC(1971, 0), Date.UTC(2090, 0)];
const LONGEST_RECORD = 366 * DAY;

/** A twin adds the feed that brought an event. */
const withoutFeed = (value: unknown): unknown =>
  hasKey(value, 'feed') ? Object.fromEntries(Object.entries(value).filter(([key]) => key !== 'feed')) : value;

/** Gathers the history in any number of files. What cannot be used is listed as skipped. */
export class HistoryReader {
  private readonly parts: History[] = [];
  private readonly names: ShopNames;
  private readonly count: (date: WrittenDate) => number;

  constructor(
    private readonly reading: Reading,
    private readonly clock: Clock,
    shop: Shop | undefined,
  ) {
    this.names = shopNames(shop);
    this.count = dateCounter(clock);
  }

  history(): History {
    return {
      runs: this.parts.flatMap(({ runs }) => runs),
      breakdowns: this.parts.flatMap(({ breakdowns }) => breakdowns),
      outages: this.parts.flatMap(({ outages }) => outages),
      statuses: this.parts.flatMap(({ statuses }) => statuses),
    };
  }

  async read(content: Content): Promise<void> {
    if (!isTable(content)) return this.readEvents(eventsIn(content, this.reading.options), content.file);
    const sheets = await sheetsOf(content);
    const unused = sheets.filter((sheet) => !this.readSheet(sheet, sheets.length === 1));
    if (unused.length === sheets.length) throw new InputError(this.reading.misfit(unused[0], RUNS));
    for (const sheet of unused)
      this.reading.note(`${placeIn(sheet)}: sheet not used, as it is no table of runs or breakdowns`);
  }

  /** Events from a file or a journal. Their names need not be a scenario's, nor their times follow its start. */
  readEvents(document: Document, file: string): void {
    const skipped: Problem[] = [];
    const events = this.standing(listIn(document), (index, message) =>
      skipped.push({ path: [index], message }),
    );
    this.parts.push(
      historyOf(
        events.map(({ event }) => event),
        (at, message) => skipped.push({ path: [events[at].index], message }),
      ),
    );
    for (const { place = file, path, message } of document.locate(skipped)) {
      const line = /:(\d+):\d+$/.exec(place)?.[1];
      this.reading.skipped.push({ row: Number(line ?? Number(path?.[0]) + 1), reason: message, place });
    }
  }

  private standing(
    values: readonly unknown[],
    skip: (index: number, reason: string) => void,
  ): { index: number; event: CheckedEvent }[] {
    const events = new Map<string, { index: number; event: CheckedEvent }>();
    const retracted: string[] = [];
    for (const [index, value] of values.entries()) {
      try {
        const event = readEvent(withoutFeed(value), this.clock, EARLIEST);
        const key = eventKey(event.source, event.id);
        if (events.has(key)) throw new InputError(`a repeat of the event ${event.id}`);
        events.set(key, { index, event });
        if (event.type === 'retracted') retracted.push(eventKey(event.source, event.event));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        skip(index, error.message.split('\n')[0]);
      }
    }
    for (const key of retracted) events.delete(key);
    return [...events.values()];
  }

  private readSheet(sheet: Sheet, isAlone: boolean): boolean {
    const { reading } = this;
    const hasJobs = reading.fits(sheet, { ...RUNS, required: ['job', 'machine', 'start'] });
    const isTitledStops = isTitled(sheet, BREAKDOWNS);
    if (isEventTable(sheet, reading, [RUNS, BREAKDOWNS])) this.readEventRows(sheet);
    else if (reading.fits(sheet, RUNS) && !isTitledStops) this.readRuns(sheet);
    else if (reading.fits(sheet, BREAKDOWNS) && (isTitledStops || (isAlone && !hasJobs)))
      this.readBreakdowns(sheet);
    else return false;
    return true;
  }

  private newPart(): History {
    const part = { runs: [], breakdowns: [], outages: [], statuses: [] };
    this.parts.push(part);
    return part;
  }

  private readRuns(sheet: Sheet): void {
    const { names } = this;
    const { runs, breakdowns } = this.newPart();
    for (const row of this.timedTable(sheet, RUNS).rows()) {
      const isStop = isBreakdown(row);
      row.require('machine', isStop ? 'start' : 'step');
      const machine = names.machine(row.text('machine') ?? '');
      const [job, product, step] = [row.text('job'), row.text('product'), names.step(row.text('step') ?? '')];
      const span = this.spanIn(row);
      if (!span) continue;
      const { start, end } = span;
      if (isStop) breakdowns.push({ machine, start, end });
      else
        runs.push({
          job: job && names.job(job),
          product: product && names.product(product),
          lotSize: row.whole('lotSize', 1),
          step,
          machine,
          start,
          end,
          cut: cutOf(row),
        });
    }
    linkPauses(runs);
  }

  private readBreakdowns(sheet: Sheet): void {
    const { breakdowns } = this.newPart();
    if (!isTitled(sheet, BREAKDOWNS))
      this.reading.note(`${placeIn(sheet)}: read as breakdowns, as it has no column for step`);
    for (const row of this.timedTable(sheet, BREAKDOWNS).rows()) {
      row.require('machine');
      const machine = this.names.machine(row.text('machine') ?? '');
      const span = this.spanIn(row);
      if (span) breakdowns.push({ machine, ...span });
    }
  }

  private readEventRows(sheet: Sheet): void {
    const entries = [...new Table(sheet, EVENTS, this.reading, true).rows()]
      .filter(stands)
      .map((row) => {
        const hoursOf = (at: 'time' | 'at'): number => toHours(this.timeOf(row, at, row.instant(at)) ?? 0);
        const event = eventIn(row, this.names);
        const outage = 'at' in event && { at: hoursOf('at'), for: toHours(row.duration('for') ?? 0) };
        return { row, event: { ...event, time: hoursOf('time'), ...outage } as CheckedEvent };
      })
      .filter(({ row }) => row.isSound);
    this.parts.push(
      historyOf(
        entries.map(({ event }) => event),
        (index, reason) => entries[index].row.skip(reason),
      ),
    );
  }

  private timedTable<Field extends string>(
    sheet: Sheet,
    layout: Layout<Field | SpanField>,
  ): Table<Field | SpanField> {
    const table = new Table(sheet, layout, this.reading, true);
    table.noteUnused();
    if ((table.columnOf('end') ?? table.columnOf('duration')) !== undefined) return table;
    throw new InputError(this.reading.misfit(sheet, { ...layout, required: [...layout.required, 'end'] }));
  }

  private spanIn<Field extends string>(row: Row<Field | SpanField>): Span | undefined {
    const [from, to] = spanOf(row);
    const start = this.timeOf(row, 'start', from);
    if (start === undefined) return row.refuse('start', 'empty');
    const end =
      to === undefined ? start + (row.duration('duration') ?? Number.NaN) : this.timeOf(row, 'end', to);
    if (end === undefined || Number.isNaN(end)) return row.refuse('end', 'not finished');
    if (end < start) return row.refuse('end', 'lies before the start');
    if (end - start > LONGEST_RECORD) return row.refuse('end', 'lies more than a year after the start');
    return row.isSound ? { start, end } : undefined;
  }

  private timeOf<Field extends string>(
    row: Row<Field>,
    at: Field,
    instant: Instant | undefined,
  ): number | undefined {
    if (typeof instant !== 'object') return instant;
    const isReal = instant.wall >= REAL_DATES[0] && instant.wall < REAL_DATES[1];
    return isReal ? this.count(instant) : row.refuse(at, 'expected a date from 1971 to 2089');
  }
}

/** In a table, a paused run goes on in the next row of its job and step: on its own machine, if there is one. */
function linkPauses(runs: RecordedRun[]): void {
  if (!runs.some(({ cut }) => cut === 'paused')) return;
  const paused: RecordedRun[] = [];
  runs.sort((a, b) => a.start - b.start);
  for (const [index, run] of runs.entries()) {
    const earlier = paused.filter(
      ({ job, step, end }) => job === run.job && step === run.step && end <= run.start,
    );
    const resumes = earlier.find(({ machine }) => machine === run.machine) ?? earlier.at(0);
    if (resumes) {
      paused.splice(paused.indexOf(resumes), 1);
      runs[index] = { ...run, resumes };
    }
    if (run.cut === 'paused') paused.push(runs[index]);
  }
}
