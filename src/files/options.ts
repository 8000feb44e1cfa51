import { InputError } from '../shop/input/errors.js';
import { parseDuration } from '../shop/time.js';

/** Settles what a file leaves open. */
export interface ReadOptions {
  /** How to read `03/04/2027`. */
  dateOrder?: 'dmy' | 'mdy';
  /** How to read `1,234` and `1.234`. */
  decimal?: 'point' | 'comma';
  /** Of text that is not Unicode, such as `windows-1252` or `gb18030`. */
  encoding?: string;
  /** Of the plain numbers in a sheet whose header names no unit, such as `min`. Default: hours. */
  unit?: string;
  /** What the quantity in a sheet of orders counts: `pieces`, which are made in lots, or `jobs`. */
  quantityCounts?: 'pieces' | 'jobs';
  /** The header of each column that goes by an unusual name, as `{ job: 'Work order' }`. */
  columns?: Readonly<Record<string, string>>;
  /** Hears of each row, column or sheet that was left out, and of each assumption made. */
  onNote?: (note: string) => void;
}

export function checkReadOptions({ dateOrder, decimal, unit, quantityCounts }: ReadOptions): void {
  const refuse = (option: string, expected: string, found: string): never => {
    throw new InputError(`${option}: expected ${expected} (found ${JSON.stringify(found)})`);
  };
  if (dateOrder !== undefined && !['dmy', 'mdy'].includes(dateOrder))
    refuse('date order', 'dmy or mdy', dateOrder);
  if (decimal !== undefined && !['point', 'comma'].includes(decimal))
    refuse('decimal', 'point or comma', decimal);
  if (quantityCounts !== undefined && !['pieces', 'jobs'].includes(quantityCounts))
    refuse('quantity counts', 'pieces or jobs', quantityCounts);
  if (unit !== undefined && !parseDuration(`1 ${unit}`)) refuse('unit', 's, min, h or d', unit);
}
