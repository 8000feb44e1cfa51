import { InputError } from '../../shop/input/errors.js';
import { unknownName } from '../../shop/input/suggest.js';
import type { Shop } from '../../shop/shop.js';

export interface Broker {
  /** It may hold a password, so it is never shown. */
  readonly url: string;
  readonly topic: string;
}

export interface Adapter {
  readonly machine: string;
  readonly host: string;
  readonly port: number;
  /** The name of the data item that carries the execution state. */
  readonly item: string;
}

const DEFAULT_TOPIC = 'piletwin/events';

/** Reads `mqtt://[USER:PASSWORD@]HOST[:PORT][/TOPIC]`. */
export function brokerOf(text: string): Broker {
  try {
    // A # is a wildcard here, not the start of a fragment.
    const url = new URL(text.replaceAll('#', '%23'));
    const topic = decodeURIComponent(url.pathname.slice(1)).replace(/\/#?$/, '') || DEFAULT_TOPIC;
    url.pathname = '';
    if (['mqtt:', 'mqtts:'].includes(url.protocol) && url.hostname) return { url: url.href, topic };
  } catch {
    // Answered below, without the text, which may hold a password.
  }
  throw new InputError('mqtt: expected mqtt://HOST[:PORT][/TOPIC], or mqtts://');
}

/** Reads each `MACHINE=HOST:PORT[/ITEM]`. */
export function adaptersOf(shop: Shop, texts: readonly string[]): Adapter[] {
  const taken = new Set<string>();
  return texts.map((text) => {
    const refuse = (message: string): never => {
      throw new InputError(`shdr ${JSON.stringify(text)}: ${message}`);
    };
    const [, name, host, port, item = 'execution'] =
      /^(.+)=(\[.+\]|[^:/\s]+):(\d+)(?:\/(.+))?$/.exec(text) ?? [];
    if (!name || Number(port) < 1 || Number(port) > 65_535)
      refuse('expected MACHINE=HOST:PORT, or MACHINE=HOST:PORT/ITEM to name the execution item');
    if (!shop.machines.includes(name)) refuse(unknownName('machine', name, shop.machines));
    if (taken.has(name)) refuse(`${name} has an adapter already`);
    taken.add(name);
    return { machine: name, host: host.replace(/^\[|\]$/g, ''), port: Number(port), item };
  });
}
