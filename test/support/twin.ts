import { once } from 'node:events';
import { request } from 'node:http';
import { createServer } from 'node:net';
import jsonPatch from 'fast-json-patch';
import seedrandom from 'seedrandom';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { serve } from '../../src/api/serve.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { observeEvents } from '../../src/sim/events/observe.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { openJournal } from '../../src/twin/journal/open.js';
import { LiveTwin } from '../../src/twin/live/live-twin.js';
import { restore } from '../../src/twin/live/restore.js';
import { Counters } from '../../src/twin/services.js';
import { CLI } from './cli.js';
import { launch, until } from './redis.js';

/** Two reels of 2 h on m1 or m2, then one weld of 3 h on m3 that takes both. Order a is due at hour 8. */
export const weldShop = (more = {}) => ({
  version: 1,
  machines: ['m1', 'm2', 'm3'],
  products: {
    pile: [
      { step: 'reel', runs: 2, time: { m1: 2, m2: 2 }, gives: { reels: 1 } },
      { step: 'weld', time: { m3: 3 }, takes: { reels: 2 } },
    ],
  },
  orders: [{ id: 'a', product: 'pile', due: 8 }],
  ...more,
});

/** Both reels on m1, so it ends at hour 7. */
export const weldPlan = {
  version: 1,
  operations: [
    { job: 'a', step: 'reel', run: 1, machine: 'm1', start: 0, end: 2 },
    { job: 'a', step: 'reel', run: 2, machine: 'm1', start: 2, end: 4 },
    { job: 'a', step: 'weld', run: 1, machine: 'm3', start: 4, end: 7 },
  ],
};

export const hoursFromNow = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

let lastId = 0;
export const event = (time, type, fields = {}) => ({ id: `t${++lastId}`, time, type, ...fields });
export const started = (time, machine, step, more = {}) =>
  event(time, 'started', { machine, job: 'a', step, ...more });
export const finished = (time, machine, step, more = {}) =>
  event(time, 'finished', { machine, job: 'a', step, ...more });

export function simulatedEvents(scenario, seed = 1) {
  const events = [];
  observeEvents({ shop: compileShop(scenario), dispatch: { rule: 'fifo' } }, seed).subscribe((one) =>
    events.push(one),
  );
  return events;
}

export function shuffled(items, seed) {
  const random = seedrandom.tychei(`shuffle ${seed}`);
  return items
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

export const floorOf = ({ machines, jobs }) => ({ machines, jobs });

/** A live twin on a real journal, with no server. It forecasts, on this thread, only if asked to. */
export async function openLive(
  scenario,
  {
    data = undefined,
    choice = { rule: 'fifo' },
    forecasts = false,
    clock = 'auto',
    silence = 2 * 3_600_000,
  } = {},
) {
  const shop = compileShop(scenario);
  const [logs, alerts] = [[], []];
  const services = {
    seed: 1,
    forecasts: forecasts ? inlineRunner : { run: () => new Promise(() => {}) },
    counters: new Counters(),
    log: (message) => logs.push(message),
    onAlert: (change) => alerts.push(change),
  };
  const journal = await openJournal(data, services);
  const firstPlan = { given: undefined, choose: async () => choice };
  const restored = await restore(shop, journal, firstPlan, services.log).catch((error) => {
    journal.close();
    throw error;
  });
  const twin = new LiveTwin(restored, { clock, silence }, services);
  twin.beginWatching();
  const close = () => {
    twin.close();
    journal.close();
  };
  onTestFinished(close);
  return { twin, journal, services, logs, alerts, close, state: () => twin.stream.state };
}

/** The forecast of an `openLive` twin, once it starts from `time` and has `jobs` jobs. */
export const forecastAt = (live, time, jobs = live.twin.shop.jobs.length) =>
  until(() => {
    const { forecast } = live.state();
    return forecast?.time === time && Object.keys(forecast.jobs).length === jobs && forecast;
  });

/** Speaks to a twin through node:http, which unlike fetch can set any header. */
export function clientOf(url, common = {}) {
  const send = (method, route, body, headers = {}) =>
    new Promise((resolve, reject) => {
      request(url + route, { method, agent: false, headers: { ...common, ...headers } }, (response) => {
        const chunks = [];
        response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => {
          const text = Buffer.concat(chunks).toString();
          const isJson = response.headers['content-type']?.includes('json');
          resolve({
            status: response.statusCode,
            headers: response.headers,
            body: isJson ? JSON.parse(text) : text,
          });
        });
      })
        .on('error', reject)
        .end(typeof body === 'object' ? JSON.stringify(body) : body);
    });
  return {
    url,
    get: (route, headers?) => send('GET', route, undefined, headers),
    post: (route, body?, headers?) => send('POST', route, body, headers),
    put: (route, body, headers?) => send('PUT', route, body, headers),
    send,
    state: async () => (await send('GET', '/api/state')).body.state,
    metric: async (name) => {
      const lines = (await send('GET', '/metrics')).body.split('\n');
      return Number(lines.find((line) => line.startsWith(`${name} `)).split(' ')[1]);
    },
  };
}

export async function startServer(options) {
  const logs = [];
  const { url, close } = await serve({
    port: 0,
    threads: 1,
    log: (message) => logs.push(message),
    ...options,
  });
  return { ...clientOf(url), logs, close };
}

/** A server that stops when the test ends. */
export async function served(options) {
  const server = await startServer(options);
  onTestFinished(server.close);
  return server;
}

/** The built command, as its own process. `shell` runs before it, in the shell that it replaces. */
export async function spawnTwin(args, shell = ':') {
  const twin = launch('sh', ['-c', `${shell}; exec "$@"`, 'sh', process.execPath, CLI, 'serve', ...args]);
  const refused = twin.ended.then(() => Promise.reject(new Error(twin.stderr)));
  const [url] = await Promise.race([until(() => /http:\S+/.exec(twin.stdout)), refused]);
  return Object.assign(twin, clientOf(url));
}

/** A stream client that applies its patches with an independent library. It resumes from `earlier`, if given. */
export async function follow(url, earlier = {}, options = {}) {
  const query = earlier.stream ? `?stream=${earlier.stream}&since=${earlier.seq}` : '';
  const socket = new WebSocket(`${url.replace('http', 'ws')}/ws${query}`, options);
  const client = { ...earlier, socket, types: [], onChange: () => {} };
  socket.on('message', (data, isBinary) => {
    const { type, patch, ...rest } = JSON.parse(data);
    if (isBinary) throw new Error('a browser would get a Blob');
    if (patch && rest.seq !== client.seq + 1) throw new Error(`seq ${rest.seq} after ${client.seq}`);
    if (patch) rest.state = jsonPatch.applyPatch(client.state, patch, true).newDocument;
    Object.assign(client, rest).types.push(type);
    client.onChange();
  });
  socket.on('error', () => {});
  onTestFinished(() => socket.terminate());
  await once(socket, query ? 'open' : 'message');
  return client;
}

/** Waits for a moment at which the client and the server are at the same `seq`, and gives both states. */
export const atSameSeq = (server, client) =>
  until(async () => {
    const { stream, seq, state } = (await server.get('/api/state')).body;
    return stream === client.stream && seq === client.seq && [structuredClone(client.state), state];
  });

/** Stands in for an MTConnect adapter: it records each connection, and what it hears there. */
export async function fakeAdapter(onConnection = (_socket) => {}) {
  const connections = [];
  const server = createServer((socket) => {
    const connection = { socket, heard: '' };
    socket
      .on('error', () => {})
      .on('data', (text) => {
        connection.heard += text;
      });
    connections.push(connection);
    onConnection(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const { socket } of connections) socket.destroy();
  });
  return { port: server.address().port, connections };
}
