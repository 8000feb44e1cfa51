import { parse } from 'node:path';
import type { Scenario } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { ByPath, type Document, documentOf } from '../document.js';

interface Word {
  readonly text: string;
  readonly line: number;
}

interface Choice {
  readonly machine: number;
  readonly time: number;
  readonly line: number;
}

/** A flexible job shop instance: job `j1` has the steps `o1`, `o2`…, on the machines `m1`, `m2`… */
export function readFjsplib(file: string, text: string): Document<Scenario> {
  const [header = [], ...lines] = text
    .split('\n')
    .map((content, index) =>
      (content.replace(/#.*/, '').match(/\S+/g) ?? []).map((word) => ({ text: word, line: index + 1 })),
    )
    .filter((words) => words.length > 0);
  const sizes = new Numbers(file, header, 'line');
  const jobCount = sizes.whole('the number of jobs', 1, LIMITS.runs);
  const machineCount = sizes.whole('the number of machines', 1, LIMITS.machines);
  if (header.length > 3) sizes.refuse('expected the numbers of jobs and machines, and at most one more');

  // Most files give each job one line, and then a short line is blamed rather than the one after it.
  const linePerJob = lines.length === jobCount;
  let numbers = new Numbers(file, lines.flat(), 'file', sizes.line);
  const jobs: Choice[][][] = [];
  for (let job = 0; job < jobCount; job++) {
    if (linePerJob) numbers = new Numbers(file, lines[job], 'line');
    jobs.push(readJob(numbers, `job ${job + 1}`, machineCount));
    if (linePerJob || job === jobCount - 1) numbers.end(`job ${job + 1} of ${jobCount}`);
  }

  const lineOf = new ByPath<number>();
  for (const [job, steps] of jobs.entries()) lineOf.set(['products', `j${job + 1}`], steps[0][0].line);
  return documentOf(scenarioOf(file, jobs, machineCount), (problems) =>
    problems.map((problem) => ({ ...problem, place: `${file}:${lineOf.nearest(problem.path) ?? 1}` })),
  );
}

function readJob(numbers: Numbers, job: string, machineCount: number): Choice[][] {
  const stepCount = numbers.whole(`the number of operations of ${job}`, 1, LIMITS.runs);
  return Array.from({ length: stepCount }, (_, step) => {
    const operation = `operation ${step + 1} of ${job}`;
    const length = numbers.whole(`the number of machines for ${operation}`, 1, LIMITS.machines);
    return Array.from({ length }, () => ({
      machine: numbers.whole(`a machine for ${operation}`, 0, machineCount),
      time: numbers.decimal(`a time for ${operation}`),
      line: numbers.line,
    }));
  });
}

function scenarioOf(file: string, jobs: Choice[][][], machineCount: number): Scenario {
  const choices = jobs.flat(2);
  const zero = choices.find(({ machine }) => machine === 0);
  const last = choices.find(({ machine }) => machine === machineCount);
  if (zero && last) {
    const message = `machine 0 here and machine ${machineCount} on line ${last.line} make more than ${machineCount} machines`;
    throw new InputError({ place: `${file}:${zero.line}`, message });
  }
  const machines = Array.from({ length: machineCount }, (_, index) => `m${index + 1}`);
  const timesOf = (step: Choice[]): Record<string, number> => {
    const times: Record<string, number> = {};
    for (const { machine, time } of step) {
      const name = machines[zero ? machine : machine - 1];
      // Some published instances list a machine twice for one operation.
      times[name] = Math.min(time, times[name] ?? time);
    }
    return times;
  };
  const routes = jobs.map((steps) =>
    steps.map((step, index) => ({ step: `o${index + 1}`, time: timesOf(step) })),
  );
  return {
    version: 1,
    name: parse(file).name.slice(0, LIMITS.nameLength) || 'Shop',
    machines,
    products: Object.fromEntries(routes.map((route, job) => [`j${job + 1}`, route])),
    orders: routes.map((_, job) => ({ id: `j${job + 1}`, product: `j${job + 1}` })),
  };
}

class Numbers {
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
