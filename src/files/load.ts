import { existsSync, readdirSync, statSync } from 'node:fs';
import { compileShop } from '../shop/compile/shop.js';
import type { ShopEvent } from '../shop/format/events.js';
import type { PlanInput } from '../shop/format/plan.js';
import type { Scenario } from '../shop/format/scenario.js';
import { InputError } from '../shop/input/errors.js';
import { hasKey } from '../shop/input/schema-tools.js';
import { unknownName } from '../shop/input/suggest.js';
import { compilePlan } from '../shop/plan/compile.js';
import { type Schedule, toPlan } from '../shop/plan/sequence.js';
import type { Shop } from '../shop/shop.js';
import type { Situation } from '../shop/snapshot.js';
import { nominalSchedule } from '../sim/experiment.js';
import { type Document, partOf, unplaced } from './document.js';
import { withIsoDates } from './document-dates.js';
import { readJson, readJsonList } from './formats/json.js';
import { readYaml } from './formats/yaml.js';
import type { ReadOptions } from './options.js';
import { packagePath } from './package.js';
import { type Content, contentOf, isTable, readContent } from './source.js';

export type { ReadOptions };

/** A file, the name of a bundled scenario, or the scenario itself. */
export type ScenarioSource = string | Scenario;
/** A file, or the plan itself. */
export type PlanSource = string | PlanInput;
/** A file, or the events themselves. */
export type EventsSource = string | readonly ShopEvent[];

export const bundledScenarios = (): string[] =>
  readdirSync(packagePath('scenarios'))
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => file.slice(0, -'.yaml'.length))
    .sort();

/** The file behind a scenario's name. A file of the user's own comes before a bundled one. */
export function scenarioFile(name: string): string {
  if (existsSync(name) && !statSync(name).isDirectory()) return name;
  const bundled = bundledScenarios();
  if (bundled.includes(name)) return packagePath('scenarios', `${name}.yaml`);
  if (/[./\\]/.test(name) || existsSync(name)) return name;
  throw new InputError(unknownName('file or bundled scenario', name, bundled));
}

export async function loadShop(source: ScenarioSource, options: ReadOptions = {}): Promise<Shop> {
  return shopOf(await loadScenarioDocument(source, options));
}

/** A scenario as its file has it, not yet checked. */
export async function loadScenarioDocument(
  source: ScenarioSource,
  options: ReadOptions = {},
): Promise<Document> {
  if (typeof source !== 'string') return unplaced(source);
  return scenarioIn(await readContent(scenarioFile(source), options), options);
}

export async function shopFromBytes(
  file: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
): Promise<Shop> {
  return shopOf(await scenarioIn(contentOf({ file, bytes }, options), options));
}

export const shopOf = ({ value, place }: Document): Shop => place(() => compileShop(value));

// Loaded only for a table, which keeps start-up short.
const tables = (): Promise<typeof import('./load-tables.js')> => import('./load-tables.js');

async function scenarioIn(content: Content, options: ReadOptions): Promise<Document> {
  if (isTable(content)) return (await tables()).scenarioInTables(content, options);
  if (content.format !== 'instance') return withIsoDates(documentIn(content), options);
  return (await import('./instances/read.js')).readInstance(content.file, content.text, options);
}

/** Any YAML or JSON file. */
export async function loadDocument(file: string, options: ReadOptions = {}): Promise<Document> {
  return documentIn(await readContent(file, options));
}

function documentIn(content: Content): Document {
  if (content.format === 'xlsx')
    throw new InputError({ place: content.file, message: 'expected YAML or JSON' });
  return (content.format.startsWith('json') ? readJson : readYaml)(content.file, content.text);
}

/** The shop after the events in a list, a JSON or JSON Lines file, or a sheet of work done. */
export async function loadSituation(
  shop: Shop,
  from: EventsSource | undefined,
  options: ReadOptions = {},
): Promise<Situation> {
  if (from === undefined) return { shop };
  const { situationAfter } = await import('../shop/floor/situation.js');
  if (typeof from !== 'string') return situationAfter(shop, listIn(unplaced(from)));
  const content = await readContent(from, options);
  const document = isTable(content)
    ? await (await tables()).eventsInTables(shop, content, options)
    : eventsIn(content, options);
  const events = listIn(document);
  return document.place(() => situationAfter(shop, events));
}

/** The events in a file that is no table, not yet checked. */
export function eventsIn(content: Content, options: ReadOptions): Document {
  const isJson = content.format !== 'xlsx' && (content.format !== 'yaml' || content.text.trim() === '');
  return withIsoDates(isJson ? readJsonList(content.file, content.text) : documentIn(content), options);
}

export function listIn({ value, place }: Document): unknown[] {
  return place(() => {
    if (Array.isArray(value)) return value;
    throw new InputError('expected a list of events');
  });
}

export async function loadPlan(
  situation: Situation,
  source: PlanSource,
  options: ReadOptions = {},
  compile = compilePlan,
): Promise<Schedule> {
  const { value, place } = await loadPlanDocument(situation.shop, source, options);
  return place(() => compile(situation, value));
}

/** A plan as its file has it, not yet checked. */
export async function loadPlanDocument(
  shop: Shop,
  source: PlanSource,
  options: ReadOptions = {},
): Promise<Document> {
  if (typeof source !== 'string') return unplaced(source);
  const content = await readContent(source, options);
  return isTable(content)
    ? (await tables()).planInTables(shop, content, options)
    : planWithin(withIsoDates(documentIn(content), options));
}

/** What `schedule`, `optimize` and `simulate` print with `--json` holds a plan too. */
function planWithin(document: Document): Document {
  const { value } = document;
  if (hasKey(value, 'plan')) return partOf(document, 'plan', value.plan);
  return hasKey(value, 'objectives') && hasKey(value, 'operations')
    ? { ...document, value: { version: 1, operations: value.operations } }
    : document;
}

/**
 * The plan to compare with, replayed nominally in `situation`: a plan, the `fifo` schedule of another
 * scenario, or by default the situation's own `fifo` schedule.
 */
export async function loadBaseline(
  situation: Situation,
  source: ScenarioSource | PlanSource | undefined,
  options: ReadOptions = {},
): Promise<Schedule> {
  if (source === undefined) return nominalSchedule({ ...situation, dispatch: { rule: 'fifo' } });
  const document =
    typeof source === 'string' ? await baselineIn(situation.shop, source, options) : unplaced(source);
  const plan = hasKey(document.value, 'operations')
    ? document.place(() => compilePlan(situation, document.value))
    : fifoPlanOf(shopOf(document), situation);
  return nominalSchedule({ ...situation, dispatch: { plan } });
}

async function baselineIn(shop: Shop, source: string, options: ReadOptions): Promise<Document> {
  const content = await readContent(scenarioFile(source), options);
  if (isTable(content)) return (await tables()).baselineInTables(shop, content, options);
  return planWithin(await scenarioIn(content, options));
}

function fifoPlanOf(other: Shop, situation: Situation): Schedule {
  const plan = toPlan(other, nominalSchedule({ shop: other, dispatch: { rule: 'fifo' } }));
  try {
    return compilePlan(situation, plan);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ message }] = error.problems;
    throw new InputError(
      `the fifo schedule of the baseline "${other.name}" is no plan for this shop: ${message}`,
    );
  }
}
