import type { ValidateResult } from '../study/validate/validate.js';
import { hours, percent, plural } from './format.js';

/** A validation's conclusion, leading with the finish that can be promised. */
export function promiseSentences({
  makespan,
  planned,
  replications,
  deadline,
  onTime,
}: ValidateResult): string[] {
  const sentences = [
    `A finish by ${hours(makespan.p90)} h can be promised at 90%.`,
    `On paper it takes ${hours(planned)} h; over ${plural(replications, 'replication')} it takes ${hours(makespan.mean)} h on average.`,
  ];
  if (onTime) {
    const target = deadline === null ? 'every due date' : `the deadline of ${hours(deadline)} h`;
    sentences.push(
      `The chance of meeting ${target} is ${percent(onTime.probability)} (${onTime.ci95.map(percent).join(' to ')}).`,
    );
  }
  return sentences;
}
