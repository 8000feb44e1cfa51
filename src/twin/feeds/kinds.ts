import type { Shop } from '../../shop/shop.js';
import type { LiveTwin } from '../live/live-twin.js';
import type { Services } from '../services.js';
import { adaptersOf, brokerOf } from './addresses.js';
import type { Feed } from './feed.js';

/** The options of `serve` that name feeds. */
export interface FeedOptions {
  /** A broker to take events from: `mqtt://[USER:PASSWORD@]HOST[:PORT][/TOPIC]`. */
  mqtt?: string;
  /** MTConnect adapters, each as `MACHINE=HOST:PORT[/ITEM]`. */
  shdr?: string | readonly string[];
}

export type FeedMaker = (twin: LiveTwin, services: Services) => Promise<Feed>;

/** Each kind checks its addresses at once, before a journal is opened, and loads its code only if it is used. */
const KINDS: Record<keyof FeedOptions, (addresses: readonly string[], shop: Shop) => FeedMaker[]> = {
  mqtt: (addresses) =>
    addresses
      .map(brokerOf)
      .map(
        (broker) => async (twin, services) =>
          new (await import('./mqtt.js')).MqttFeed(broker, twin, services),
      ),
  shdr: (addresses, shop) =>
    adaptersOf(shop, addresses).map(
      (adapter) => async (twin, services) =>
        new (await import('./shdr.js')).ShdrFeed(adapter, twin, services),
    ),
};

export const FEED_KINDS = Object.keys(KINDS) as (keyof FeedOptions)[];

export const feedsOf = (options: FeedOptions, shop: Shop): FeedMaker[] =>
  FEED_KINDS.flatMap((kind) => KINDS[kind]([options[kind] ?? []].flat(), shop));
