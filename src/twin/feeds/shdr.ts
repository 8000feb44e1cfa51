import { randomUUID } from 'node:crypto';
import { createConnection, type Socket } from 'node:net';
import type { MachineRecord } from '../../shop/floor/state.js';
import type { ShopEvent } from '../../shop/format/events.js';
import { LIMITS } from '../../shop/input/limits.js';
import { HOUR, toHours } from '../../shop/time.js';
import type { LiveTwin } from '../live/live-twin.js';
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
  /** What has been logged about the adapter's clock, once each. */
  private readonly warnings = new Set<string>();

  constructor(
    private readonly adapter: Adapter,
    twin: LiveTwin,
    services: Services,
  ) {
    super(`shdr:${adapter.machine}`, twin, services);
    const { feed, unknownSince, bookedAt = 0 } = this.record;
    this.time = feed === this.name ? Math.max(unknownSince ?? 0, bookedAt) : -1;
  }

  /** Empty once the shop no longer has the machine. */
  private get record(): Partial<MachineRecord> {
    return this.twin.machine(this.adapter.machine) ?? {};
  }

  protected async session(connected: () => void, signal: AbortSignal): Promise<void> {
    // The twin may have been stopped, or unable to write, when the last connection ended.
    if (this.record.feed === this.name) await this.forget();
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
    const events: ShopEvent[] = [];
    const refusals: Promise<void>[] = [];
    const times: number[] = [];
    this.twin.feeds.hear(this.name);
    // An event of this feed that lay ahead may have been retracted since.
    this.time = Math.min(this.time, this.twin.now());
    for (const { status, time, fault, text = '' } of lines) {
      if (fault) refusals.push(this.refuse(Buffer.from(text), fault));
      if (!status || status === this.status) continue;
      this.status = status;
      // A controller that stands still does not say that a reported breakdown is over.
      const staysDown = status === 'idle' && this.record.stop && !events.some(isWorking);
      events.push(this.event(staysDown ? 'down' : status, this.believed(time, times)));
      times.push(this.time);
    }
    await Promise.all([...refusals, events.length > 0 && this.store(events)]);
  }

  /** The time of a line stamped `date`. An adapter cannot be asked again, so a stamp in doubt gives way to the arrival. */
  private believed(date: number | undefined, earlier: readonly number[]): number {
    const { present, scenarioShop } = this.twin;
    if (date === undefined) return present.wallClock();
    const stamp = date - scenarioShop.clock.origin;
    if (stamp < 0) this.warn("its clock reads before the scenario's start, and counts as hour 0");
    if (stamp <= LIMITS.hours * HOUR && !present.doubts(stamp, true, earlier)) return stamp;
    this.warn("its clock is ahead of the server's, so its lines are timed by their arrival");
    return present.wallClock();
  }

  private warn(warning: string): void {
    if (!this.warnings.has(warning)) this.services.log(`${this.name}: ${warning}`);
    this.warnings.add(warning);
  }

  /** What an adapter says while nobody listens is lost, so the gap goes into the journal. */
  private async forget(): Promise<void> {
    const { twin } = this;
    const { unknownSince, bookedAt = 0 } = this.record;
    const now = twin.present.realTime ? twin.now() : 0;
    this.time = Math.min(this.time, twin.now());
    if (unknownSince === null) await this.store([this.event('unknown', Math.max(now, bookedAt + 1))]);
  }

  private event(status: ShdrStatus | 'down', time: number): ShopEvent {
    const { machine } = this.adapter;
    this.time = Math.max(time, this.time + 1);
    return { id: randomUUID(), source: 'shdr', time: toHours(this.time), type: 'status', machine, status };
  }

  private store(events: readonly ShopEvent[]): Promise<void> {
    return this.deliver(Buffer.from(JSON.stringify(events)), () => events);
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
