import { loadShop, type PlanSource, type ReadOptions, type ScenarioSource } from '../files/load.js';
import { InputError } from '../shop/input/errors.js';
import { parseDuration } from '../shop/time.js';
import { FEED_KINDS } from '../twin/feeds/kinds.js';
import type { Launch } from '../twin/launch.js';
import { CLOCK_MODES } from '../twin/live/present.js';
import type { DispatchChoiceOptions } from './inputs/dispatch-choice.js';
import { baselineOf } from './inputs/load.js';
import { oneOf, seedOf, wholeNumber } from './inputs/options.js';
import { threadsOf } from './inputs/runners.js';

export interface ServeOptions extends ReadOptions, DispatchChoiceOptions {
  scenario: ScenarioSource;
  /** A plan for the page to compare with, or a scenario whose `fifo` schedule is one. */
  baseline?: ScenarioSource | PlanSource;
  /** Default 8080; a simulation takes any free port if that is in use. 0 is any free port. */
  port?: number;
  /** Default 127.0.0.1. Any but a loopback address needs a `token` or `tokens`. */
  host?: string;
  /** A token that allows everything. Default: the environment's PILETWIN_TOKEN. */
  token?: string;
  /** A file of named tokens with roles, as `token` writes it. */
  tokens?: string;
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
  /** Mirrors the events that it is sent, instead of playing a simulation. */
  live?: boolean;
  /** The folder of a live twin's journal. Without one, it forgets its events when it stops. */
  data?: string;
  /** A broker to take events from: `mqtt://[USER:PASSWORD@]HOST[:PORT][/TOPIC]`. */
  mqtt?: string;
  /** MTConnect adapters, each as `MACHINE=HOST:PORT[/ITEM]`. */
  shdr?: string | readonly string[];
  /** Which stamps a live twin believes: `wall` for a real floor, `events` for a replay. Default `auto`. */
  clock?: 'auto' | 'wall' | 'events';
  /** How long a feed may say nothing while a finish is overdue: hours, or text such as "30 min". Default 2. */
  silence?: number | string;
  /** A URL to post each alert to, when it is raised and when it clears. Default: the environment's PILETWIN_WEBHOOK. */
  webhook?: string;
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
    webhook = process.env.PILETWIN_WEBHOOK || undefined,
  } = options;
  const source = sourceOf(options);
  // Whatever sends events to a live twin must find it where it was.
  const usualPorts = options.live ? [DEFAULT_PORT] : [DEFAULT_PORT, 0];
  const shop = await loadShop(options.scenario, options);
  const [{ launch }, { chooseDispatch, givenTag }] = await Promise.all([
    import('../twin/launch.js'),
    import('./inputs/dispatch-choice.js'),
  ]);
  const baseline = await baselineOf({ shop }, options);
  return launch({
    shop,
    source,
    firstPlan: {
      given: await givenTag(shop, options),
      choose: (situation) => chooseDispatch(situation, options),
    },
    baseline: baseline && { label: baseline.name, schedule: baseline.plan },
    access: { host, token, tokens: options.tokens, allowHosts: allowHost },
    webhook,
    ports: port === undefined ? usualPorts : [wholeNumber('port', port, 0, 65_535)],
    seed: seedOf(options),
    threads: threadsOf(options),
    log: options.log ?? ((message) => console.error(message)),
  });
}

function sourceOf(options: ServeOptions): Launch['source'] {
  const {
    live,
    data,
    clock = 'auto',
    silence = 2,
    speed = 1,
    paused,
    loop = false,
    nominal = false,
  } = options;
  const others = live
    ? (['speed', 'paused', 'loop', 'nominal'] as const)
    : (['data', 'clock', 'silence', ...FEED_KINDS] as const);
  const stray = others.find((name) => options[name] !== undefined && options[name] !== false);
  if (stray)
    throw new InputError(
      `${stray} is for ${live ? 'a simulation; drop it, or --live' : 'a live twin; add --live'}`,
    );
  if (!live) return { speed, playing: !paused, loop, nominal };
  return { data, feeds: options, clock: oneOf('clock', clock, CLOCK_MODES), silence: silenceOf(silence) };
}

function silenceOf(value: number | string): number {
  const ms = parseDuration(value);
  if (ms !== undefined && ms >= 100) return ms;
  throw new InputError(
    `silence: expected hours above 0, or text such as "30 min" (found ${JSON.stringify(value)})`,
  );
}
