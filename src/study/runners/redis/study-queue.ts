import { Queue, QueueEvents, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Reply, Request } from '../runner.js';
import { erase, ignore, PREFIX, pack, STUDIES, unpack } from './protocol.js';

/** A task that has outlived this many workers is more likely their killer than their victim. */
const MOST_WORKERS_LOST = 10;

interface Waiter {
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

/**
 * One study's tasks on Redis. BullMQ lets only the holder of a job's lock complete it, so each task is
 * answered once, however many workers have tried it.
 */
export class StudyQueue {
  private readonly queue: Queue<string>;
  private readonly events: QueueEvents;
  private readonly watchdog: Worker;
  private readonly inspection = setInterval(() => this.inspect().catch(ignore), 1000);
  private readonly waiters = new Map<string, Waiter>();
  private sent = 0;
  private sending: Promise<unknown>;
  private failure: Error | undefined;
  private closed = false;

  constructor(
    private readonly connection: Redis,
    private readonly study: string,
  ) {
    const options = { connection, prefix: PREFIX };
    this.sending = connection.sadd(STUDIES, study).catch((error) => this.fail(error));
    this.queue = new Queue<string>(study, { ...options, streams: { events: { maxLen: 100_000 } } });
    this.queue.on('error', ignore);
    this.events = new QueueEvents(study, { ...options, lastEventId: '0' })
      .on('error', ignore)
      .on('completed', ({ jobId, returnvalue }, event) => this.complete(jobId, returnvalue, event))
      .on('failed', ({ failedReason }) => this.fail(new Error(`a worker failed: ${failedReason}`)));
    // The study takes back the jobs of lost workers itself. A worker doing so could write keys after the end.
    this.watchdog = new Worker(study, null, {
      ...options,
      stalledInterval: 500,
      maxStalledCount: MOST_WORKERS_LOST,
    });
    this.watchdog.on('error', ignore).startStalledCheckTimer().catch(ignore);
  }

  send({ task, input }: Request): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      if (this.closed) return;
      const jobId = `task-${this.sent++}`;
      const adding = this.queue.add(task, pack(input), { jobId, removeOnComplete: true });
      this.waiters.set(jobId, { resolve, reject });
      this.sending = Promise.all([this.sending, adding.catch((error) => this.fail(error))]).then(ignore);
    });
  }

  /** Rejects every task, now and from now on. */
  fail(error: Error): void {
    this.failure ??= error;
    for (const waiter of this.waiters.values()) waiter.reject(this.failure);
    this.waiters.clear();
  }

  /** Tasks under way are dropped, and never answered. */
  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.inspection);
    this.waiters.clear();
    const closing = [
      this.watchdog.close(true),
      this.events.close(),
      this.sending.then(() => this.queue.close()),
    ];
    const settled = Promise.allSettled(closing);
    // With Redis out of reach, it is left to the workers to erase the study.
    if (this.connection.status !== 'ready') return;
    await settled;
    await erase(this.connection, this.study);
  }

  /** Tasks that a flush has taken would be waited for without end. */
  private async inspect(): Promise<void> {
    if (await this.connection.sismember(STUDIES, this.study)) return;
    this.fail(
      new Error("the study's keys have been removed from Redis; was it flushed, or short of memory?"),
    );
  }

  private complete(jobId: string, reply: string, event: string): void {
    // Replies can be large, and the stream would keep them all.
    this.connection.xdel(this.queue.toKey('events'), event).catch(ignore);
    try {
      this.waiters.get(jobId)?.resolve(unpack(reply) as Reply);
      this.waiters.delete(jobId);
    } catch (error) {
      this.fail(new Error(`cannot read a worker's reply: ${(error as Error).message}`));
    }
  }
}
