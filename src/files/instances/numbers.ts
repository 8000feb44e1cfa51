import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';

export interface Word {
  readonly text: string;
  readonly line: number;
}

export type Line = readonly Word[];

/** The lines that hold anything but a comment. */
export const linesOf = (text: string): Line[] =>
  text
    .split('\n')
    .map((content, index) =>
      (content.replace(/#.*/, '').match(/\S+/g) ?? []).map((word) => ({ text: word, line: index + 1 })),
    )
    .filter((words) => words.length > 0);

/** The numbers of jobs and machines, which at most `spare` more may follow. */
export function readSizes(
  file: string,
  header: Line,
  spare: number,
): { jobCount: number; machineCount: number } {
  const sizes = new Numbers(file, header, 'line');
  const jobCount = sizes.whole('the number of jobs', 1, LIMITS.runs);
  const machineCount = sizes.whole('the number of machines', 1, LIMITS.machines);
  if (header.length > 2 + spare)
    sizes.refuse(`expected the numbers of jobs and machines, and at most ${spare} more`);
  return { jobCount, machineCount };
}

/** Reads a record for each job from the lines that follow `heading`, and leaves no number over. */
export function readJobs<Job>(
  file: string,
  [heading, ...lines]: readonly Line[],
  jobCount: number,
  read: (numbers: Numbers, job: string) => Job,
): Job[] {
  const next = recordReader(file, heading, lines, jobCount);
  return Array.from({ length: jobCount }, (_, job) =>
    next(`job ${job + 1} of ${jobCount}`, (numbers) => read(numbers, `job ${job + 1}`)),
  );
}

type RecordReader = <Value>(name: string, read: (numbers: Numbers) => Value) => Value;

/** Reads one of `count` records with each call, and refuses any number that is left over. */
export function recordReader(
  file: string,
  heading: Line,
  lines: readonly Line[],
  count: number,
): RecordReader {
  // Most files give each record one line, and then a short line is blamed rather than the one after it.
  const all = lines.length === count ? undefined : new Numbers(file, lines.flat(), 'file', heading[0].line);
  let index = 0;
  return (name, read) => {
    const numbers = all ?? new Numbers(file, lines[index], 'line');
    const value = read(numbers);
    if (++index === count || !all) numbers.end(name);
    return value;
  };
}

export class Numbers {
  private next = 0;

  constructor(
    private readonly file: string,
    private readonly words: readonly Word[],
    private readonly extent: 'line' | 'file',
    public line = 1,
  ) {}

  decimal(what: string): number {
    const word = this.words[this.next++] ?? this.refuse(`the ${this.extent} ends early; expected ${what}`);
    this.line = word.line;
    if (/^\d+(\.\d*)?$/.test(word.text)) return Number(word.text);
    this.refuse(`expected ${what} (found ${JSON.stringify(word.text.slice(0, 60))})`);
  }

  whole(what: string, least: number, most: number): number {
    const value = this.decimal(what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    this.refuse(`expected ${what}, from ${least} to the limit of ${most} (found ${value})`);
  }

  end(after: string): void {
    if (this.next >= this.words.length) return;
    this.line = this.words[this.next].line;
    this.refuse(`the ${this.extent} goes on after ${after}; check the counts before this`);
  }

  refuse(message: string): never {
    throw new InputError({ place: `${this.file}:${this.line}`, message });
  }
}
