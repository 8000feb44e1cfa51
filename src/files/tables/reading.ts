import { plural } from '../../report/format.js';
import { InputError, type Problem } from '../../shop/input/errors.js';
import { listOf } from '../../shop/input/suggest.js';
import { groupBy } from '../../study/group-by.js';
import type { Document } from '../document.js';
import { placeIn, type Sheet } from '../formats/sheet.js';
import type { ReadOptions } from '../options.js';
import type { Content } from '../source.js';
import { findHeader, isTitled, type Layout } from './header.js';

/** A row that was left out. */
export interface SkippedRow {
  /** The line of the file, or the row of the sheet. */
  row: number;
  reason: string;
  /** With the file and the sheet, as `shop.xlsx Orders!7`. */
  place: string;
}

/** Gathers what the user should hear about some files: faults, rows left out, and assumptions. */
export class Reading {
  readonly problems: Problem[] = [];
  readonly skipped: SkippedRow[] = [];
  readonly notes: string[] = [];

  constructor(readonly options: ReadOptions) {}

  note(note: string): void {
    this.notes.push(note);
    this.options.onNote?.(note);
  }

  /** Names that differ only in case, spacing or a final period stay apart, but are likely slips. */
  noteLookalikes(names: Iterable<string>): void {
    const alike = groupBy(new Set(names), (name) =>
      name
        .normalize('NFKC')
        .toLowerCase()
        .replace(/\s|\.$/g, ''),
    );
    for (const spellings of alike.values()) {
      if (spellings.length > 1)
        this.note(`taken as different names: ${listOf(spellings.map((name) => JSON.stringify(name)))}`);
    }
  }

  throwIfAny(): void {
    if (this.problems.length > 0) throw new InputError(this.problems);
  }

  /**
   * Notes the rows left out, or throws the faults in cells. So that all are reported together, `check` then
   * looks at what was built from the other cells.
   */
  conclude<Value>({ value, place }: Document<Value>, check: (value: Value) => unknown): void {
    if (this.problems.length === 0) {
      const rows = this.skipped.map(({ place, reason }) => `${place} (${reason})`);
      if (rows.length > 0) this.note(`left out ${plural(rows.length, 'row')}: ${listOf(rows)}`);
      return;
    }
    try {
      place(() => check(value));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A fault of the whole, such as a missing run, may only follow from a bad cell.
      for (const problem of error.problems)
        if (/[:!][A-Z]*\d+$/.test(problem.place ?? '')) this.problems.push(problem);
    }
    const { compare } = new Intl.Collator('en', { numeric: true });
    const rowOf = ({ place = '' }: Problem): string => place.replace(/![A-Z]+(?=\d+$)/, '!');
    throw new InputError(this.problems.toSorted((a, b) => compare(rowOf(a), rowOf(b))));
  }

  fits(sheet: Sheet, layout: Layout): boolean {
    return findHeader(sheet, layout, this.options.columns)?.missing.length === 0;
  }

  /** The sheets named for this kind of table, or else all that have its columns. */
  choose(sheets: readonly Sheet[], layout: Layout): Sheet[] {
    const fitting = sheets.filter((sheet) => this.fits(sheet, layout));
    const titled = fitting.filter((sheet) => isTitled(sheet, layout));
    if (fitting.length > 0) return titled.length > 0 ? titled : fitting;
    throw new InputError(this.misfit(sheets.find((sheet) => isTitled(sheet, layout)) ?? sheets[0], layout));
  }

  /** Why a sheet is not this kind of table. */
  misfit(sheet: Sheet, layout: Layout): Problem {
    const header = findHeader(sheet, layout, this.options.columns);
    const { number, cells } = sheet.rows[header?.index ?? 0];
    const missing = header?.missing ?? layout.required;
    const found = cells.filter(Boolean).map((cell) => JSON.stringify(String(cell).slice(0, 40)));
    return {
      place: placeIn(sheet, number),
      message:
        `no column for ${missing.join(', ')} of the ${layout.kind} among ${listOf(found)}; ` +
        `rename the header, or name it as in --columns "${missing[0]}=Your header"`,
    };
  }
}

/** The sheets that hold anything. There is at least one. */
export async function sheetsOf(content: Content): Promise<Sheet[]> {
  const sheets =
    content.format === 'xlsx'
      ? await (await import('../formats/xlsx.js')).readXlsx(content.file, content.bytes)
      : [(await import('../formats/csv.js')).readCsv(content.file, content.text)];
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  if (filled.length === 0) throw new InputError({ place: content.file, message: 'the file is empty' });
  return filled;
}
