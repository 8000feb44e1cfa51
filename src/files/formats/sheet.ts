/** Text as a person would see it, or a workbook's number. A workbook's dates and durations become text. */
export type Cell = string | number;

/** One CSV file, or one sheet of a workbook. */
export interface Sheet {
  readonly file: string;
  /** A workbook's name for it. */
  readonly name?: string;
  /** What parts the cells of a CSV file. */
  readonly delimiter?: string;
  /** The rows that are not empty. */
  readonly rows: readonly SheetRow[];
}

export interface SheetRow {
  /** The line of the file or the row of the sheet, from 1. */
  readonly number: number;
  /** Trimmed. An empty cell is `''` or missing. */
  readonly cells: readonly (Cell | undefined)[];
}

/** `orders.csv:7`, `shop.xlsx Orders!B7`, or without a column `shop.xlsx Orders!7`. */
export function placeIn({ file, name }: Sheet, row?: number, column?: number): string {
  if (name === undefined) return row === undefined ? file : `${file}:${row}`;
  return `${file} ${name}${row === undefined ? '' : `!${column === undefined ? '' : columnLetters(column)}${row}`}`;
}

function columnLetters(column: number): string {
  return (
    (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26))
  );
}

export const isBlank = (cell: Cell | undefined): cell is '' | undefined => cell === undefined || cell === '';

/** A cell to write. A Date's UTC fields are the local date and time to show. */
export type OutCell = string | number | Date | null;

export interface OutSheet {
  readonly name: string;
  /** Lines above the header. */
  readonly title?: readonly string[];
  readonly header: readonly string[];
  readonly rows: readonly (readonly OutCell[])[];
}
