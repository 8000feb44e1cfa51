import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { parse } from 'yaml';
import { compileShop } from '../shop/compile.js';
import { InputError } from '../shop/errors.js';
import type { ShopEvent } from '../shop/events.js';
import type { PlanInput } from '../shop/plan.js';
import type { Scenario } from '../shop/scenario.js';
import { compilePlan, type Schedule } from '../shop/sequence.js';
import type { Shop } from '../shop/shop.js';
import type { Situation } from '../shop/snapshot.js';
import { packagePath } from './package.js';

/** A file, the name of a bundled scenario, or the scenario itself. */
export type ScenarioSource = string | Scenario;
/** A file, or the plan itself. */
export type PlanSource = string | PlanInput;
/** A file, or the events themselves. */
export type EventsSource = string | readonly ShopEvent[];

/** Settles what a file leaves open. */
export interface ReadOptions {
  /** How to read `03/04/2027`. */
  dateOrder?: 'dmy' | 'mdy';
}

export async function loadShop(source: ScenarioSource, _options: ReadOptions = {}): Promise<Shop> {
  if (typeof source !== 'string') return compileShop(source);
  const file = existsSync(source) ? source : packagePath('scenarios', `${source}.yaml`);
  return compileShop(parse(await readFile(file, 'utf8')));
}

export async function loadSituation(
  shop: Shop,
  from: EventsSource | undefined,
  _options: ReadOptions = {},
): Promise<Situation> {
  if (from !== undefined) throw new InputError('this version cannot start from events');
  return { shop };
}

export async function loadPlan(
  situation: Situation,
  source: PlanSource,
  _options: ReadOptions = {},
): Promise<Schedule> {
  return compilePlan(situation, typeof source === 'string' ? parse(await readFile(source, 'utf8')) : source);
}
