/** Keys and indexes from a document's root down to one value. */
export type Path = readonly (string | number)[];

/** One fault in the user's input. */
export interface Problem {
  /** What is wrong, and what would be right. */
  readonly message: string;
  /** Where in the document. */
  readonly path?: Path;
  /** Where in the file: `shop.yaml:12:5`, or `shop.xlsx Orders!B7`. */
  readonly place?: string;
}

const PROBLEMS_SHOWN = 50;

/** Bad input or usage, as opposed to a fault of the program. Commands exit with status 2 on it. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[]) {
    const list = typeof problems === 'string' ? [{ message: problems }] : [problems].flat();
    const lines = list.slice(0, PROBLEMS_SHOWN).map(describeProblem);
    if (list.length > PROBLEMS_SHOWN) lines.push(`… and ${list.length - PROBLEMS_SHOWN} more`);
    super(lines.join('\n'));
    this.problems = list;
  }
}

/** Gathers a document's faults, so that the user gets all of them at once. */
export class Problems {
  private readonly found: Problem[] = [];

  add(path: Path, message: string): void {
    this.found.push({ path, message });
  }

  throwIfAny(): void {
    if (this.found.length > 0) throw new InputError(this.found);
  }
}

export function describeProblem({ place, path, message }: Problem): string {
  return [place, path && describePath(path), message].filter(Boolean).join(': ');
}

function describePath(path: Path): string {
  return path.map((key, depth) => (typeof key === 'number' ? `[${key}]` : depth ? `.${key}` : key)).join('');
}
