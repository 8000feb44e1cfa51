import type { Shop } from '../../shop/shop.js';
import type { LiveTwin } from '../live/live-twin.js';
import type { Services } from '../services.js';
import { adaptersOf, brokerOf } from './addresses.js';
import type { Feed } from './feed.js';

export type FeedMaker = (twin: LiveTwin, services: Services) => Promise<Feed>;

/** Each kind checks its addresses at once, before a journal is opened, and loads its code only if it is used. */
const KINDS = {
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
} satisfies Record<string, (addresses: readonly string[], shop: Shop) => FeedMaker[]>;

/** Each is an option of `serve`, with one address or several. */
export const FEED_KINDS = Object.keys(KINDS) as (keyof typeof KINDS)[];
export type FeedOptions = Partial<Record<keyof typeof KINDS, string | readonly string[]>>;

export const feedsOf = (options: FeedOptions, shop: Shop): FeedMaker[] =>
  FEED_KINDS.flatMap((kind): FeedMaker[] => KINDS[kind]([options[kind] ?? []].flat(), shop));
