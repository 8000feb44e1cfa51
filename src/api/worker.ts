import { packageVersion } from '../files/package.js';
import { redisServerOf, threadsOf } from './inputs/runners.js';

export interface WorkerOptions {
  /** A URL such as `redis://host:6379`. */
  redis: string;
  /** Default: all cores. */
  threads?: number;
  /** Told of each study joined and left, and of breaks in the connection. */
  onNotice?: (message: string) => void;
}

export interface RunningWorker {
  /** The URL, without its user and password. */
  redis: string;
  version: string;
  threads: number;
  /** Stops at once. Other workers take over the tasks under way. */
  close(): Promise<void>;
}

/** Lends this machine to the studies that are run with the same `redis`. Resolves once they can find it. */
export async function worker(options: WorkerOptions): Promise<RunningWorker> {
  const server = redisServerOf(options.redis);
  const [version, threads] = [packageVersion(), threadsOf(options)];
  const { RedisWorker } = await import('../study/runners/redis/redis-worker.js');
  const running = await RedisWorker.start(server, {
    version,
    threads,
    onNotice: options.onNotice ?? (() => {}),
  });
  return { redis: server.label, version, threads, close: () => running.close() };
}
