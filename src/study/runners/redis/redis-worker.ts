import { randomUUID } from 'node:crypto';
import { type Job, Worker } from 'bullmq';
import { InputError } from '../../../shop/input/errors.js';
import type { Reply, Runner } from '../runner.js';
import { threadRunner } from '../thread-runner.js';
import { connect, type Link, unusable, withinSeconds } from './connection.js';
import {
  type Answer,
  answerChannel,
  type Call,
  callChannel,
  callSchema,
  erase,
  ignore,
  PREFIX,
  pack,
  readMessage,
  STUDIES,
  unpack,
} from './protocol.js';
import type { Server } from './server.js';

export interface WorkerSettings {
  readonly version: string;
  readonly threads: number;
  readonly onNotice: (message: string) => void;
}

/** A lost worker's tasks go to the others once its locks, which it can no longer renew, run out. */
const LOCK_MS = 3000;
const SWEEP_MS = 500;

/** Does the tasks of every study that calls, until it is closed. */
export class RedisWorker {
  private readonly id = randomUUID();
  /** The studies that have called, each with the way to leave it. */
  private readonly studies = new Map<string, () => Promise<void>>();
  private sweeper: NodeJS.Timeout | undefined;
  private closed = false;

  private constructor(
    private readonly link: Link,
    private readonly settings: WorkerSettings,
  ) {}

  static async start(server: Server, settings: WorkerSettings): Promise<RedisWorker> {
    const worker = new RedisWorker(await connect(server), settings);
    try {
      await withinSeconds(worker.listen(server));
      return worker;
    } catch (error) {
      await worker.close();
      throw unusable(server, error);
    }
  }

  /** Drops the tasks under way, which other workers then take over. */
  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.sweeper);
    await Promise.all([...this.studies.keys()].map((study) => this.leave(study)));
    this.link.close();
  }

  private async listen(server: Server): Promise<void> {
    const { commands, messages } = this.link;
    const reportBreak = (): void => {
      if (this.closed) return;
      this.settings.onNotice(`Lost Redis at ${server.label}; waiting for it to come back.`);
      commands.once('ready', () => {
        this.settings.onNotice(`Redis at ${server.label} is back.`);
        commands.once('close', reportBreak);
      });
    };
    commands.once('close', reportBreak);
    messages.on('message', (_, text) => {
      const call = readMessage(callSchema, text);
      if (call && !this.closed) this.answer(call);
    });
    // A worker that may answer calls but not take jobs would keep a study waiting, so it tries both first.
    await commands.eval("return redis.call('EXISTS', KEYS[1])", 1, STUDIES);
    await messages.subscribe(callChannel(server));
    await this.keepSweeping();
  }

  private answer(call: Call): void {
    const { version, threads } = this.settings;
    if (!this.studies.has(call.study)) this.studies.set(call.study, this.join(call));
    const answer: Answer = { worker: this.id, version, threads };
    this.link.commands.publish(answerChannel(call.study), JSON.stringify(answer)).catch(ignore);
  }

  private join({ study, version }: Call): () => Promise<void> {
    const { threads, onNotice } = this.settings;
    const name = study.slice(0, 8);
    if (version !== this.settings.version) {
      onNotice(
        `Left out of study ${name}: it runs piletwin ${version}, and this is ${this.settings.version}.`,
      );
      return async () => {};
    }
    onNotice(`Joined study ${name}.`);
    // Threads of its own let a study's tasks be dropped, however long, without touching another's.
    const runner = threadRunner(threads);
    const worker = new Worker<string, string>(study, async (job) => pack(await replyTo(job, runner)), {
      connection: this.link.commands,
      prefix: PREFIX,
      // A task fetched ahead would wait here while another machine stood idle.
      concurrency: threads,
      lockDuration: LOCK_MS,
      lockRenewTime: LOCK_MS / 4,
      skipStalledCheck: true,
      drainDelay: 1,
      runRetryDelay: 500,
    });
    let done = 0;
    worker.on('error', ignore).on('completed', () => done++);
    return async () => {
      await withinSeconds(worker.close(true)).catch(ignore);
      await runner.close();
      onNotice(`Left study ${name} after ${done} task${done === 1 ? '' : 's'}.`);
    };
  }

  private async leave(study: string): Promise<void> {
    const leave = this.studies.get(study);
    this.studies.delete(study);
    await leave?.();
  }

  private async keepSweeping(): Promise<void> {
    await this.sweep().catch(ignore);
    if (!this.closed) this.sweeper = setTimeout(() => this.keepSweeping(), SWEEP_MS);
  }

  /** Leaves the studies that have ended, and erases those that died before they could do so themselves. */
  private async sweep(): Promise<void> {
    const { commands } = this.link;
    const stored = await commands.smembers(STUDIES);
    for (const study of new Set([...stored, ...this.studies.keys()])) {
      const [, listeners] = await commands.pubsub('NUMSUB', answerChannel(study));
      if (Number(listeners) > 0) continue;
      await this.leave(study);
      if (await commands.sismember(STUDIES, study)) await erase(commands, study);
    }
  }
}

async function replyTo({ name, data }: Job<string>, runner: Runner): Promise<Reply> {
  try {
    return { output: await runner.run({ name, run: ignore }, unpack(data)) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
