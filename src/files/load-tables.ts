import type { Shop } from '../shop/shop.js';
import type { Document } from './document.js';
import { eventsInSheets } from './history/event-sheets.js';
import { scenarioInSheets } from './import/scenario.js';
import type { ReadOptions } from './options.js';
import { PLAN, planInSheets } from './plans/read.js';
import type { Content } from './source.js';
import { Reading, sheetsOf } from './tables/reading.js';

export async function scenarioInTables(content: Content, options: ReadOptions): Promise<Document> {
  return scenarioInSheets(await sheetsOf(content), new Reading(options));
}

export async function planInTables(shop: Shop, content: Content, options: ReadOptions): Promise<Document> {
  return planInSheets(shop, await sheetsOf(content), new Reading(options));
}

export async function eventsInTables(shop: Shop, content: Content, options: ReadOptions): Promise<Document> {
  return eventsInSheets(shop, await sheetsOf(content), new Reading(options));
}

/** A plan if a sheet has a plan's columns, and else a scenario. */
export async function baselineInTables(
  shop: Shop,
  content: Content,
  options: ReadOptions,
): Promise<Document> {
  const [sheets, reading] = [await sheetsOf(content), new Reading(options)];
  const isPlan = sheets.some((sheet) => reading.fits(sheet, PLAN));
  return isPlan ? planInSheets(shop, sheets, reading) : scenarioInSheets(sheets, reading);
}
