import { Redis, type RedisOptions } from 'ioredis';
import type { Server } from './server.js';

const ANSWER_MS = 5000;

/** A connection for commands, and one for messages: Redis allows no commands on one that has subscribed. */
export interface Link {
  readonly commands: Redis;
  readonly messages: Redis;
  close(): void;
}

/** Fails if the server does not answer. Once made, the connections come back by themselves after a break. */
export async function connect(server: Server): Promise<Link> {
  const open = new Set<Redis>();
  /** BullMQ makes copies, and cannot close them while the server is silent, so all are kept track of. */
  class Connection extends Redis {
    constructor(options: RedisOptions) {
      super(options);
      open.add(this);
      // With no listener, ioredis would print each error.
      this.on('end', () => open.delete(this)).on('error', () => {});
    }

    override duplicate(changes?: Partial<RedisOptions>): Redis {
      return new Connection({ ...this.options, ...changes });
    }
  }
  const close = (): void => {
    for (const connection of open) connection.disconnect();
  };

  const commands = new Connection({
    ...server.options,
    // BullMQ needs a command to wait for the connection, however long that takes.
    maxRetriesPerRequest: null,
    retryStrategy: () => 500,
    disconnectTimeout: 100,
  });
  const messages = commands.duplicate();
  try {
    await withinSeconds(Promise.all([commands, messages].map(whenReady)));
    return { commands, messages, close };
  } catch (error) {
    close();
    throw unusable(server, error);
  }
}

function whenReady(connection: Redis): Promise<void> {
  return new Promise((resolve, reject) => connection.once('ready', resolve).once('error', reject));
}

/** Gives up on `work` after a few seconds: with the server gone, a command would wait for ever. */
export async function withinSeconds<Result>(work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const silence = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${ANSWER_MS / 1000} s`)), ANSWER_MS);
  });
  try {
    return await Promise.race([work, silence]);
  } finally {
    clearTimeout(timer);
  }
}

const CAUSES: readonly [RegExp, string][] = [
  [/ECONNREFUSED/, 'the connection was refused; is redis-server running there?'],
  [/ENOTFOUND|EAI_AGAIN/, 'no host has that name'],
  [/NOAUTH/, 'it asks for a password; give one as redis://:password@host'],
  [/WRONGPASS|invalid password/, 'it refused the user or the password'],
  [/NOPERM/, 'its user needs access to the keys and the channels piletwin:*, and to scripts'],
  [/ECONNRESET/, 'it closed the connection; if it uses TLS, write rediss://'],
  [/Protocol error/, 'something other than Redis answers there'],
];

export function unusable({ label }: Server, error: unknown): Error {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const cause = CAUSES.find(([sign]) => sign.test(`${code} ${message}`))?.[1] ?? (message || code);
  return new Error(`cannot use Redis at ${label}: ${cause}`);
}
