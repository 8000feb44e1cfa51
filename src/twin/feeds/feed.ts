import { setTimeout as sleep } from 'node:timers/promises';
import type { LiveTwin } from '../live/live-twin.js';
import { messageOf } from '../refusal.js';
import type { Services } from '../services.js';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;
/** Refusals logged in a minute, by each feed. The rest are only counted. */
const REFUSALS_LOGGED = 60;

/** The pause before the next try. It doubles with each failure, and varies so that clients do not return as one. */
export const backOff = (failures: number): number =>
  Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** failures) * (1 - Math.random() / 4);

/** A source of events that the twin connects to, again and again. */
export abstract class Feed {
  private readonly stop = new AbortController();
  private running: Promise<void> | undefined;
  private logged = { minute: 0, count: 0 };

  constructor(
    protected readonly name: string,
    protected readonly twin: LiveTwin,
    protected readonly services: Pick<Services, 'log' | 'counters'>,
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

  /** Logs and counts a bad message. The feed goes on. */
  protected refuse(error: unknown): void {
    const minute = Math.floor(Date.now() / 60_000);
    this.logged = { minute, count: minute === this.logged.minute ? this.logged.count + 1 : 1 };
    this.services.counters.messagesRefused++;
    if (this.logged.count <= REFUSALS_LOGGED) this.services.log(`${this.name}: refused: ${messageOf(error)}`);
  }

  private async run(tried: () => void): Promise<void> {
    const { name, twin, services } = this;
    const { signal } = this.stop;
    let reported: string | undefined;
    const connected = (): void => {
      if (reported !== undefined) services.log(`${name}: connected`);
      reported = undefined;
      twin.setConnected(name, true);
      tried();
    };
    twin.setConnected(name, false);
    for (let failures = 0; !signal.aborted; failures++) {
      const began = performance.now();
      const reason = await this.session(connected, signal).then(() => 'the connection was closed', messageOf);
      tried();
      if (signal.aborted) return;
      twin.setConnected(name, false);
      if (reason !== reported) services.log(`${name}: ${reason}; trying again`);
      reported = reason;
      if (performance.now() - began > LONGEST_PAUSE_MS) failures = 0;
      await sleep(backOff(failures), undefined, { signal }).catch(() => {});
    }
  }
}
