import writeXlsxFile, { type Cell } from 'write-excel-file/node';
import type { OutCell, OutSheet } from './sheet.js';

const LONGEST_SHEET_NAME = 31;

export function xlsxBytes(sheets: readonly OutSheet[]): Promise<Uint8Array> {
  const taken = new Set(['history']); // Excel keeps this name for itself.
  return writeXlsxFile(
    sheets.map(({ name, title = [], header, rows }) => ({
      sheet: sheetName(name, taken),
      stickyRowsCount: title.length + 1,
      columns: header.map((heading, column) => ({
        width: 3 + Math.max(heading.length, ...rows.slice(0, 200).map((row) => widthOf(row[column]))),
      })),
      data: [
        ...title.map((line) => [{ value: escaped(line), fontStyle: 'italic' as const }]),
        header.map((value) => ({ value, fontWeight: 'bold' as const, backgroundColor: '#dde6f0' })),
        ...rows.map((row) => row.map(xlsxCell)),
      ],
    })),
  ).toBuffer();
}

const widthOf = (cell: OutCell): number =>
  cell instanceof Date ? 16 : Math.min(60, String(cell ?? '').length);

/** The format `@` keeps `007` and `=1+1` text even after someone edits the cell. */
function xlsxCell(value: OutCell): Cell {
  if (value instanceof Date) return { value, type: Date, format: 'yyyy-mm-dd hh:mm' };
  return typeof value === 'string' ? { value: escaped(value), type: String, format: '@' } : value;
}

/** A workbook's own escape for what XML cannot hold, and for text that looks like that escape. */
function escaped(text: string): string {
  const hex = (mark: string): string => mark.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  // The library looks each text up in a plain object, where `__proto__` and `constructor` are taken.
  if (text in {}) return `_x${hex(text)}_${text.slice(1)}`;
  return text.replace(/_(?=x[\dA-Fa-f]{4}_)|(?![\n\t])[\p{Cc}\ufffd-\uffff]/gu, (mark) => `_x${hex(mark)}_`);
}

function sheetName(wish: string, taken: Set<string>): string {
  const plain = wish.replace(/[[\]/\\:*?'\p{C}]/gu, '_');
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? '' : ` (${copy})`;
    const name = plain.slice(0, LONGEST_SHEET_NAME - suffix.length) + suffix;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}
