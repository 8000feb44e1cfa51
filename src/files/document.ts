import { InputError, type Path, type Problem } from '../shop/input/errors.js';

/** A file's value, which remembers where each of its parts stood. */
export interface Document<Value = unknown> {
  readonly value: Value;
  /** Runs `read`, and adds the file and the line or cell to each InputError that it throws. */
  place<Result>(read: () => Result): Result;
  /** Takes all the problems at once, as finding a place may mean reading the text again. */
  locate(problems: readonly Problem[]): readonly Problem[];
}

export function documentOf<Value>(value: Value, locate: Document['locate']): Document<Value> {
  return {
    value,
    locate,
    place<Result>(read: () => Result): Result {
      try {
        return read();
      } catch (error) {
        throw error instanceof InputError ? new InputError(locate(error.problems)) : error;
      }
    },
  };
}

/** A value that came from no file. */
export const unplaced = <Value>(value: Value): Document<Value> => documentOf(value, (problems) => problems);

/** One part of a document, as a document. */
export function partOf(document: Document, key: string, value: unknown): Document {
  return documentOf(value, (problems) =>
    document.locate(problems.map((problem) => ({ ...problem, path: [key, ...(problem.path ?? [])] }))),
  );
}

/** Gives `file:line:column` for an offset in the text. */
export function placesIn(file: string, text: string): (offset: number) => string {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return `${file}:${low + 1}:${offset - starts[low] + 1}`;
  };
}

/** What is known of each path, and so of everything below it. */
export class ByPath<Value> {
  private readonly known = new Map<string, Value>();

  set(path: Path, value: Value): void {
    this.known.set(JSON.stringify(path), value);
  }

  get(path: Path): Value | undefined {
    return this.known.get(JSON.stringify(path));
  }

  nearest(path: Path = []): Value | undefined {
    return this.get(path) ?? (path.length > 0 ? this.nearest(path.slice(0, -1)) : undefined);
  }
}
