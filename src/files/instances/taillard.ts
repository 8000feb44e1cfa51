import { InputError } from '../../shop/input/errors.js';
import type { Form } from './form.js';
import { classicShop } from './jobs.js';
import { type Line, readJobs, readSizes } from './numbers.js';

export const isBlockTitle = (line: Line): boolean =>
  line.length === 1 && /^(times|machines):?$/i.test(line[0].text);

/** A block of each job's times, then one of its machines. Two seeds and two bounds may follow the sizes. */
export const taillard: Form = {
  name: "Taillard's job shop",
  extension: '.tai',
  read(file, lines) {
    const { jobCount, machineCount } = readSizes(file, lines[0], 4);
    const [timeBlock, machineBlock] = blocksOf(file, lines, jobCount);
    const operations = Array.from({ length: machineCount }, (_, step) => `operation ${step + 1}`);
    const times = readJobs(file, timeBlock, jobCount, (numbers, job) =>
      operations.map((operation) => numbers.decimal(`a time for ${operation} of ${job}`)),
    );
    const routes = readJobs(file, machineBlock, jobCount, (numbers, job) =>
      operations.map((operation) => ({
        machine: numbers.whole(`a machine for ${operation} of ${job}`, 0, machineCount),
        line: numbers.line,
      })),
    );
    const jobs = routes.map((route, job) =>
      route.map((visit, step) => ({ ...visit, time: times[job][step] })),
    );
    return classicShop(file, jobs, machineCount);
  },
  resembles: (lines) => lines.some(isBlockTitle),
};

/** The times and the machines, each with the line before it. Copies without titles give each job a line in both. */
function blocksOf(file: string, lines: readonly Line[], jobCount: number): (readonly Line[])[] {
  const titles = lines.filter(isBlockTitle);
  if (titles.length === 0 && lines.length === 1 + 2 * jobCount)
    return [lines.slice(0, 1 + jobCount), lines.slice(jobCount)];
  if (titles[0] === lines[1] && /^times:? machines:?$/i.test(titles.map(([{ text }]) => text).join(' '))) {
    const split = lines.indexOf(titles[1]);
    return [lines.slice(1, split), lines.slice(split)];
  }
  const message = 'expected a block "Times" and then a block "Machines" after this line';
  throw new InputError({ place: `${file}:${lines[0][0].line}`, message });
}
