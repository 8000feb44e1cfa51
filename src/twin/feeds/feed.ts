import { setTimeout as sleep } from 'node:timers/promises';
import { backOff, LONGEST_PAUSE_MS } from '../back-off.js';
import type { LiveTwin } from '../live/live-twin.js';
import { isFinal, messageOf } from '../refusal.js';
import type { Services } from '../services.js';

/** Refusals logged in a minute, by each feed. The rest are only kept. */
const REFUSALS_LOGGED = 60;

/** A source of events that the twin connects to, again and again. */
export abstract class Feed {
  private readonly stop = new AbortController();
  private running: Promise<void> | undefined;
  private logged = { minute: 0, count: 0 };

  constructor(
    protected readonly name: string,
    protected readonly twin: LiveTwin,
    protected readonly services: Pick<Services, 'log'>,
  ) {}

  /** Lasts as long as one connection, and calls `connected` once that is ready. */
  protected abstract session(connected: () => void, signal: AbortSignal): Promise<void>;

  /** Resolves once the first try has succeeded or failed. */
  start(): Promise<void> {
    return new Promise((tried) => {
      this.running = this.run(tried);
    });
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.running;
  }

  /**
   * Hands the twin the events that `read` finds in a message, or else keeps the message as refused. Either is on disk
   * once this resolves, and if it rejects, neither is. `place` says where the message came from, such as a topic.
   */
  protected async deliver(payload: Buffer, read: () => unknown, place?: string): Promise<void> {
    try {
      await this.twin.receive(read(), { feed: this.name });
    } catch (error) {
      if (!isFinal(error)) throw error;
      await this.refuse(payload, place === undefined ? error.message : `${place}: ${error.message}`);
    }
  }

  /** Keeps, counts and logs a bad message. The feed goes on. */
  protected async refuse(payload: Buffer, reason: string): Promise<void> {
    await this.twin.intake.keepRefused(this.name, payload, reason);
    const minute = Math.floor(Date.now() / 60_000);
    this.logged = { minute, count: minute === this.logged.minute ? this.logged.count + 1 : 1 };
    if (this.logged.count <= REFUSALS_LOGGED) this.services.log(`${this.name}: refused: ${reason}`);
  }

  private async run(tried: () => void): Promise<void> {
    const { name, twin, services } = this;
    const { signal } = this.stop;
    let reported: string | undefined;
    const connected = (): void => {
      if (reported !== undefined) services.log(`${name}: connected`);
      reported = undefined;
      twin.feeds.connect(name);
      tried();
    };
    twin.feeds.disconnect(name);
    for (let failures = 0; !signal.aborted; failures++) {
      const began = performance.now();
      const reason = await this.session(connected, signal).then(() => 'the connection was closed', messageOf);
      tried();
      if (signal.aborted) return;
      twin.feeds.disconnect(name, reason);
      if (reason !== reported) services.log(`${name}: ${reason}; trying again`);
      reported = reason;
      if (performance.now() - began > LONGEST_PAUSE_MS) failures = 0;
      await sleep(backOff(failures), undefined, { signal }).catch(() => {});
    }
  }
}
