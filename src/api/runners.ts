import { availableParallelism } from 'node:os';
import { LIMITS } from '../shop/limits.js';
import { inlineRunner, type Runner } from '../study/runners/runner.js';
import { type DispatchOptions, type RunOptions, wholeNumber } from './options.js';

export const threadsOf = ({ threads = availableParallelism() }: { threads?: number }): number =>
  wholeNumber('threads', threads, 1, LIMITS.threads);

/** Lends `study` the runner that the options ask for, and closes it after. */
export async function withRunner<Result>(
  options: RunOptions & Pick<DispatchOptions, 'rule'>,
  study: (runner: Runner) => Promise<Result>,
): Promise<Result> {
  const runner = await openRunner(options);
  try {
    return await study(runner);
  } finally {
    await runner.close();
  }
}

async function openRunner(options: RunOptions & Pick<DispatchOptions, 'rule'>): Promise<Runner> {
  const threads = threadsOf(options);
  // A function cannot be sent to another thread.
  if (threads === 1 || typeof options.rule === 'function') return inlineRunner;
  const { threadRunner } = await import('../study/runners/thread-runner.js');
  return threadRunner(threads);
}
