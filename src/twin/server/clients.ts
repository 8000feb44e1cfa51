import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Subscription } from 'rxjs';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Counters } from '../counters.js';
import { TWIN_LIMITS } from '../limits.js';
import { messageOf, Refusal } from '../refusal.js';
import type { Stream } from '../stream.js';
import type { Guard } from './guard.js';

const HEARTBEAT_MS = 15_000;
const GOING_AWAY = 1001;

interface Client {
  /** Whether it has answered the last ping. */
  alive: boolean;
  /** What it may leave unread. */
  allowance: number;
}

/** The WebSocket clients of a stream. */
export class Clients {
  private readonly server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: TWIN_LIMITS.clientMessageBytes,
  });
  private readonly clients = new Map<WebSocket, Client>();
  private readonly heartbeat: NodeJS.Timeout;
  private subscription: Subscription | undefined;

  constructor(
    private stream: Stream,
    private readonly guard: Pick<Guard, 'checkSite' | 'checkToken'>,
    private readonly counters: Counters,
    heartbeatMs = HEARTBEAT_MS,
  ) {
    this.follow(stream);
    this.heartbeat = setInterval(() => this.beat(), heartbeatMs);
  }

  get count(): number {
    return this.clients.size;
  }

  /** Moves every client to another stream, which starts with its snapshot. */
  follow(stream: Stream): void {
    this.stream = stream;
    this.subscription?.unsubscribe();
    this.subscription = stream.patches.subscribe((patch) => this.broadcast(patch));
    for (const socket of this.clients.keys()) this.greet(socket, stream.catchUp());
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on('error', () => socket.destroy());
    try {
      this.guard.checkSite(request);
      this.guard.checkToken(request);
      const { pathname, searchParams } = new URL(request.url ?? '', 'http://twin');
      if (pathname !== '/ws') throw new Refusal(404, 'the stream is at /ws');
      if (this.count >= TWIN_LIMITS.clients) throw new Refusal(503, `${this.count} clients is the limit`);
      const since = searchParams.get('since') ?? '';
      this.server.handleUpgrade(request, socket, head, (client) =>
        this.admit(
          client,
          searchParams.get('stream') ?? undefined,
          /^\d+$/.test(since) ? Number(since) : undefined,
        ),
      );
    } catch (error) {
      refuse(socket, error instanceof Refusal ? error.status : 400, messageOf(error));
    }
  }

  /** Says goodbye. `terminate` then drops whoever has not answered. */
  close(): void {
    clearInterval(this.heartbeat);
    this.subscription?.unsubscribe();
    this.server.close();
    for (const socket of this.clients.keys()) socket.close(GOING_AWAY, 'the twin is stopping');
  }

  terminate(): void {
    for (const socket of this.clients.keys()) socket.terminate();
  }

  private admit(socket: WebSocket, stream: string | undefined, since: number | undefined): void {
    socket.on('error', () => socket.terminate());
    socket.on('close', () => this.clients.delete(socket));
    socket.on('pong', () => {
      const client = this.clients.get(socket);
      if (client) client.alive = true;
    });
    this.greet(socket, this.stream.catchUp(stream, since));
  }

  private greet(socket: WebSocket, messages: readonly Buffer[]): void {
    const allowance = messages.reduce((bytes: number, { length }) => bytes + length, TWIN_LIMITS.unreadBytes);
    this.clients.set(socket, { alive: true, allowance });
    for (const message of messages) socket.send(message, { binary: false });
  }

  private broadcast(patch: Buffer): void {
    for (const [socket, client] of this.clients) {
      if (socket.bufferedAmount > client.allowance) {
        this.cutOff(socket);
        continue;
      }
      // One large patch does not make a client slow; leaving more behind it does.
      if (socket.bufferedAmount === 0) client.allowance = TWIN_LIMITS.unreadBytes + patch.length;
      socket.send(patch, { binary: false });
    }
  }

  private beat(): void {
    for (const [socket, client] of this.clients) {
      if (client.alive) socket.ping();
      else this.cutOff(socket);
      client.alive = false;
    }
  }

  private cutOff(socket: WebSocket): void {
    this.counters.clientsCutOff++;
    this.clients.delete(socket);
    socket.terminate();
  }
}

function refuse(socket: Duplex, status: number, error: string): void {
  const body = JSON.stringify({ error });
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'Connection: close',
    'Content-Type: application/json',
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
