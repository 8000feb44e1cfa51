import querystring from 'node:querystring';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../shop/input/errors.js';
import { backOff } from '../back-off.js';
import { messageOf } from '../refusal.js';
import type { Services } from '../services.js';

const TIMEOUT_MS = 5000;
/** With pauses that double, some five minutes of trying. */
const TRIES = 60;
const MOST_WAITING = 1000;

/** Posts messages to one URL, in order and from a queue, so that nothing waits for whoever is there. */
export class Webhook {
  private readonly url: URL;
  private readonly headers: Record<string, string> = { 'Content-Type': 'application/json' };
  private readonly waiting: string[] = [];
  private readonly stop = new AbortController();
  private sending: Promise<void> | undefined;
  private failing = false;

  /** The address may hold a secret, so only its host is ever shown. */
  constructor(
    address: string,
    private readonly services: Pick<Services, 'counters' | 'log'>,
  ) {
    if (!/^https?:/i.test(address) || !URL.canParse(address))
      throw new InputError('webhook: expected a URL that begins with http:// or https://');
    this.url = new URL(address);
    const { username, password } = this.url;
    if (username)
      this.headers.Authorization = `Basic ${Buffer.from(querystring.unescape(`${username}:${password}`)).toString('base64')}`;
    this.url.username = this.url.password = '';
  }

  post(message: object): void {
    if (this.waiting.push(JSON.stringify(message)) > MOST_WAITING) {
      this.waiting.shift();
      this.services.counters.webhookDropped++;
    }
    this.sending ??= this.drain();
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.sending;
  }

  private async drain(): Promise<void> {
    await sleep(0);
    for (let body = this.waiting.shift(); body !== undefined; body = this.waiting.shift())
      if (!(await this.deliver(body))) this.services.counters.webhookDropped++;
    this.sending = undefined;
  }

  private async deliver(body: string): Promise<boolean> {
    const { signal } = this.stop;
    for (let failures = 0; failures < TRIES && !signal.aborted; failures++) {
      const status = await this.send(body).catch((error: Error) => messageOf(error.cause ?? error));
      if (signal.aborted) break;
      const wasFailing = this.failing;
      this.failing = typeof status === 'string' || status >= 300;
      if (!this.failing) return true;
      this.services.counters.webhookFailed++;
      if (!wasFailing) this.services.log(`the webhook at ${this.url.host} fails: ${status}`);
      // Whoever refuses one message would refuse it again, and may take the next.
      if (typeof status === 'number' && status < 500 && ![408, 429].includes(status)) break;
      await sleep(backOff(failures), undefined, { signal }).catch(() => {});
    }
    return false;
  }

  private async send(body: string): Promise<number> {
    const request = new AbortController();
    const leave = (): void => request.abort(new Error('no answer'));
    const timer = setTimeout(leave, TIMEOUT_MS);
    this.stop.signal.addEventListener('abort', leave);
    try {
      const { url, headers } = this;
      const response = await fetch(url, {
        method: 'POST',
        headers,
        body,
        redirect: 'manual',
        signal: request.signal,
      });
      await response.body?.cancel();
      return response.status;
    } finally {
      clearTimeout(timer);
      this.stop.signal.removeEventListener('abort', leave);
    }
  }
}
