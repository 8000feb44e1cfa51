import { InputError, type Problem } from '../../shop/errors.js';
import { HOUR } from '../../shop/time.js';
import { type Cell, isBlank, placeIn, type Sheet, type SheetRow } from '../formats/sheet.js';
import { findHeader, type Heading, keyOf, type Layout } from './header.js';
import { Notation } from './notation.js';
import { unitSize } from './numbers.js';
import type { Reading } from './reading.js';
import { Row } from './row.js';

/** Fields whose cells are names, and so say nothing about how numbers are written. */
const NAME_FIELDS = new Set(['id', 'job', 'product', 'step', 'machine', 'machines', 'group', 'sequence']);
const TOTAL = /^((grand |sub)?totals?|sum(me)?|合计|总计):?$/i;

/** A sheet with its header found. */
export class Table<Field extends string> {
  readonly headings: readonly Heading[];
  readonly notation: Notation;
  private readonly header: SheetRow;
  private readonly body: readonly SheetRow[];
  private readonly columns = new Map<Field, number>();
  private readonly defaultUnit: number;

  /** With `skipsFaults`, a row with a fault is left out and listed; without, it is an error. */
  constructor(
    readonly sheet: Sheet,
    private readonly layout: Layout<Field>,
    readonly reading: Reading,
    readonly skipsFaults = false,
  ) {
    const header = findHeader(sheet, layout, reading.options.columns);
    if (!header || header.missing.length > 0) throw new InputError(reading.misfit(sheet, layout));
    this.headings = header.headings;
    this.header = sheet.rows[header.index];
    this.body = sheet.rows.slice(header.index + 1);
    this.defaultUnit = unitSize(reading.options.unit ?? 'h') ?? HOUR;
    for (const [field, [column, twin]] of header.columns) {
      this.columns.set(field, column);
      if (twin === undefined || this.body.every(({ cells }) => cells[column] === cells[twin])) continue;
      reading.problems.push(
        this.problem(this.header.number, twin, `a second column for ${field}; rename one`),
      );
    }
    const names = [...this.columns].filter(([field]) => NAME_FIELDS.has(field)).map(([, column]) => column);
    this.notation = new Notation(sheet, this.body, names, reading);
  }

  columnOf(field: Field): number | undefined {
    return this.columns.get(field);
  }

  /** The columns with a header that stands for no field. */
  otherColumns(): number[] {
    const used = new Set(this.columns.values());
    return [...this.headings.keys()].filter(
      (column) => !used.has(column) && this.headings[column].text !== '',
    );
  }

  cellsIn(column: number): Cell[] {
    return this.body.flatMap(({ cells }) => (isBlank(cells[column]) ? [] : [cells[column]]));
  }

  /** Milliseconds in a plain number of this column. */
  unitOf(column: number): number {
    return this.headings[column].unit ?? this.defaultUnit;
  }

  noteUnused(columns = this.otherColumns()): void {
    if (columns.length === 0) return;
    const names = columns.map((column) => JSON.stringify(this.header.cells[column]));
    this.reading.note(`${placeIn(this.sheet)}: columns not used: ${names.join(', ')}`);
  }

  /** A fault in a cell. A line of text has many cells, so there the message names the column. */
  problem(row: number, column: number | undefined, message: string): Problem {
    const heading = column === undefined ? undefined : this.header.cells[column];
    return { place: placeIn(this.sheet, row, column), message: heading ? `${heading}: ${message}` : message };
  }

  /** The rows that hold data. A row is a repeat if it equals an earlier one in all the `compared` columns. */
  *rows(compared: readonly number[] | 'none' = [...this.columns.values()]): Generator<Row<Field>> {
    const seen = new Map<string, number>();
    for (const sheetRow of this.body) {
      const row = new Row(this, sheetRow);
      const key =
        compared === 'none' ? undefined : compared.map((column) => sheetRow.cells[column]).join('\0');
      const earlier = key === undefined ? undefined : seen.get(key);
      const reason =
        this.notData(sheetRow) ?? (earlier === undefined ? undefined : `a repeat of row ${earlier}`);
      if (reason) row.skip(reason);
      else if (this.overflows(sheetRow)) {
        row.refuse(
          undefined,
          `more cells than the header has; put quotes around a cell that holds "${this.sheet.delimiter}"`,
        );
      } else {
        if (key !== undefined) seen.set(key, sheetRow.number);
        yield row;
      }
    }
  }

  private notData({ cells }: SheetRow): string | undefined {
    const required = this.layout.required.map((field) => this.columns.get(field) ?? 0);
    const isHeading = (column: number): boolean => cells[column] === this.header.cells[column];
    if (required.every(isHeading) && [...this.columns.values()].every(isHeading)) return 'the header again';
    const first = String(cells.find((cell) => !isBlank(cell)));
    if (first[0] !== '#' && !TOTAL.test(first)) return undefined;
    const gaps = required.some((column) => isBlank(cells[column]));
    if (first[0] === '#') return gaps && /^#\s/.test(first) ? 'a comment' : undefined;
    return gaps || keyOf(String(cells[required.at(-1) ?? 0])) === keyOf(first) ? 'a total' : undefined;
  }

  /** In text, a stray delimiter moves every later cell into the wrong column. */
  private overflows({ cells }: SheetRow): boolean {
    const width = this.headings.length;
    return this.sheet.delimiter !== undefined && cells.length > width && cells.slice(width).some(Boolean);
  }
}
