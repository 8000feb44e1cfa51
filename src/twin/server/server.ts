import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { InputError } from '../../shop/input/errors.js';
import type { Shop } from '../../shop/shop.js';
import type { Guard } from '../access/guard.js';
import { LiveTwin } from '../live/live-twin.js';
import type { DispatchChoice } from '../plan/saved-plan.js';
import { messageOf, Refusal } from '../refusal.js';
import { mountRoom } from '../room/routes.js';
import type { Services } from '../services.js';
import { SimulatedTwin } from '../simulation/simulated-twin.js';
import type { StudyPool } from '../studies/study-pool.js';
import { StudyService } from '../studies/study-service.js';
import type { Twin } from '../twin.js';
import { guardedApp } from './app.js';
import { mountChanges } from './change-routes.js';
import { Clients } from './clients.js';
import type { App, Baseline, ServerContext } from './context.js';
import { mountEvents } from './event-routes.js';
import { metricsText } from './metrics.js';
import { mountTwin } from './routes.js';
import { mountScenario } from './scenario-routes.js';
import { mountStudies } from './study-routes.js';

/** How long requests under way get to end when the server stops. */
const GRACE_MS = 1000;

export interface ServerParts {
  readonly guard: Guard;
  readonly pool: StudyPool;
  readonly services: Services;
}

/** Serves one twin over HTTP and WebSocket. */
export class TwinServer implements ServerContext {
  readonly studies: StudyService;
  readonly app: App;
  private readonly clients: Clients;
  private readonly http: Server;

  constructor(
    private shown: { twin: Twin; baseline: Baseline | undefined },
    private readonly parts: ServerParts,
  ) {
    const { guard, pool, services } = parts;
    const { counters, log, seed } = services;
    this.studies = new StudyService(() => this.twin(), pool, seed);
    const app = guardedApp(guard, log, () => this.obstacle());
    this.app = app;
    mountChanges(app, this);
    mountTwin(app, this);
    mountScenario(app, this);
    mountEvents(app, this, counters);
    mountStudies(app, this);
    mountRoom(app, this);
    app.get('/metrics', (c) => {
      const twin = this.twin();
      const { state } = twin.stream;
      const feeds = twin instanceof LiveTwin ? twin.feeds.connected : new Map();
      const text = metricsText({
        counters,
        state,
        feeds,
        clients: this.clients.count,
        studies: pool.running,
      });
      return c.body(text, 200, { 'Content-Type': 'text/plain; version=0.0.4; charset=utf-8' });
    });
    this.clients = new Clients(shown.twin.stream, guard, counters);
    // A library must leave the program's own Request and Response alone.
    this.http = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
    this.http.on('upgrade', (request, socket, head) => this.clients.upgrade(request, socket, head));
  }

  twin(): Twin {
    return this.shown.twin;
  }

  simulation(): SimulatedTwin {
    if (this.shown.twin instanceof SimulatedTwin) return this.shown.twin;
    throw new Refusal(409, 'this twin is live, and only a simulation can be steered');
  }

  live(): LiveTwin {
    if (this.shown.twin instanceof LiveTwin) return this.shown.twin;
    throw new Refusal(409, 'this twin plays a simulation; start it with --live to send it events');
  }

  baseline(): Baseline | undefined {
    return this.shown.baseline;
  }

  open(shop: Shop, choice: DispatchChoice, baseline?: Baseline): void {
    const old = this.simulation();
    const twin = new SimulatedTwin(shop, choice, { ...old.playback, playing: true }, this.parts.services);
    old.close();
    this.shown = { twin, baseline };
    this.clients.follow(twin.stream);
  }

  /** Listens on the first of `ports` that is free, and gives the URL. */
  async listen(host: string, [port, ...others]: readonly number[]): Promise<string> {
    try {
      await once(this.http.listen(port, host), 'listening');
    } catch (error) {
      const inUse = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
      if (inUse && others.length > 0) return this.listen(host, others);
      const cause = inUse ? 'the port is in use; choose another with --port' : messageOf(error);
      throw new InputError(`cannot listen on ${host}:${port}: ${cause}`);
    }
    this.http.on('error', (error) => this.parts.services.log(messageOf(error)));
    const shown = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : isIPv6(host) ? `[${host}]` : host;
    return `http://${shown}:${(this.http.address() as AddressInfo).port}`;
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.http.close(resolve));
    this.clients.close();
    const impatience = setTimeout(() => {
      this.clients.terminate();
      this.http.closeAllConnections();
    }, GRACE_MS);
    await closed;
    clearTimeout(impatience);
  }

  private obstacle(): string | undefined {
    if (!this.http.listening) return 'the twin is stopping';
    return this.shown.twin instanceof LiveTwin ? this.shown.twin.obstacle() : undefined;
  }
}
