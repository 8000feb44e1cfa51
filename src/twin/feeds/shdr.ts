import { randomUUID } from 'node:crypto';
import { createConnection, type Socket } from 'node:net';
import type { ShopEvent } from '../../shop/format/events.js';
import { LIMITS } from '../../shop/input/limits.js';
import { HOUR, toHours } from '../../shop/time.js';
import type { LiveTwin } from '../live/live-twin.js';
import { isFinal } from '../refusal.js';
import type { Services } from '../services.js';
import type { Adapter } from './addresses.js';
import { Feed } from './feed.js';
import { type ShdrLine, ShdrReader, type ShdrStatus } from './shdr-lines.js';

const CONNECT_TIMEOUT_MS = 5000;
/** How long an adapter with no heartbeat may be silent, as in MTConnect's own agent. */
const LEGACY_TIMEOUT_MS = 600_000;
const SHORTEST_HEARTBEAT_MS = 10;

/** Takes one machine's status from its MTConnect adapter. */
export class ShdrFeed extends Feed {
  /** What this connection said last. */
  private status: ShdrStatus | undefined;
  /** The time of this feed's last event. Each comes after the one before, whatever the adapter's clock does. */
  private time: number;
  private warned = false;

  constructor(
    private readonly adapter: Adapter,
    twin: LiveTwin,
    services: Services,
  ) {
    super(`shdr:${twin.scenarioShop.machines[adapter.machine]}`, twin, services);
    const { feed, unknownSince, bookedAt } = twin.machine(adapter.machine);
    this.time = feed === this.name ? Math.max(unknownSince ?? 0, bookedAt) : -1;
  }

  protected async session(connected: () => void, signal: AbortSignal): Promise<void> {
    // The twin may have been stopped, or unable to write, when the last connection ended.
    if (this.twin.machine(this.adapter.machine).feed === this.name) await this.forget();
    signal.throwIfAborted();
    const { host, port, item } = this.adapter;
    const socket = createConnection({ host, port, timeout: CONNECT_TIMEOUT_MS, keepAlive: true }).setEncoding(
      'utf8',
    );
    const leave = (): void => void socket.destroy();
    const heartbeat = new Heartbeat(socket);
    const reader = new ShdrReader(item);
    let wasConnected = false;
    signal.addEventListener('abort', leave);
    socket.on('connect', () => {
      wasConnected = true;
      heartbeat.start();
      connected();
    });
    try {
      for await (const text of socket) {
        const lines = reader.read(text);
        for (const { pong } of lines) if (pong) heartbeat.answered(pong);
        await this.report(lines);
      }
    } finally {
      signal.removeEventListener('abort', leave);
      heartbeat.stop();
      this.status = undefined;
      if (wasConnected) await this.forget();
    }
  }

  private async report(lines: readonly ShdrLine[]): Promise<void> {
    const { twin } = this;
    const events: ShopEvent[] = [];
    for (const { status, time, fault } of lines) {
      if (fault) this.refuse(fault);
      if (!status || status === this.status) continue;
      this.status = status;
      const stamp = time === undefined ? twin.wallClock() : time - twin.scenarioShop.clock.origin;
      if (stamp < 0 && !this.warned) {
        this.warned = true;
        this.services.log(`${this.name}: its clock reads before the scenario's start, and counts as hour 0`);
      }
      // A controller that stands still does not say that a reported breakdown is over.
      const staysDown =
        status === 'idle' && twin.machine(this.adapter.machine).stop && !events.some(isWorking);
      if (stamp > LIMITS.hours * HOUR) this.refuse("a time lies too far from the scenario's start");
      else events.push(this.event(staysDown ? 'down' : status, stamp));
    }
    if (events.length > 0) await this.store(events);
  }

  /** What an adapter says while nobody listens is lost, so the gap goes into the journal. */
  private async forget(): Promise<void> {
    const { twin } = this;
    const { unknownSince, bookedAt } = twin.machine(this.adapter.machine);
    const now = twin.stream.state.realTime ? twin.now() : 0;
    if (unknownSince === null) await this.store([this.event('unknown', Math.max(now, bookedAt + 1))]);
  }

  private event(status: ShdrStatus | 'down', time: number): ShopEvent {
    this.time = Math.max(time, this.time + 1);
    const machine = this.twin.scenarioShop.machines[this.adapter.machine];
    return { id: randomUUID(), source: 'shdr', time: toHours(this.time), type: 'status', machine, status };
  }

  private async store(events: readonly ShopEvent[]): Promise<void> {
    try {
      await this.twin.receive(events, this.name);
    } catch (error) {
      if (!isFinal(error)) throw error;
      this.refuse(error);
    }
  }
}

const isWorking = (event: ShopEvent): boolean => event.type === 'status' && event.status === 'working';

/** The agent pings at the pace that the adapter names in its first answer, and hangs up after two with none. */
class Heartbeat {
  private pinger: NodeJS.Timeout | undefined;
  private deadline: NodeJS.Timeout | undefined;

  constructor(private readonly socket: Socket) {
    socket.on('timeout', () => socket.destroy(new Error('the adapter does not answer')));
  }

  start(): void {
    this.socket.setTimeout(LEGACY_TIMEOUT_MS);
    this.ping();
  }

  answered(milliseconds: number): void {
    const pace = Math.min(LEGACY_TIMEOUT_MS, Math.max(SHORTEST_HEARTBEAT_MS, milliseconds));
    this.socket.setTimeout(0);
    this.pinger ??= setInterval(() => this.ping(), pace);
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => this.socket.destroy(new Error('the heartbeat has stopped')), 2 * pace);
  }

  stop(): void {
    clearInterval(this.pinger);
    clearTimeout(this.deadline);
  }

  private ping(): void {
    if (this.socket.writable) this.socket.write('* PING\n');
  }
}
