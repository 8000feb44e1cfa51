import { LIMITS } from '../../shop/input/limits.js';
import type { Form } from './form.js';
import { flexibleShop, readChoices, type Task } from './jobs.js';
import { type Numbers, readJobs, readSizes } from './numbers.js';

/** A job is its number of operations, then for each the number of machines and as many pairs of machine and time. */
export const fjsplib: Form = {
  name: 'FJSPLIB',
  extension: '.fjs',
  read(file, lines) {
    const { jobCount, machineCount } = readSizes(file, lines[0], 1);
    const jobs = readJobs(file, lines, jobCount, (numbers, job) => readJob(numbers, job, machineCount));
    return flexibleShop(file, jobs, machineCount);
  },
};

function readJob(numbers: Numbers, job: string, machineCount: number): Task[] {
  const stepCount = numbers.whole(`the number of operations of ${job}`, 1, LIMITS.runs);
  return Array.from({ length: stepCount }, (_, step) => ({
    choices: readChoices(numbers, `operation ${step + 1} of ${job}`, machineCount),
  }));
}
