import type { Shop } from '../shop/shop.js';
import { threadRunner } from '../study/runners/thread-runner.js';
import { Counters } from './counters.js';
import type { Course } from './plan-in-force.js';
import type { Baseline } from './server/context.js';
import { type Access, Guard } from './server/guard.js';
import { TwinServer } from './server/server.js';
import { Studies } from './server/studies.js';
import { checkSpeed, type Playback, SimulatedTwin } from './simulated.js';

export interface Launch {
  readonly shop: Shop;
  readonly access: Access;
  readonly ports: readonly number[];
  readonly seed: number;
  readonly threads: number;
  readonly baseline: Baseline | undefined;
  readonly playback: Playback;
  readonly course: Course;
  log(message: string): void;
}

export async function launch(settings: Launch): Promise<{ url: string; close(): Promise<void> }> {
  const { shop, access, seed, log, baseline } = settings;
  const guard = new Guard(access);
  checkSpeed(settings.playback.speed);
  const surroundings = { seed, log, counters: new Counters(), forecasts: threadRunner(1) };
  const studies = new Studies(settings.threads);
  const twin = new SimulatedTwin(shop, settings.course, settings.playback, surroundings);
  const server = new TwinServer({ twin, baseline }, { guard, studies, surroundings });
  const close = async (): Promise<void> => {
    await Promise.all([server.close(), studies.close()]);
    server.twin().close();
    await surroundings.forecasts.close();
  };
  try {
    return { url: await server.listen(access.host, settings.ports), close };
  } catch (error) {
    await close();
    throw error;
  }
}
