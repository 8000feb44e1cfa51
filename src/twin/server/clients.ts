import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Subscription } from 'rxjs';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Guard } from '../access/guard.js';
import { TWIN_LIMITS } from '../limits.js';
import { messageOf, Refusal } from '../refusal.js';
import type { Counters } from '../services.js';
import type { Stream } from '../stream/stream.js';

const HEARTBEAT_MS = 15_000;
/** Patches that follow each other closer than this share one write to each client, and the writes are the cost. */
const GATHER_MS = 25;
const GOING_AWAY = 1001;

interface Client {
  readonly request: IncomingMessage;
  readonly connection: Duplex;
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
  private readonly gathered: Uint8Array[] = [];
  private gathering: NodeJS.Timeout | undefined;
  private subscription: Subscription | undefined;

  constructor(
    private stream: Stream,
    private readonly guard: Pick<Guard, 'checkSite' | 'identify'>,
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
    this.flush();
    this.stream = stream;
    this.subscription?.unsubscribe();
    this.subscription = stream.patches.subscribe((patch) => {
      this.gathered.push(patch);
      if (!this.gathering) this.flushAndGather();
    });
    for (const [socket, client] of this.clients) this.deliver(socket, client, stream.catchUp());
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on('error', () => socket.destroy());
    try {
      this.guard.checkSite(request);
      this.guard.identify(request);
      const { pathname, searchParams } = new URL(request.url ?? '', 'http://twin');
      if (pathname !== '/ws') throw new Refusal(404, 'the stream is at /ws');
      if (this.count >= TWIN_LIMITS.clients) throw new Refusal(503, `${this.count} clients is the limit`);
      const since = searchParams.get('since') ?? '';
      this.server.handleUpgrade(request, socket, head, (client) =>
        this.admit(
          client,
          { request, connection: socket },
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
    this.flush();
    clearTimeout(this.gathering);
    clearInterval(this.heartbeat);
    this.subscription?.unsubscribe();
    this.server.close();
    for (const socket of this.clients.keys()) socket.close(GOING_AWAY, 'the twin is stopping');
  }

  terminate(): void {
    for (const socket of this.clients.keys()) socket.terminate();
  }

  private admit(
    socket: WebSocket,
    origin: Pick<Client, 'request' | 'connection'>,
    stream: string | undefined,
    since: number | undefined,
  ): void {
    const client = { ...origin, alive: true, allowance: 0 };
    socket.on('error', () => socket.terminate());
    socket.on('close', () => this.clients.delete(socket));
    socket.on('pong', () => {
      client.alive = true;
    });
    // What has been gathered is part of its catching up, and must not reach it twice.
    this.flush();
    this.clients.set(socket, client);
    this.deliver(socket, client, this.stream.catchUp(stream, since));
  }

  private flushAndGather(): void {
    this.gathering =
      this.gathered.length > 0 ? setTimeout(() => this.flushAndGather(), GATHER_MS) : undefined;
    this.flush();
  }

  private flush(): void {
    const patches = this.gathered.splice(0);
    if (patches.length > 0)
      for (const [socket, client] of this.clients) this.deliver(socket, client, patches);
  }

  private deliver(socket: WebSocket, client: Client, messages: readonly Uint8Array[]): void {
    if (socket.bufferedAmount > client.allowance) {
      this.cutOff(socket);
      return;
    }
    // One large delivery does not make a client slow; leaving more behind it does.
    if (socket.bufferedAmount === 0)
      client.allowance = messages.reduce(
        (bytes: number, { length }) => bytes + length,
        TWIN_LIMITS.unreadBytes,
      );
    client.connection.cork();
    for (const message of messages) socket.send(message, { binary: false });
    client.connection.uncork();
  }

  private beat(): void {
    for (const [socket, client] of this.clients) {
      if (client.alive && this.isStillWelcome(client)) socket.ping();
      else this.cutOff(socket);
      client.alive = false;
    }
  }

  private isStillWelcome({ request }: Client): boolean {
    try {
      return Boolean(this.guard.identify(request));
    } catch {
      return false;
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
