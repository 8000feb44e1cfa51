import { InputError, type Problem } from '../../shop/input/errors.js';
import { HOUR } from '../../shop/time.js';
import { type Cell, isBlank, placeIn, type Sheet, type SheetRow } from '../formats/sheet.js';
import { findHeader, type Heading, type Layout } from './header.js';
import { Notation } from './notation.js';
import { unitSize } from './numbers.js';
import type { Reading } from './reading.js';
import { repeatFinder } from './repeats.js';
import { meansNothing, Row } from './row.js';

/** Fields whose cells are names, and so say nothing about how numbers are written. */
const NAME_FIELDS = new Set([
  'id',
  'job',
  'product',
  'step',
  'machine',
  'machines',
  'group',
  'sequence',
  'alternatives',
  'after',
]);
export const TOTAL = /^((grand |sub)?totals?|sum(me)?|合计|总计):?$/i;

/** A sheet with its header found. */
export class Table<Field extends string> {
  readonly headings: readonly Heading[];
  readonly notation: Notation;
  private readonly header: SheetRow;
  private readonly body: readonly SheetRow[];
  private readonly columns = new Map<Field, number>();
  private readonly disowned = new Set<number>();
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
    const units = unitsIn(sheet.rows[header.index + 1]);
    this.headings = header.headings.map((heading, column) => ({
      ...heading,
      unit: units?.[column] ?? heading.unit,
    }));
    this.header = sheet.rows[header.index];
    this.body = sheet.rows.slice(header.index + (units ? 2 : 1));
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

  isRequired(at: Field | number): boolean {
    return this.layout.required.some((field) => field === at);
  }

  /** The columns with a header that stands for no field. */
  otherColumns(): number[] {
    const used = new Set([...this.columns.values(), ...this.disowned]);
    return [...this.headings.keys()].filter(
      (column) => !used.has(column) && this.headings[column].text !== '',
    );
  }

  cellsIn(column: number): Cell[] {
    return this.body.flatMap(({ cells }) => (isBlank(cells[column]) ? [] : [cells[column]]));
  }

  /** What a field's cells hold, but for dashes and the like. */
  textsOf(field: Field): string[] {
    const column = this.columns.get(field);
    const cells = column === undefined ? [] : this.cellsIn(column);
    return cells.filter((cell) => !meansNothing(cell) && cell !== this.header.cells[column ?? 0]).map(String);
  }

  /** For a column that has a field's header but holds something else. With a `reason`, it is noted as not used. */
  disown(field: Field, reason?: string): void {
    const column = this.columns.get(field);
    if (column === undefined) return;
    this.columns.delete(field);
    if (reason === undefined) return;
    this.disowned.add(column);
    this.reading.note(
      `${placeIn(this.sheet)}: column ${JSON.stringify(this.header.cells[column])} not used: ${reason}`,
    );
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
    const earlierLike = compared === 'none' ? undefined : repeatFinder(compared);
    const fields = [...this.columns.values()];
    const required = this.layout.required.map((field) => this.columns.get(field) ?? 0);
    for (const sheetRow of this.body) {
      const row = new Row(this, sheetRow);
      const isHeader = fields.every((column) => sheetRow.cells[column] === this.header.cells[column]);
      const aside = isHeader ? 'the header again' : asideIn(sheetRow, required);
      const earlier = aside ? undefined : earlierLike?.(sheetRow);
      if (aside || earlier) row.skip(aside ?? `a repeat of row ${earlier?.number}`);
      else if (!this.overflows(sheetRow)) yield row;
      else
        row.refuse(
          undefined,
          `more cells than the header has; put quotes around a cell that holds "${this.sheet.delimiter}"`,
        );
    }
  }

  /** In text, a stray delimiter moves every later cell into the wrong column. */
  private overflows({ cells }: SheetRow): boolean {
    const width = this.headings.length;
    return this.sheet.delimiter !== undefined && cells.length > width && cells.slice(width).some(Boolean);
  }
}

/** What a row is that holds no data. An order may be called `Total` or `# 1`, so only one with gaps counts. */
function asideIn({ cells }: SheetRow, required: readonly number[]): string | undefined {
  const first = String(cells.find((cell) => !isBlank(cell)));
  const kind = first.startsWith('# ') ? 'a comment' : TOTAL.test(first) ? 'a total' : undefined;
  const hasGaps = (): boolean =>
    required.some((column) => isBlank(cells[column])) || cells[required.at(-1) ?? 0] === first;
  return kind && hasGaps() ? kind : undefined;
}

/** By column, where a second header row holds nothing but units such as `[min]` or `pcs`. */
function unitsIn(row: SheetRow | undefined): (number | undefined)[] | undefined {
  const texts = Array.from(row?.cells ?? [], (cell) => String(cell ?? ''));
  const units = texts.map((text) => unitSize(text.replace(/^[([]|[)\]]$/g, '')));
  const isUnit = (text: string, column: number): boolean =>
    units[column] !== undefined || /^([([].*[)\]]|pcs|%|-?)$/.test(text);
  return units.some(Boolean) && texts.every(isUnit) ? units : undefined;
}
