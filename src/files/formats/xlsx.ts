import { posix } from 'node:path';
import { InputError } from '../../shop/input/errors.js';
import { FILE_LIMITS } from '../limits.js';
import { type Cell, isBlank, type Sheet, type SheetRow } from './sheet.js';
import { DAY, EXCEL_EPOCH, numberStyles } from './xlsx-numbers.js';
import { type Parts, unpack, walkXml } from './xlsx-parts.js';

/** What a formula shows whose result the workbook does not hold, as when a program wrote it. */
const NOT_CALCULATED = '#NOT-CALCULATED!';

/**
 * Reads the parts directly, as ready-made readers hide what matters here: they give `#REF!` as an empty
 * cell, which would mean "not eligible", `007` as 7, and a merged cell's value only once.
 */
export async function readXlsx(file: string, bytes: Uint8Array): Promise<Sheet[]> {
  try {
    return sheetsIn(file, await unpack(file, bytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = `this is not a whole .xlsx workbook (${(error as Error).message}); save it again as .xlsx or CSV`;
    throw new InputError({ place: file, message });
  }
}

interface Book {
  readonly strings: readonly string[];
  readonly styles: readonly ((value: number) => Cell)[];
  /** Counts cells against the limit. */
  take(cells: number): void;
}

function sheetsIn(file: string, parts: Parts): Sheet[] {
  if (!parts.has('xl/workbook.xml')) throw new Error('it holds no workbook');
  const [byId, byKind] = [new Map<string, string | undefined>(), new Map<string, string | undefined>()];
  walkXml(parts.get('xl/_rels/workbook.xml.rels'), {
    open(_, attribute) {
      const xml = parts.get(
        posix
          .resolve('/xl', attribute('Target') ?? '')
          .slice(1)
          .toLowerCase(),
      );
      byId.set(attribute('Id') ?? '', xml);
      byKind.set(posix.basename(attribute('Type') ?? ''), xml);
    },
  });

  const listed: { name: string; xml: string }[] = [];
  let epoch = EXCEL_EPOCH;
  walkXml(parts.get('xl/workbook.xml'), {
    open(tag, attribute) {
      if (tag === 'workbookPr' && /1|true/.test(attribute('date1904') ?? '')) epoch += 1462 * DAY;
      if (tag !== 'sheet') return;
      const [name = '', xml] = [attribute('name'), byId.get(attribute('r:id') ?? '')];
      if (xml === undefined) throw new Error(`the sheet ${name} is missing`);
      listed.push({ name, xml });
    },
  });

  let cellCount = 0;
  const book: Book = {
    strings: sharedStrings(byKind.get('sharedStrings') ?? parts.get('xl/sharedstrings.xml')),
    styles: numberStyles(byKind.get('styles') ?? parts.get('xl/styles.xml'), epoch),
    take(cells) {
      cellCount += cells;
      if (cellCount <= FILE_LIMITS.sheetCells) return;
      throw new InputError({ place: file, message: `past the limit of ${FILE_LIMITS.sheetCells} cells` });
    },
  };
  return listed.map(({ name, xml }) => ({ file, name, rows: rowsIn(xml, book) }));
}

/** Gathers a string's pieces, less the reading aids of Japanese text. */
class RichText {
  private pieces: string[] = [];

  close(tag: string, text: string): void {
    if (tag === 't') this.pieces.push(text);
    if (tag === 'rPh') this.pieces.pop();
  }

  take(): string {
    const text = this.pieces.join('');
    this.pieces = [];
    return text.replace(/_x([\dA-F]{4})_/g, (_, hex) => String.fromCharCode(Number(`0x${hex}`))).trim();
  }
}

function sharedStrings(xml: string | undefined): string[] {
  const strings: string[] = [];
  const rich = new RichText();
  walkXml(xml, { close: (tag, text) => (tag === 'si' ? strings.push(rich.take()) : rich.close(tag, text)) });
  return strings;
}

function rowsIn(xml: string, book: Book): SheetRow[] {
  const rows = new Map<number, Cell[]>();
  const put = (number: number, column: number, value: Cell): void => {
    const cells = rows.get(number) ?? [];
    book.take(Math.max(1, column + 1 - cells.length));
    cells[column] = value;
    rows.set(number, cells);
  };
  const rich = new RichText();
  let [row, column] = [0, -1];
  let cell: RawCell = {};
  walkXml(xml, {
    open(tag, attribute) {
      if (tag === 'row') [row, column] = [Number(attribute('r')) || row + 1, -1];
      if (tag === 'c') {
        [row, column] = addressOf(attribute('r')) ?? [row, column + 1];
        cell = { type: attribute('t'), style: attribute('s') };
      }
      if (tag === 'mergeCell') spread(attribute('ref') ?? '', rows, put);
    },
    close(tag, text) {
      if (tag === 'v') cell.value = text;
      else if (tag === 'is') cell = { type: 'str', value: rich.take() };
      else if (tag === 'f') cell.isFormula = true;
      else if (tag !== 'c') rich.close(tag, text);
      else {
        const value = valueIn(cell, book);
        if (value !== '') put(row, column, value);
      }
    },
  });
  return Array.from(rows, ([number, cells]) => ({ number, cells })).sort((a, b) => a.number - b.number);
}

interface RawCell {
  type?: string;
  style?: string;
  value?: string;
  isFormula?: boolean;
}

function valueIn({ type = 'n', style = '0', value, isFormula }: RawCell, book: Book): Cell {
  if (!value) return isFormula && (value === undefined || type !== 'str') ? NOT_CALCULATED : '';
  if (type === 's') return book.strings[Number(value)] ?? '#REF!';
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n' || !Number.isFinite(Number(value)))
    return type === 'd' ? value.replace(/Z$/, '') : value.trim();
  return book.styles[Number(style)]?.(Number(value)) ?? Number(value);
}

function addressOf(reference: string | undefined): [row: number, column: number] | undefined {
  const match = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference ?? '');
  if (!match) return undefined;
  let column = 0;
  for (const letter of match[1]) column = column * 26 + letter.charCodeAt(0) - 64;
  return [Number(match[2]), column - 1];
}

/** A merged cell's value holds for all the cells that it covers. */
function spread(
  range: string,
  rows: Map<number, Cell[]>,
  put: (row: number, column: number, value: Cell) => void,
): void {
  const [first, last] = range.split(':').map(addressOf);
  const value = first && rows.get(first[0])?.[first[1]];
  if (!first || !last || isBlank(value)) return;
  for (let row = first[0]; row <= last[0] && rows.has(row); row++) {
    for (let column = first[1]; column <= last[1]; column++) put(row, column, value);
  }
}
