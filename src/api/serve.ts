import { basename } from 'node:path';
import {
  loadBaseline,
  loadShop,
  type PlanSource,
  type ReadOptions,
  type ScenarioSource,
} from '../files/load.js';
import type { Shop } from '../shop/shop.js';
import type { RuleName } from '../sim/rules.js';
import type { Baseline } from '../twin/server/context.js';
import { seedOf, wholeNumber } from './options.js';
import { threadsOf } from './runners.js';

export interface ServeOptions extends ReadOptions {
  scenario: ScenarioSource;
  /** Given neither this nor `rule`, the twin optimizes first. */
  plan?: PlanSource;
  rule?: RuleName;
  /** Starts no run before its planned start. */
  hold?: boolean;
  /** A plan for the page to compare with, or a scenario whose `fifo` schedule is one. */
  baseline?: ScenarioSource | PlanSource;
  /** Default 8080; a simulation takes any free port if that is in use. 0 is any free port. */
  port?: number;
  /** Default 127.0.0.1. Any but a loopback address needs a `token`. */
  host?: string;
  /** Default: the environment's PILETWIN_TOKEN. */
  token?: string;
  /** Further host names to answer to, such as a proxy's. */
  allowHost?: readonly string[];
  /** Simulated hours a second. Default 1. */
  speed?: number;
  /** Waits at hour 0 for `play`. */
  paused?: boolean;
  /** Starts the simulation again after its last finish. */
  loop?: boolean;
  /** Simulates with no slack, rework or failures. */
  nominal?: boolean;
  /** Default 1. */
  seed?: number;
  /** Threads for studies. Default: all cores. */
  threads?: number;
  /** Gets the twin's warnings. Default: they go to stderr. */
  log?: (message: string) => void;
}

export interface RunningTwin {
  /** With the real port. */
  url: string;
  close(): Promise<void>;
}

const DEFAULT_PORT = 8080;

/** Starts a twin and its server, and resolves once it is listening. */
export async function serve(options: ServeOptions): Promise<RunningTwin> {
  const {
    host = '127.0.0.1',
    port,
    token = process.env.PILETWIN_TOKEN || undefined,
    allowHost = [],
  } = options;
  const ports = port === undefined ? [DEFAULT_PORT, 0] : [wholeNumber('port', port, 0, 65_535)];
  const shop = await loadShop(options.scenario, options);
  const { launch } = await import('../twin/launch.js');
  const { courseOf } = await import('./course.js');
  const { speed = 1, paused = false, loop = false, nominal = false } = options;
  return launch({
    shop,
    access: { host, token, allowHosts: allowHost },
    ports,
    seed: seedOf(options),
    threads: threadsOf(options),
    baseline: await baselineOf(shop, options),
    log: options.log ?? ((message) => console.error(message)),
    playback: { speed, playing: !paused, loop, nominal },
    course: await courseOf({ shop }, options),
  });
}

async function baselineOf(shop: Shop, options: ServeOptions): Promise<Baseline | undefined> {
  const { baseline } = options;
  if (baseline === undefined) return undefined;
  const label = typeof baseline === 'string' ? basename(baseline) : 'baseline';
  return { label, schedule: await loadBaseline({ shop }, baseline, options) };
}
