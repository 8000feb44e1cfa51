import { type RoomAnswer, revisionOf } from '../twin/room/protocol.js';
import type { StreamMessage, TwinState } from '../twin/state.js';
import { ask, call, Refusal } from './http.js';
import { patched } from './patch.js';

/** A state with the description of its shop. The two always fit each other. */
export interface Sight {
  room: RoomAnswer;
  state: TwinState;
  /** Add it to this device's clock to get the server's. */
  clockOffset: number;
}

export interface Link {
  status: 'connecting' | 'connected' | 'disconnected' | 'locked';
  /** The last that was seen, which stays on show while the link is down. */
  sight?: Sight;
}

const RETRY_MS = { first: 250, longest: 2000 };
/** A socket that has been silent for so long may be dead without knowing it, as after a tablet's sleep. */
const SILENCE_MS = 5000;

/** Follows the twin's stream, and finds its way back by itself. */
export class Connection {
  private link: Link = { status: 'connecting' };
  private described: Omit<Sight, 'state'> | undefined;
  private position: { stream: string; seq: number; state: TwinState } | undefined;
  private socket: WebSocket | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private wait = RETRY_MS.first;
  private describing = false;

  constructor(private readonly onChange: (link: Link) => void) {}

  /** A socket does not say why it was refused, so a plain request goes first. */
  async connect(): Promise<void> {
    try {
      await this.describe();
    } catch (error) {
      return this.drop(error);
    }
    const url = new URL('ws', location.href.replace(/^http/, 'ws'));
    if (this.position)
      url.search = `stream=${encodeURIComponent(this.position.stream)}&since=${this.position.seq}`;
    const socket = new WebSocket(url);
    this.socket = socket;
    socket.onopen = () => {
      this.wait = RETRY_MS.first;
      this.publish({ status: 'connected' });
      this.show();
    };
    socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    socket.onclose = () => this.drop();
    this.watch();
  }

  private async describe(): Promise<void> {
    const room = await ask<RoomAnswer>('api/room', { signal: AbortSignal.timeout(2 * SILENCE_MS) });
    this.described = { room, clockOffset: room.wallClock - Date.now() };
  }

  private receive(message: StreamMessage): void {
    this.watch();
    const { position } = this;
    if (message.type === 'snapshot') this.position = message;
    else if (message.seq === (position?.seq ?? Number.NaN) + 1 && position)
      this.position = {
        stream: position.stream,
        seq: message.seq,
        state: patched(position.state, message.patch),
      };
    else this.drop();
    this.show();
  }

  private async show(): Promise<void> {
    const { position, described } = this;
    if (!position || !this.socket || this.describing) return;
    if (described?.room.revision === revisionOf(position.stream, position.state))
      return this.publish({ sight: { ...described, state: position.state } });
    this.describing = true;
    await this.describe().catch((error) => this.drop(error));
    this.describing = false;
    // If the description is ahead of the stream, the message that catches up is on its way.
    if (
      this.position !== position ||
      this.described?.room.revision === revisionOf(position.stream, position.state)
    )
      this.show();
  }

  private watch(): void {
    clearTimeout(this.timer);
    const { socket } = this;
    this.timer = setTimeout(async () => {
      // The server ignores this, but sending over a dead connection closes it.
      if (socket?.readyState === WebSocket.OPEN) socket.send('');
      const answers = await call('healthz', { signal: AbortSignal.timeout(SILENCE_MS) }).catch(
        () => undefined,
      );
      if (socket !== this.socket) return;
      if (answers && socket?.readyState === WebSocket.OPEN) this.watch();
      else this.drop();
    }, SILENCE_MS);
  }

  private drop(error?: unknown): void {
    clearTimeout(this.timer);
    if (this.socket) Object.assign(this.socket, { onopen: null, onmessage: null, onclose: null }).close();
    this.socket = undefined;
    const locked = error instanceof Refusal && error.status === 401;
    this.publish({ status: locked ? 'locked' : 'disconnected' });
    if (locked) return;
    this.timer = setTimeout(() => this.connect(), this.wait);
    this.wait = Math.min(RETRY_MS.longest, 2 * this.wait);
  }

  private publish(change: Partial<Link>): void {
    this.link = { ...this.link, ...change };
    this.onChange(this.link);
  }
}
