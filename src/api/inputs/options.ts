import type { EventsSource, PlanSource, ReadOptions, ScenarioSource } from '../../files/load.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { type Clock, HOUR, parseInstant } from '../../shop/time.js';
import type { Rule, RuleName } from '../../sim/policies/dispatch-rules.js';

export interface ShopOptions extends ReadOptions {
  scenario: ScenarioSource;
  /** Events that have already happened, to start from. */
  from?: EventsSource;
}

export interface DispatchOptions {
  plan?: PlanSource;
  /** A rule of your own runs on the calling thread. */
  rule?: RuleName | Rule;
  /** Starts no run before its planned start. */
  hold?: boolean;
}

export interface RunOptions {
  /** Default 1. */
  seed?: number;
  /** Default: all cores. No result depends on it. */
  threads?: number;
  /** Spreads the work over the `piletwin worker`s on this Redis. */
  redis?: string;
  signal?: AbortSignal;
}

export interface ReportOptions {
  /** An HTML file to write the report to. */
  report?: string;
}

export const seedOf = ({ seed = 1 }: { seed?: number }): number =>
  wholeNumber('seed', seed, 0, Number.MAX_SAFE_INTEGER);

export const replicationsOf = ({ replications = 1000 }: { replications?: number }): number =>
  wholeNumber('replications', replications, 1, LIMITS.replications);

export function wholeNumber(option: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const fault = value > most ? `past the limit of ${most}` : `expected a whole number from ${least} up`;
  throw new InputError(`${option}: ${fault} (found ${value})`);
}

export function positiveNumber(option: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${option}: expected a number above 0 (found ${value})`);
}

export function oneOf<Name extends string>(kind: string, value: string, known: readonly Name[]): Name {
  const name = known.find((candidate) => candidate === value);
  if (name === undefined)
    throw new InputError(`unknown ${kind} ${JSON.stringify(value)}; expected one of ${known.join(', ')}`);
  return name;
}

/** Milliseconds since hour 0, from hours or a date. */
export function instantOf(option: string, value: number | string, clock: Clock): number {
  const ms = parseInstant(value, clock);
  if (ms !== undefined && ms >= 0 && ms <= LIMITS.hours * HOUR) return ms;
  throw new InputError(
    `${option}: expected hours or a date, from the scenario's start on (found ${JSON.stringify(value)})`,
  );
}
