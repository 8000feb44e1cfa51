import { randomUUID } from 'node:crypto';
import { outputOf, type Runner, type Task } from '../runner.js';
import { connect, withinSeconds } from './connection.js';
import { ignore } from './protocol.js';
import type { Server } from './server.js';
import { StudyQueue } from './study-queue.js';
import { WorkerDiscovery } from './worker-discovery.js';

/** Runs tasks on the workers of this `version` that are on the server, or that join it later. */
export async function redisRunner(server: Server, version: string, signal?: AbortSignal): Promise<Runner> {
  const study = randomUUID();
  const link = await connect(server);
  const discovery = new WorkerDiscovery(server, link, { study, version });
  let queue: StudyQueue | undefined;
  let closing: Promise<void> | undefined;

  const shutDown = async (): Promise<void> => {
    discovery.end();
    if (queue) await withinSeconds(queue.close()).catch(ignore);
    link.close();
    stopWatching();
  };
  const close = (): Promise<void> => {
    closing ??= shutDown();
    return closing;
  };
  const stopWatching = beforeFatalSignal(close);

  try {
    await discovery.begin((error) => queue?.fail(error), signal);
  } catch (error) {
    await close();
    throw error;
  }
  const tasks = new StudyQueue(link.commands, study);
  queue = tasks;
  // Workers erase a study that stops listening, so there is no going on after a break.
  for (const connection of [link.commands, link.messages]) {
    connection.once('close', () => tasks.fail(new Error(`lost the connection to Redis at ${server.label}`)));
  }
  return {
    get width(): number {
      return Math.max(1, discovery.threads);
    },
    run: async <Input, Output>(task: Task<Input, Output>, input: Input) =>
      outputOf<Output>(await tasks.send({ task: task.name, input })),
    close,
  };
}

/** Cleans up before a signal ends the process, unless the program handles it. Returns the way to undo this. */
function beforeFatalSignal(cleanUp: () => Promise<void>): () => void {
  const signals = ['SIGINT', 'SIGTERM'] as const;
  const undo = (): void => {
    for (const signal of signals) process.off(signal, onSignal);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    if (process.listeners(signal).some((listener) => !cleaners.has(listener))) return;
    undo();
    void cleanUp().then(() => process.kill(process.pid, signal));
  };
  cleaners.add(onSignal);
  // In front, to see a program's own `once` listener before that removes itself.
  for (const signal of signals) process.prependListener(signal, onSignal);
  return undo;
}

const cleaners = new WeakSet<object>();
