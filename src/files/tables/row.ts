import type { Problem } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { HOUR, toHours } from '../../shop/time.js';
import type { Sheet } from '../formats/sheet.js';
import { type Cell, isBlank, placeIn, type SheetRow } from '../formats/sheet.js';
import { DAY } from '../formats/xlsx-numbers.js';
import {
  type DateCode,
  type DateOrder,
  isoText,
  readDate,
  readTimeOfDay,
  type WrittenDate,
} from './dates.js';
import type { Heading } from './header.js';
import type { Notation } from './notation.js';
import { type DecimalMark, plainText, readDuration, readNumber } from './numbers.js';
import type { Reading } from './reading.js';

/** What a row needs of its table. */
interface Columns<Field> {
  readonly sheet: Sheet;
  readonly headings: readonly Heading[];
  readonly notation: Notation;
  readonly reading: Reading;
  readonly skipsFaults: boolean;
  columnOf(field: Field): number | undefined;
  isRequired(at: Field | number): boolean;
  unitOf(column: number): number;
  problem(row: number, column: number | undefined, message: string): Problem;
}

/** Milliseconds since hour 0, or a date. */
export type Instant = number | WrittenDate;

const NOTHING = /^([-–—/]+|n\/?a|null|none|nan)$/i;
const YES = /^(y|yes|true|1|x|ja|wahr|[✓✔是])$/i;
const NO = /^(n|no|false|0|nein|falsch|否)$/i;
export const EXCEL_ERROR = /^#[A-Z/\d-]+[!?]$|^#N\/A$|^###+$/;

export const meansNothing = (cell: Cell | undefined): boolean => isBlank(cell) || NOTHING.test(String(cell));

/**
 * Reads one row's cells, by field or by column. A reader gives undefined for an empty cell, and also for a
 * bad one, which it reports.
 */
export class Row<Field extends string> {
  readonly number: number;
  isSound = true;
  private readonly cells: SheetRow['cells'];

  constructor(
    private readonly table: Columns<Field>,
    { number, cells }: SheetRow,
  ) {
    this.number = number;
    this.cells = cells;
  }

  /** Whether its table has a column for the field. */
  has(field: Field): boolean {
    return this.table.columnOf(field) !== undefined;
  }

  cell(at: Field | number): Cell | undefined {
    const column = this.column(at);
    return column === undefined || isBlank(this.cells[column]) ? undefined : this.cells[column];
  }

  /** Reports each of these cells that is empty. */
  require(...fields: Field[]): void {
    for (const field of fields) if (this.cell(field) === undefined) this.refuse(field, 'empty; fill it in');
  }

  text(at: Field | number): string | undefined {
    const cell = this.cell(at);
    // Fifteen digits are what Excel shows of a number.
    if (typeof cell !== 'string')
      return cell === undefined ? undefined : String(Number(cell.toPrecision(15)));
    return cell[0] === '#' && EXCEL_ERROR.test(cell)
      ? this.refuse(at, `the formula here gives ${cell}`)
      : cell.normalize();
  }

  /** Reads a cell that holds anything but a dash or the like. `parse` gives undefined for a bad one. */
  read<Value>(
    at: Field | number,
    expected: string,
    parse: (text: string) => Value | undefined,
  ): Value | undefined {
    const text = this.text(at);
    if (text === undefined || (NOTHING.test(text) && !this.table.isRequired(at))) return undefined;
    return (
      parse(plainText(text)) ??
      this.refuse(at, `cannot read ${JSON.stringify(text.slice(0, 60))}; expected ${expected}`)
    );
  }

  whole(at: Field, least: number): number | undefined {
    return this.read(at, `a whole number from ${least} up`, (text) => {
      const value = this.numberIn(at, text);
      return value !== undefined && Number.isSafeInteger(value) && value >= least ? value : undefined;
    });
  }

  /** A workbook's number keeps all its digits. */
  decimal(at: Field): number | undefined {
    const cell = this.cell(at);
    return typeof cell === 'number' ? cell : this.read(at, 'a number', (text) => this.numberIn(at, text));
  }

  choice<Choice extends string>(at: Field, choices: readonly Choice[]): Choice | undefined {
    return this.read(at, choices.join(' or '), (text) =>
      choices.find((choice) => choice === text.toLowerCase()),
    );
  }

  yesOrNo(at: Field): boolean | undefined {
    return this.read(at, 'yes or no', (text) => (YES.test(text) ? true : NO.test(text) ? false : undefined));
  }

  /** In milliseconds. */
  duration(at: Field | number): number | undefined {
    return this.read(at, 'a time such as 5.4, 90 min or 5:24', (text) => this.durationIn(at, text));
  }

  /** `day` is a column with the date, for sheets that keep it apart from the time of day. */
  instant(at: Field, day?: Field): Instant | undefined {
    if (day !== undefined && this.cell(day) !== undefined && this.isTimeOfDay(at)) {
      const [date, time] = [this.date(day), this.timeOfDay(at)];
      return date && time !== undefined ? { wall: date.wall + time } : undefined;
    }
    return this.read(
      at,
      'a date such as 2027-03-01 06:00, or hours from the start',
      (text) => this.dateIn(at, text) ?? this.durationIn(at, text),
    );
  }

  isTimeOfDay(at: Field): boolean {
    return /^\d\d?(:\d\d| ?[ap]m)/i.test(String(this.cell(at)));
  }

  date(at: Field): WrittenDate | undefined {
    return this.read(at, 'a date such as 2027-03-01', (text) => this.dateIn(at, text));
  }

  /** In milliseconds after midnight. A number below 1 is Excel's share of a day. */
  timeOfDay(at: Field): number | undefined {
    return this.read(at, 'a time of day such as 06:00', (text) => {
      const share = /^0[.,]\d+$/.test(text) ? this.numberIn(at, text) : undefined;
      if (share !== undefined) return Math.round(share * 86_400) * 1000;
      const time = readTimeOfDay(text);
      // As a number, 6.5 is half past six; as text, 6.30 is.
      return typeof this.cell(at) === 'number' && Number(text) <= 24
        ? Math.round((Number(text) * DAY) / 24)
        : time;
    });
  }

  /** A number within a cell's text. */
  numberIn(at: Field | number, text: string): number | undefined {
    return typeof this.cell(at) === 'number' ? Number(text) : readNumber(text, this.markFor(at));
  }

  durationIn(at: Field | number, text: string): number | undefined {
    const amount = this.numberIn(at, text);
    const ms =
      amount === undefined
        ? readDuration(text, this.markFor(at))
        : Math.round(amount * this.table.unitOf(this.column(at) ?? 0));
    return ms !== undefined && Math.abs(ms) <= LIMITS.hours * HOUR ? ms : undefined;
  }

  dateIn(at: Field, text: string): WrittenDate | undefined {
    const date = readDate(
      text,
      (doubtful): DateOrder => this.table.notation.dateOrder(doubtful, this.place(at)),
    );
    const value = date ? undefined : this.numberIn(at, text);
    return value === undefined ? date : this.dateCode(at)?.read(value);
  }

  problem(at: Field | number | undefined, message: string): Problem {
    return this.table.problem(this.number, at === undefined ? undefined : this.column(at), message);
  }

  refuse(at: Field | number | undefined, message: string): undefined {
    const problem = this.problem(at, message);
    if (!this.table.skipsFaults) this.table.reading.problems.push(problem);
    else if (this.isSound) this.skip(problem.message);
    this.isSound = false;
    return undefined;
  }

  skip(reason: string): void {
    this.table.reading.skipped.push({ row: this.number, reason, place: this.place() });
  }

  place(at?: Field | number): string {
    return placeIn(this.table.sheet, this.number, at === undefined ? undefined : this.column(at));
  }

  private column(at: Field | number): number | undefined {
    return typeof at === 'number' ? at : this.table.columnOf(at);
  }

  private markFor(at: Field | number): (text: string) => DecimalMark {
    return (text) => this.table.notation.decimalMark(text, this.place(at));
  }

  private dateCode(at: Field): DateCode | undefined {
    const column = this.column(at) ?? 0;
    const { text, unit } = this.table.headings[column];
    return unit ? undefined : this.table.notation.dateCode(column, text);
  }
}

/** As a scenario writes a duration: hours where that is short and exact, else minutes or seconds. */
export function durationValue(ms: number): number | string {
  if (ms % 360 === 0) return toHours(ms);
  return ms % 60_000 === 0 ? `${ms / 60_000} min` : `${ms / 1000} s`;
}

export const instantValue = (instant: Instant | undefined): number | string | undefined =>
  instant === undefined ? undefined : typeof instant === 'number' ? durationValue(instant) : isoText(instant);
