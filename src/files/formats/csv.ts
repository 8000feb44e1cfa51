import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../shop/input/errors.js';
import type { OutCell, OutSheet, Sheet, SheetRow } from './sheet.js';

const DELIMITERS = ['\t', ';', ',', '|'];

export function readCsv(file: string, text: string): Sheet {
  // Excel takes a first line such as `sep=;` as a hint.
  const hint = /^"?sep=(.)"?[,;\t]*\n/i.exec(text);
  const delimiter = hint?.[1] ?? delimiterOf(text);
  const rows: SheetRow[] = [];
  let line = hint ? 2 : 1;
  for (const record of recordsOf(file, text.slice(hint?.[0].length), delimiter, line)) {
    const number = line++;
    for (let column = 0; column < record.length; column++) {
      const cell = record[column];
      if (cell.includes('\n')) line += cell.split('\n').length - 1;
      record[column] = unguard(cell.trim());
    }
    if (record.some((cell) => cell !== '')) rows.push({ number, cells: record });
  }
  return { file, delimiter, rows };
}

function recordsOf(file: string, text: string, delimiter: string, firstLine: number): string[][] {
  // Most long exports have no quotes, and splitting is several times faster than parsing.
  if (!text.includes('"')) return text.split('\n').map((line) => line.split(delimiter));
  const format = { delimiter, record_delimiter: '\n', relax_quotes: true, relax_column_count: true };
  // Some programs put a space between the comma and a quoted cell.
  const ltrim = delimiter !== '\t' && text.includes(`${delimiter} "`);
  try {
    // The parser's lists have room to grow, which their copies do not.
    return parse(text, { ...format, ltrim }).map((record) => record.slice());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const read =
      Number(error.records) > 0 ? parse(text, { ...format, ltrim, to: Number(error.records) }) : [];
    const line = read.reduce((lines, record) => lines + record.join().split('\n').length, firstLine);
    const message =
      'a quote opens in this row and does not close properly; write a quote within a cell as ""';
    throw new InputError({ place: `${file}:${line}`, message });
  }
}

/** The mark on the most lines, which a header has and decimal commas lack; on a tie, the most frequent. */
function delimiterOf(text: string): string {
  const lines = text
    .slice(0, 100_000)
    .replace(/"[^"]*"/g, '')
    .split('\n', 200);
  const scores = DELIMITERS.map((mark) => {
    const counts = lines.map((line) => line.split(mark).length - 1).filter((count) => count > 0);
    return counts.length * 1e6 + counts.reduce((sum, count) => sum + count, 0);
  });
  return Math.max(...scores) === 0 ? ',' : DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** A spreadsheet runs a cell that begins like this as a formula, unless an apostrophe comes first. */
const FORMULA = /^'*[=+\-@\t\r]/;

function unguard(cell: string): string {
  if (cell[0] === "'") return FORMULA.test(cell) ? cell.slice(1) : cell;
  // Exports write ="007" to keep the zeros.
  return cell[0] === '=' ? cell.replace(/^="([^"]*)"$/, '$1') : cell;
}

/** With a byte-order mark, without which Excel misreads UTF-8. */
export function csvBytes({ header, rows }: OutSheet): Uint8Array {
  return Buffer.from(`\ufeff${[header, ...rows].map((row) => `${row.map(csvCell).join(',')}\r\n`).join('')}`);
}

function csvCell(cell: OutCell): string {
  if (cell instanceof Date)
    return cell
      .toISOString()
      .replace('T', ' ')
      .replace(/(\.000)?Z$/, '');
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
