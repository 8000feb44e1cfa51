import { setTimeout as sleep } from 'node:timers/promises';
import type { ShopEvent } from '../../shop/format/events.js';
import { InputError } from '../../shop/input/errors.js';
import { toHours, toMs } from '../../shop/time.js';
import { EventWriter } from '../../sim/events/event-writer.js';
import { type Experiment, kernelFor } from '../../sim/experiment.js';
import { backOff } from '../back-off.js';
import { brokerOf } from '../feeds/addresses.js';
import { messageOf } from '../refusal.js';

const BATCH_EVENTS = 1000;
const LONGEST_SLEEP_MS = 60_000;
/** How long a twin or a broker that has answered once may be away, as for a restart. */
const PATIENCE_MS = 60_000;
const REQUEST_TIMEOUT_MS = 30_000;

/** The way to a live twin. */
export interface Sender {
  /** The twin's plan in force, if this way can tell. */
  plan(): Promise<unknown>;
  /** Resolves once the twin or the broker has acknowledged the events. */
  send(events: readonly ShopEvent[]): Promise<void>;
  close(): Promise<void>;
}

export interface PlaySettings {
  /** Without a seed the run is nominal. */
  readonly seed: number | undefined;
  /** Simulated hours a second. */
  readonly speed: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (hours: number, events: number) => void;
}

/** Runs a simulation against the wall clock, and sends each event when it is due. */
export async function playFloor(
  experiment: Experiment,
  sender: Sender,
  { seed, speed, signal, onProgress }: PlaySettings,
): Promise<{ events: number; makespan: number }> {
  const due: ShopEvent[] = [];
  const observer = new EventWriter(experiment.shop, (event) => due.push({ ...event, source: 'play' }));
  const kernel = kernelFor(experiment, { seed, observer });
  const began = performance.now();
  const wait = (): number => began + (1000 * kernel.nextTime) / toMs(1) / speed - performance.now();
  let events = 0;
  kernel.begin();
  while (kernel.ledger.unfinished > 0) {
    signal?.throwIfAborted();
    while (wait() > 0) await sleep(Math.min(LONGEST_SLEEP_MS, wait()), undefined, { signal });
    while (wait() <= 0 && due.length < BATCH_EVENTS) kernel.step();
    events += due.length;
    while (due.length > 0) await sender.send(due.splice(0, BATCH_EVENTS));
    onProgress?.(toHours(kernel.now), events);
  }
  return { events, makespan: toHours(kernel.ledger.makespan) };
}

export async function senderTo(
  address: string,
  token: string | undefined,
  signal?: AbortSignal,
): Promise<Sender> {
  if (/^mqtts?:/i.test(address)) return mqttSender(address, signal);
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && ['http:', 'https:'].includes(url.protocol) && !url.username)
    return httpSender(url, token, signal);
  throw new InputError('to: expected the URL of a live twin, or mqtt://HOST[:PORT][/TOPIC]');
}

function httpSender(base: URL, token: string | undefined, signal: AbortSignal | undefined): Sender {
  const headers = { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) };
  let patience = 0;
  const request = async (route: string, body?: string): Promise<unknown> => {
    const url = new URL(`${base.pathname.replace(/\/$/, '')}${route}`, base);
    const giveUp = performance.now() + patience;
    for (let failures = 0; ; failures++) {
      try {
        const timeout = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
        const response = await fetch(url, { method: body ? 'POST' : 'GET', headers, body, signal: timeout });
        const answer = await response.json().catch(() => ({ error: 'that is not a twin' }));
        patience = PATIENCE_MS;
        if (response.ok && !answer.error) return answer;
        const Fault = response.status < 500 ? InputError : Error;
        throw new Fault(`${url} answered ${response.status}: ${answer.error}`);
      } catch (error) {
        if (error instanceof InputError) throw error;
        if (performance.now() >= giveUp)
          throw new Error(
            `cannot send to the twin at ${base}: ${messageOf((error as Error).cause ?? error)}`,
          );
      }
      // An event is known by its id, so sending it again is harmless.
      await sleep(backOff(failures), undefined, { signal });
    }
  };
  return {
    plan: () => request('/api/plan'),
    send: async (events) => void (await request('/api/events', JSON.stringify(events))),
    close: async () => {},
  };
}

async function mqttSender(address: string, signal: AbortSignal | undefined): Promise<Sender> {
  const { url, topic } = brokerOf(address);
  const { connectAsync } = await import('mqtt');
  const client = await connectAsync(url, {}, false).catch((error: unknown) => {
    throw new Error(`cannot reach the broker at ${new URL(url).host}: ${messageOf(error)}`);
  });
  // The client reconnects by itself, and then sends again what was not acknowledged.
  client.on('error', () => {});
  return {
    plan: async () => undefined,
    async send(events) {
      const sent = new AbortController();
      const stop = (): void => sent.abort(signal?.reason);
      signal?.addEventListener('abort', stop);
      const overdue = sleep(PATIENCE_MS, undefined, { signal: sent.signal }).then(() => {
        throw new Error(`the broker at ${new URL(url).host} has stopped answering`);
      });
      try {
        await Promise.race([client.publishAsync(topic, JSON.stringify(events), { qos: 1 }), overdue]);
      } finally {
        signal?.removeEventListener('abort', stop);
        sent.abort();
      }
    },
    close: () => client.endAsync(true),
  };
}
