import { setTimeout as sleep } from 'node:timers/promises';
import { type Link, unusable, withinSeconds } from './connection.js';
import {
  type Answer,
  answerChannel,
  answerSchema,
  type Call,
  callChannel,
  ignore,
  readMessage,
} from './protocol.js';
import type { Server } from './server.js';

const CALLS_A_SECOND = 2;
/** Seconds to wait for a first worker, for a worker that falls silent, and then for any other. */
const PATIENCE = { first: 5, silent: 4, replacement: 10 };

/**
 * Keeps asking which workers are there, which also tells them of the study. Time is counted in calls, not
 * read from a clock, so that a study whose own thread was busy does not take its workers for gone.
 */
export class WorkerDiscovery {
  private readonly heard = new Map<string, Answer & { readonly at: number }>();
  private calls = 0;
  /** The last call that Redis passed on, and how many were listening. */
  private delivered = { at: 0, listeners: Infinity };
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    private readonly link: Link,
    private readonly call: Call,
  ) {}

  /** The threads of the workers that are there now. */
  get threads(): number {
    const present = this.colleagues().filter(({ at }) => this.secondsSince(at) <= PATIENCE.silent);
    return present.reduce((sum, { threads }) => sum + threads, 0);
  }

  /** Resolves once there are workers. If later they are all gone, or Redis is, it calls `onFailure`. */
  async begin(onFailure: (error: Error) => void, signal?: AbortSignal): Promise<void> {
    this.link.messages.on('message', (_, text) => this.hear(text));
    await withinSeconds(this.link.messages.subscribe(answerChannel(this.call.study))).catch((error) => {
      throw unusable(this.server, error);
    });
    this.callOut();
    this.timer = setInterval(() => {
      this.calls++;
      this.callOut();
      const fault = this.fault();
      if (fault) onFailure(new Error(fault));
    }, 1000 / CALLS_A_SECOND);

    const allAnswered = (): boolean => this.heard.size >= this.delivered.listeners || this.calls > 1;
    while (this.threads === 0 || !allAnswered()) {
      signal?.throwIfAborted();
      if (this.secondsSince(0) >= PATIENCE.first) throw new Error(this.noWorker());
      await sleep(5);
    }
    if (this.otherVersions()) process.emitWarning(`Some workers are left out: ${this.mismatch()}`);
  }

  end(): void {
    clearInterval(this.timer);
  }

  private callOut(): void {
    const at = this.calls;
    this.link.commands.publish(callChannel(this.server), JSON.stringify(this.call)).then((listeners) => {
      this.delivered = { at, listeners };
    }, ignore);
  }

  private hear(text: string): void {
    const answer = readMessage(answerSchema, text);
    if (answer) this.heard.set(answer.worker, { ...answer, at: this.calls });
  }

  private fault(): string | undefined {
    const { label } = this.server;
    const lastHeard = Math.max(0, ...this.colleagues().map(({ at }) => at));
    if (this.secondsSince(lastHeard) < PATIENCE.replacement) return undefined;
    return this.secondsSince(this.delivered.at) > PATIENCE.silent
      ? `Redis at ${label} has stopped answering`
      : `every worker on ${label} has gone, and none has come in ${PATIENCE.replacement} s`;
  }

  private noWorker(): string {
    const { label } = this.server;
    return this.otherVersions()
      ? `no worker on ${label} can be used: ${this.mismatch()}`
      : `no worker is on ${label}; start one with: piletwin worker --redis ${label}`;
  }

  private mismatch(): string {
    return `they run piletwin ${this.otherVersions()}, and this is ${this.call.version}; install the same version everywhere`;
  }

  private otherVersions(): string {
    const versions = new Set([...this.heard.values()].map(({ version }) => version));
    return [...versions].filter((version) => version !== this.call.version).join(' and ');
  }

  private colleagues(): (Answer & { readonly at: number })[] {
    return [...this.heard.values()].filter(({ version }) => version === this.call.version);
  }

  private secondsSince(call: number): number {
    return (this.calls - call) / CALLS_A_SECOND;
  }
}
