import type { Form } from './form.js';
import { classicShop } from './jobs.js';
import { readJobs, readSizes } from './numbers.js';

/** A job is a pair of machine and time for each machine, in the order of its route. */
export const orLibrary: Form = {
  name: 'an OR-Library job shop',
  extension: '.jsp',
  read(file, lines) {
    const { jobCount, machineCount } = readSizes(file, lines[0], 0);
    const jobs = readJobs(file, lines, jobCount, (numbers, job) =>
      Array.from({ length: machineCount }, (_, step) => ({
        machine: numbers.whole(`a machine for operation ${step + 1} of ${job}`, 0, machineCount),
        time: numbers.decimal(`a time for operation ${step + 1} of ${job}`),
        line: numbers.line,
      })),
    );
    return classicShop(file, jobs, machineCount);
  },
  resembles([sizes, ...jobs]) {
    if (sizes.length !== 2) return false;
    const whole = jobs.filter((line) => line.length === 2 * Number(sizes[1].text));
    return whole.length > 0 && 2 * whole.length >= jobs.length;
  },
};
