import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { firstValueFrom, toArray } from 'rxjs';
import WebSocket from 'ws';
import { observe } from '../../dist/js/index.js';
import { median, percentile, record, report, sized, timed } from '../measure.js';
import { CLI } from '../process.js';

export const about = 'the live twin, as its own process with its journal on disk';

const EVENTS = sized(1_000_000, 40_000);
const BATCH = 1000;
const [CLIENTS, EVENTS_PER_SECOND, SECONDS] = [200, 100, sized(10, 2)];

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'piletwin-bench-'));
  try {
    await forecasts(join(folder, 'forecasts'));
    await manyClients(join(folder, 'clients'));
    await longJournal(join(folder, 'million'), folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Lends `work` a live twin, and then kills it, as a power cut would. */
async function withTwin(scenario, data, work) {
  const args = [CLI, 'serve', scenario, '--live', '--data', data, '--port', '0', '--json'];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const agent = new Agent({ keepAlive: true, maxSockets: 16 });
  const exited = once(child, 'exit');
  try {
    const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
    const { url } = JSON.parse(line);
    const ask = async (route, body) => {
      const asked = request(url + route, { agent, method: body ? 'POST' : 'GET' }).end(body);
      const [response] = await once(asked, 'response');
      const answer = await text(response);
      if (response.statusCode !== 200) throw new Error(answer);
      return answer;
    };
    return await work({
      post: async (events) => JSON.parse(await ask('/api/events', JSON.stringify(events))),
      state: async () => JSON.parse(await ask('/api/state')).state,
      megabytes: async () => /^process_resident_memory_bytes (\d+)/m.exec(await ask('/metrics'))[1] / 2 ** 20,
      connect: async () => {
        const socket = new WebSocket(`${url.replace('http', 'ws')}/ws`).on('error', () => {});
        await once(socket, 'message');
        return socket;
      },
    });
  } finally {
    agent.destroy();
    child.kill('SIGKILL');
    await exited;
  }
}

const replaced = (message, path) =>
  JSON.parse(message).patch.find((operation) => operation.path === path)?.value;

/** The first forecast tells that the twin has finished starting. */
async function untilForecast(twin) {
  while (!(await twin.state()).forecast) await sleep(50);
}

async function forecasts(data) {
  const events = await firstValueFrom(observe({ scenario: '25-piles' }).pipe(toArray()));
  const finishes = events
    .flatMap((event, index) => (event.type === 'finished' ? [index] : []))
    .slice(0, sized(20, 5));
  const delays = await withTwin('25-piles', data, async (twin) => {
    await untilForecast(twin);
    const socket = await twin.connect();
    const seconds = [];
    for (const [turn, index] of finishes.entries()) {
      const { time } = events[index];
      if (time === events[finishes[turn - 1]]?.time) continue;
      const fresh = new Promise((resolve) => {
        socket.removeAllListeners('message');
        socket.on('message', (message) => replaced(message, '/forecast')?.time === time && resolve());
      });
      seconds.push((await timed(() => Promise.all([twin.post(events.slice(0, index + 1)), fresh]))).seconds);
    }
    return seconds;
  });
  const worst = Math.max(...delays);
  const figure = `${median(delays).toFixed(2)} s, at worst ${worst.toFixed(2)} s`;
  record('event to a fresh 25-pile forecast, seconds', median(delays));
  report('event to a fresh 25-pile forecast', figure, 'within 1 s', worst < 1);
}

/** A delay runs from the moment an event was due to be sent until a client has its patch. */
async function manyClients(data) {
  const count = EVENTS_PER_SECOND * SECONDS;
  const delays = [];
  await withTwin('25-piles', data, async (twin) => {
    await untilForecast(twin);
    const sockets = [];
    while (sockets.length < CLIENTS) sockets.push(await twin.connect());
    const posts = [];
    const began = performance.now();
    const dueAt = (k) => began + (1000 * k) / EVENTS_PER_SECOND;
    const done = sockets.map(
      (socket) =>
        new Promise((resolve, reject) => {
          let seen = 0;
          socket.on('close', () => reject(new Error('a client was cut off')));
          socket.on('message', (message) => {
            // Event k is at hour k / 100, so the time in a patch says which events it holds.
            const hours = /"\/time","value":([\d.]+)/.exec(message.toString('latin1', 0, 100))?.[1];
            while (seen < Math.round(hours * 100)) delays.push(performance.now() - dueAt(++seen));
            if (seen === count) resolve();
          });
        }),
    );
    for (let k = 1; k <= count; k++) {
      if (dueAt(k) > performance.now()) await sleep(dueAt(k) - performance.now());
      posts.push(twin.post({ id: `e${k}`, time: k / 100, type: k % 2 ? 'down' : 'up', machine: 'm8' }));
    }
    await Promise.all([...posts, ...done]);
  });
  const p99 = percentile(delays, 0.99);
  record(`median delay to ${CLIENTS} clients, ms`, median(delays));
  record('  its 99th percentile', p99);
  report(
    `delay to ${CLIENTS} clients at ${EVENTS_PER_SECOND} events a second`,
    `p50 ${median(delays).toFixed(0)} ms, p99 ${p99.toFixed(0)} ms`,
    'p99 under 100 ms',
    p99 < 100,
  );
}

/** A plant that never stops: one order after another, each through its five steps, with a stop now and then. */
function* endlessBatches() {
  const route = { splice: 'm1', cut: 'm6', roll: 'm8', 'long-weld': 'm2', 'circ-weld': 'm3' };
  const events = [];
  let count = 0;
  const add = (event) => events.push({ id: `e${++count}`, time: count / 100, ...event });
  for (let order = 1; ; order++) {
    add({ type: 'ordered', order: { id: `o${order}`, product: 'OWTSPP-1' } });
    for (const [step, machine] of Object.entries(route)) {
      for (const type of ['started', 'finished']) add({ type, machine, job: `o${order}`, step });
    }
    for (const type of ['down', 'up']) add({ type, machine: 'm9' });
    if (events.length >= BATCH) yield events.splice(0, BATCH);
  }
}

/** The same batches as lines in a file, each synced: what the disk alone allows. */
function appendAndSync(file, count) {
  const [batches, descriptor] = [endlessBatches(), openSync(file, 'a')];
  for (let sent = 0; sent < count; sent += BATCH) {
    writeSync(descriptor, `${JSON.stringify(batches.next().value)}\n`);
    fsyncSync(descriptor);
  }
  closeSync(descriptor);
}

async function longJournal(data, folder) {
  const memory = [];
  const visible = ({ time, machines, jobs }) => JSON.stringify({ time, machines, jobs });
  const before = await withTwin('five-piles', data, async (twin) => {
    const batches = endlessBatches();
    const { seconds } = await timed(async () => {
      for (let stored = 0; stored < EVENTS; ) {
        stored += (await twin.post(batches.next().value)).accepted;
        memory.push(await twin.megabytes());
      }
    });
    const rate = EVENTS / seconds;
    record('events stored a second', rate, 'higher');
    report(`events stored a second, in batches of ${BATCH}`, rate.toFixed(0), 'at least 5,000', rate >= 5000);
    return visible(await twin.state());
  });
  const plain = await timed(() => appendAndSync(join(folder, 'plain.jsonl'), EVENTS / 10));
  report('the same, only appended to a file and synced', (EVENTS / 10 / plain.seconds).toFixed(0));

  // The heaps and the buffer of patches take the first few hundred batches to reach their size.
  const fifth = memory.length / 5;
  const [early, late] = [median(memory.slice(2 * fifth, 3 * fifth)), median(memory.slice(-fifth))];
  const figure = [median(memory.slice(0, fifth)), early, late]
    .map((size) => `${size.toFixed(0)} MB`)
    .join(', ');
  record('memory at the end, MB', late);
  report(
    'memory near 100,000, 500,000 and 900,000 events',
    figure,
    'the last two within 10%',
    late < 1.1 * early,
  );

  const began = performance.now();
  await withTwin('five-piles', data, async (twin) => {
    if (visible(await twin.state()) !== before) throw new Error('the restart did not restore the state');
    const seconds = (performance.now() - began) / 1000;
    record('restart after SIGKILL, seconds', seconds);
    report('restart after SIGKILL on a million events', `${seconds.toFixed(2)} s`, 'under 5 s', seconds < 5);
  });
}
