import { InputError, type Path, type Problem } from '../../shop/input/errors.js';
import { ByPath, type Document, documentOf, placesIn } from '../document.js';
import { FILE_LIMITS } from '../limits.js';

export function readJson(file: string, text: string): Document {
  return readValues(file, text, (scanner) => {
    const value = scanner.value([]);
    scanner.end();
    return value;
  });
}

/** A list, from one JSON array, or from values that follow each other as in JSON Lines. */
export function readJsonList(file: string, text: string): Document {
  if (/^\s*\[/.test(text)) return readJson(file, text);
  return readValues(file, text, (scanner) => {
    const values: unknown[] = [];
    while (!scanner.isAtEnd()) values.push(scanner.value([values.length]));
    return values;
  });
}

function readValues(file: string, text: string, read: (scanner: Scanner) => unknown): Document {
  const placeOf = placesIn(file, text);
  // Places are needed only for errors, so the text is then read again.
  const locate = (problems: readonly Problem[]): Problem[] => {
    const [wanted, places] = [new ByPath<true>(), new ByPath<number>()];
    for (const { path = [] } of problems) {
      for (let length = 0; length <= path.length; length++) wanted.set(path.slice(0, length), true);
    }
    read(new Scanner(text, placeOf, (path, offset) => wanted.get(path) && places.set(path, offset)));
    return problems.map((problem) => ({
      ...problem,
      place: problem.path ? placeOf(places.nearest(problem.path) ?? 0) : file,
    }));
  };
  return documentOf(read(new Scanner(text, placeOf)), locate);
}

const SPACE = /\s*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null/y;
const QUOTE_OR_ESCAPE = /["\\\n]/g;

/** `JSON.parse` does not say where a value stands, nor always where it stops, and it hides a repeated key. */
class Scanner {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly placeOf: (offset: number) => string,
    private readonly onValue?: (path: Path, offset: number) => void,
  ) {}

  value(path: (string | number)[]): unknown {
    if (path.length > FILE_LIMITS.nesting)
      this.refuse(`past the limit of ${FILE_LIMITS.nesting} levels of nesting`);
    const next = this.peek();
    this.onValue?.(path, this.at);
    if (next === '"') return this.string();
    if (this.take('{')) return this.object(path);
    if (this.take('[')) return this.array(path);
    LITERAL.lastIndex = this.at;
    const [literal] = LITERAL.exec(this.text) ?? this.expected('a value');
    this.at += literal.length;
    return JSON.parse(literal);
  }

  isAtEnd(): boolean {
    return this.peek() === undefined;
  }

  end(): void {
    if (!this.isAtEnd()) this.expected('the end of the file');
  }

  private object(path: (string | number)[]): unknown {
    const entries = new Map<string, unknown>();
    this.items('}', () => {
      if (this.peek() !== '"') this.expected('a key in double quotes');
      const key = this.string();
      if (entries.has(key)) this.refuse(`the key ${JSON.stringify(key)} is given twice`);
      if (!this.take(':')) this.expected('":"');
      entries.set(key, this.value([...path, key]));
    });
    return Object.fromEntries(entries);
  }

  private array(path: (string | number)[]): unknown[] {
    const values: unknown[] = [];
    this.items(']', () => values.push(this.value([...path, values.length])));
    return values;
  }

  private items(closer: string, readItem: () => void): void {
    if (this.take(closer)) return;
    do readItem();
    while (this.take(','));
    if (!this.take(closer)) this.expected(`"," or "${closer}"`);
  }

  private string(): string {
    let stop: RegExpExecArray | null;
    QUOTE_OR_ESCAPE.lastIndex = this.at + 1;
    for (stop = QUOTE_OR_ESCAPE.exec(this.text); stop?.[0] === '\\'; stop = QUOTE_OR_ESCAPE.exec(this.text)) {
      QUOTE_OR_ESCAPE.lastIndex++;
    }
    if (stop?.[0] !== '"') this.refuse('not valid JSON: this text has no closing quote');
    try {
      const text: string = JSON.parse(this.text.slice(this.at, stop.index + 1));
      this.at = stop.index + 1;
      return text.normalize();
    } catch {
      this.refuse('not valid JSON: in text, write a backslash as \\\\ and a tab as \\t');
    }
  }

  private peek(): string | undefined {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
    return this.text[this.at];
  }

  private take(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.at++;
    return true;
  }

  private expected(what: string): never {
    const [found] = this.text.slice(this.at, this.at + 20).split('\n');
    this.refuse(`not valid JSON: expected ${what}, but ${found ? `found ${found}` : 'the file ends'}`);
  }

  private refuse(message: string): never {
    throw new InputError({ place: this.placeOf(this.at), message });
  }
}
