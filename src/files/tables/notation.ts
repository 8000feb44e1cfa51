import { placeIn, type Sheet, type SheetRow } from '../formats/sheet.js';
import { DATE_CODES, type DateCode, type DateOrder, dateOrderAmong } from './dates.js';
import { type DecimalMark, markShownBy, plainText, readNumber } from './numbers.js';
import type { Reading } from './reading.js';

/**
 * How one sheet writes numbers and dates. A cell that could be read two ways is settled by an option, or
 * by the other cells if they agree. Failing both it is an error, reported once.
 */
export class Notation {
  private mark?: DecimalMark;
  private marksShown?: DecimalMark[];
  private order?: DateOrder;
  private readonly codes = new Map<number, DateCode | undefined>();

  constructor(
    private readonly sheet: Sheet,
    private readonly body: readonly SheetRow[],
    private readonly nameColumns: readonly number[],
    private readonly reading: Reading,
  ) {
    this.mark = reading.options.decimal;
    this.order = reading.options.dateOrder;
  }

  decimalMark(text: string, place: string): DecimalMark {
    if (this.mark) return this.mark;
    this.marksShown ??= marksShownBy(this.texts());
    if (this.marksShown.length === 1) return this.marksShown[0];
    // Where commas part the cells, or a workbook holds the text, a point is a decimal point.
    if (text.includes('.') && (this.sheet.delimiter ?? ',') === ',') return 'point';
    const [whole, part] = text.split(/[.,]/);
    const message = `${text} may be ${whole}${part} or lie below ${Number(whole) + 1}; say which mark is decimal with --decimal point or --decimal comma`;
    this.reading.problems.push({ place, message });
    this.mark = 'point';
    return this.mark;
  }

  dateOrder(text: string, place: string): DateOrder {
    this.order ??= dateOrderAmong(text, this.texts(), (message) =>
      this.reading.problems.push({ place, message }),
    );
    return this.order;
  }

  /** How a column of instants writes dates as plain numbers; undefined if its numbers count from hour 0. */
  dateCode(column: number, heading: string): DateCode | undefined {
    if (this.codes.has(column)) return this.codes.get(column);
    let codes = DATE_CODES;
    for (const { cells } of this.body) {
      const cell = cells[column] ?? '';
      const value = typeof cell === 'number' ? cell : readNumber(cell, () => this.mark ?? 'point');
      if (value !== undefined) codes = codes.filter(({ least, most }) => value >= least && value <= most);
      if (codes.length === 0) break;
    }
    const [code] = codes;
    if (code) {
      const advice = 'if they are hours, put (h) in the header';
      this.reading.note(
        `${placeIn(this.sheet)}: read the numbers under "${heading}" as ${code.name}; ${advice}`,
      );
    }
    this.codes.set(column, code);
    return code;
  }

  private *texts(): Generator<string> {
    for (const { cells } of this.body) {
      for (const [column, cell] of cells.entries()) {
        if (typeof cell === 'string' && cell.length < 100 && !this.nameColumns.includes(column))
          yield plainText(cell);
      }
    }
  }
}

function marksShownBy(texts: Iterable<string>): DecimalMark[] {
  const marks = new Set<DecimalMark>();
  for (const text of texts) {
    const mark = markShownBy(text.replace(/ ?\p{L}+$/u, ''));
    if (mark) marks.add(mark);
  }
  return [...marks];
}
