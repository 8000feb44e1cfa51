import { InputError, type Problem } from '../../shop/input/errors.js';

/** A pure function from plain data to plain data, which any thread or machine can run by its name. */
export interface Task<Input, Output> {
  readonly name: string;
  run(input: Input): Output;
}

/** Runs tasks somewhere: on this thread, on worker threads, or on other machines. */
export interface Runner {
  /** How many tasks it can run at once. No result may depend on this. */
  readonly width: number;
  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
  /** Drops whatever is still running. */
  close(): Promise<void>;
}

/** A task on its way to another thread. */
export interface Request {
  readonly task: string;
  readonly input: unknown;
}

/** An InputError would lose its class on the way back, so its problems travel as data. */
export type Reply = { readonly output: unknown } | { readonly problems: readonly Problem[] };

export function outputOf<Output>(reply: Reply): Output {
  if ('problems' in reply) throw new InputError(reply.problems);
  return reply.output as Output;
}

/** Runs each task on the calling thread, letting timers and signals through between them. */
export const inlineRunner: Runner = {
  width: 1,
  async run(task, input) {
    await new Promise((resolve) => setImmediate(resolve));
    return task.run(input);
  },
  close: async () => {},
};
