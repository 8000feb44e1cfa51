import type { Path, Problem } from '../../shop/input/errors.js';
import { ByPath, type Document, documentOf } from '../document.js';
import type { Row } from './row.js';

/** These may come from options instead of a file. */
const SETTINGS: Path = ['name', 'start', 'timeZone'];

/** Remembers the cell behind each part of a value that is built from sheets. */
export class Origins {
  private readonly cells = new ByPath<(message: string, key: unknown) => Problem>();

  /** A fault in the value at `path`, or below it, lies in this cell. */
  cell<Field extends string>(path: Path, row: Row<Field>, at: Field | number | undefined): void {
    this.cells.set(path, (message) => row.problem(at, message));
  }

  /** The value at `path` came from this row, and each of its keys from the field of that name. */
  row<Field extends string>(path: Path, row: Row<Field>): void {
    this.cells.set(path, (message, key) =>
      row.problem(typeof key === 'string' ? (key as Field) : undefined, message),
    );
  }

  /** A problem that lies in no cell is laid at `file`. */
  document<Value>(value: Value, file: string): Document<Value> {
    return documentOf(value, (problems) =>
      problems.map(({ path = [], message }) => {
        for (let length = path.length; length > 0; length--) {
          const blame = this.cells.get(path.slice(0, length));
          if (blame) return blame(message, path[length]);
        }
        return path.length === 1 && SETTINGS.includes(path[0]) ? { path, message } : { place: file, message };
      }),
    );
  }
}
