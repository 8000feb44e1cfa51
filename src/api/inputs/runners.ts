import { availableParallelism } from 'node:os';
import { packageVersion } from '../../files/package.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { type Server, serverAt } from '../../study/runners/redis/server.js';
import { inlineRunner, type Runner } from '../../study/runners/runner.js';
import { type DispatchOptions, type RunOptions, wholeNumber } from './options.js';

export const threadsOf = ({ threads = availableParallelism() }: { threads?: number }): number =>
  wholeNumber('threads', threads, 1, LIMITS.threads);

/** The password may come from the environment, as anyone on a machine can read its command lines. */
export const redisServerOf = (url: string): Server => serverAt(url, process.env.PILETWIN_REDIS_PASSWORD);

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
  const isTiedHere = typeof options.rule === 'function';
  if (options.redis !== undefined) {
    if (isTiedHere) throw new InputError('a rule of your own cannot be sent to workers; leave out redis');
    const { redisRunner } = await import('../../study/runners/redis/redis-runner.js');
    return redisRunner(redisServerOf(options.redis), packageVersion(), options.signal);
  }
  if (threads === 1 || isTiedHere) return inlineRunner;
  const { threadRunner } = await import('../../study/runners/thread-runner.js');
  return threadRunner(threads);
}
