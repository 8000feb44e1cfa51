import type { Shop } from '../shop/shop.js';
import { threadRunner } from '../study/runners/thread-runner.js';
import { type Access, Guard } from './access/guard.js';
import { Webhook } from './alerts/webhook.js';
import type { Feed } from './feeds/feed.js';
import { type FeedOptions, feedsOf } from './feeds/kinds.js';
import { asInput } from './journal/damage.js';
import { type LiveSettings, LiveTwin } from './live/live-twin.js';
import { type FirstPlan, restore } from './live/restore.js';
import type { Baseline } from './server/context.js';
import { TwinServer } from './server/server.js';
import { Counters, type Services } from './services.js';
import { checkSpeed, type Playback, SimulatedTwin } from './simulation/simulated-twin.js';
import { StudyPool } from './studies/study-pool.js';
import type { Twin } from './twin.js';

export interface Mirroring extends LiveSettings {
  readonly data: string | undefined;
  readonly feeds: FeedOptions;
}

export interface Launch {
  readonly shop: Shop;
  readonly source: Playback | Mirroring;
  readonly firstPlan: FirstPlan;
  readonly baseline: Baseline | undefined;
  readonly access: Access;
  /** Where to post alerts. */
  readonly webhook: string | undefined;
  /** The first that is free is taken. */
  readonly ports: readonly number[];
  readonly seed: number;
  readonly threads: number;
  log(message: string): void;
}

type Closer = () => void | Promise<void>;

/** Puts a twin, its feeds and its server together. They are closed in the reverse order, also if one fails to start. */
export async function launch(settings: Launch): Promise<{ url: string; close(): Promise<void> }> {
  const { access, seed, log, baseline } = settings;
  const guard = new Guard(access, log);
  const counters = new Counters();
  const webhook =
    settings.webhook === undefined ? undefined : new Webhook(settings.webhook, { counters, log });
  const forecasts = threadRunner(1);
  const services: Services = { seed, log, counters, forecasts, onAlert: (change) => webhook?.post(change) };
  const closers: Closer[] = [() => forecasts.close(), () => webhook?.close()];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closing ??= closers.reduceRight<Promise<void>>((done, closer) => done.then(closer), Promise.resolve());
    return closing;
  };
  try {
    const { twin, feeds } = await openTwin(settings, services, closers);
    const pool = new StudyPool(settings.threads);
    const server = new TwinServer({ twin, baseline }, { guard, pool, services });
    closers.push(async () => {
      await Promise.all([server.close(), pool.close(), ...feeds.map((feed) => feed.close())]);
      server.twin().close();
    });
    const url = await server.listen(access.host, settings.ports);
    await Promise.all(feeds.map((feed) => feed.start()));
    if (twin instanceof LiveTwin) twin.beginWatching();
    return { url, close };
  } catch (error) {
    await close();
    throw asInput(error);
  }
}

async function openTwin(
  { shop, source, firstPlan }: Launch,
  services: Services,
  closers: Closer[],
): Promise<{ twin: Twin; feeds: Feed[] }> {
  if ('speed' in source) {
    checkSpeed(source.speed);
    return {
      twin: new SimulatedTwin(shop, await firstPlan.choose({ shop }), source, services),
      feeds: [],
    };
  }
  const makers = feedsOf(source.feeds, shop);
  const journal = await (await import('./journal/open.js')).openJournal(source.data, services);
  closers.push(() => journal.close());
  if (source.data === undefined) services.log('without --data, this twin forgets its events when it stops');
  const twin = new LiveTwin(await restore(shop, journal, firstPlan, services.log), source, services);
  return { twin, feeds: await Promise.all(makers.map((make) => make(twin, services))) };
}
