import { createRequire } from 'node:module';
import { Piscina } from 'piscina';
import { outputOf, type Reply, type Request, type Runner, type Task } from './runner.js';

/**
 * Piscina first tries to `require` the thread's module. A Node.js that can do so aborts the whole process if the thread
 * is stopped meanwhile, as when a twin closes just after it began a forecast. With this flag the module is imported.
 */
const NO_REQUIRE_OF_MODULES = '--no-experimental-require-module';

/** Runs tasks on a pool of worker threads, never on the calling one. */
export function threadRunner(threads: number): Runner {
  const pool = new Piscina<Request, Reply>({
    filename: createRequire(import.meta.url).resolve('#thread'),
    minThreads: threads,
    maxThreads: threads,
    // A worker inherits flags such as --input-type, which it would refuse.
    execArgv: process.features.require_module ? [NO_REQUIRE_OF_MODULES] : [],
  });
  return {
    width: threads,
    run: async <Input, Output>(task: Task<Input, Output>, input: Input) =>
      outputOf<Output>(await pool.run({ task: task.name, input })),
    close: () => pool.destroy(),
  };
}
