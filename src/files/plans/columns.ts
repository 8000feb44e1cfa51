import type { Operation, Plan } from '../../shop/format/plan.js';
import { Names } from '../../shop/names.js';
import type { Job, Places, Shop, Step } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';
import { nameListText } from '../tables/name-list.js';
import { alternativesText } from './alternatives.js';
import { type Column, dateCells, rounded, thoseInUse } from './cells.js';

/** One row of a plan's sheets. */
export interface Entry {
  readonly operation: Operation;
  /** Its place in the plan, from 1. */
  readonly place: number;
  readonly job: Job;
  readonly step: Step;
}

export function entriesOf(shop: Shop, { operations }: Plan): Entry[] {
  const names = new Names(shop);
  return operations.map((operation, index) => {
    const run = names.run(operation);
    return {
      operation,
      place: index + 1,
      job: shop.jobs[shop.jobOfRun[run]],
      step: shop.steps[shop.stepOfRun[run]],
    };
  });
}

/** Those that say nothing for this plan are left out. */
export function columnsOf(shop: Shop, plan: Plan, entries: readonly Entry[]): Column<Entry>[] {
  const dateOf = dateCells(shop);
  const columns: Column<Entry>[] = [
    ['machine', ({ operation }) => operation.machine],
    ['job', ({ job }) => job.id],
    ['product', ({ job }) => shop.products[job.product].name],
    ['step', ({ step }) => step.name],
    ['run', ({ operation }) => operation.run],
    ['start', ({ operation }) => dateOf(operation.start)],
    ['end', ({ operation }) => dateOf(operation.end)],
    ['duration (h)', ({ operation }) => rounded(operation.end - operation.start)],
    ...thoseInUse<Entry>([['not before', ({ operation }) => dateOf(operation.notBefore || null)]], entries),
    ...directions(plan),
  ];
  if (shop.crews.length > 0) columns.push(['crew order', ({ place }) => place]);
  else if (shop.spaces.length > 0) columns.push(['start order', ({ place }) => place]);
  return [...columns, ...thoseInUse(remarks(shop), entries)];
}

function directions({ follow = 'sequence', operations }: Plan): Column<Entry>[] {
  const ranks: Column<Entry>[] = [
    ['follow', () => follow],
    ['rank', ({ operation }) => operation.rank ?? null],
    ['alternatives', ({ operation }) => (operation.pinned ? null : alternativesText(operation.alternatives))],
  ];
  const pins: Column<Entry> = ['pinned', ({ operation }) => (operation.pinned ? 'yes' : null)];
  if (follow === 'priority') return [...ranks, pins];
  return [
    ...(operations.some(({ rank, alternatives }) => rank !== undefined || alternatives) ? ranks : []),
    ...(operations.some(({ pinned }) => pinned) ? [pins] : []),
  ];
}

/** What the floor should know of a run. It comes from the scenario, and so is not read back. */
function remarks(shop: Shop): Column<Entry>[] {
  const placesText = (places: readonly Places[]): string | null =>
    places.map(({ space, places }) => `${shop.spaces[space].name}: ${places}`).join('; ') || null;
  return [
    ['pieces', ({ job }) => piecesIn(shop, job)],
    ['setup (h)', ({ step }) => rounded(toHours(step.setup)) || null],
    ['after', ({ step }) => joinedSteps(shop, step)],
    ['occupies', ({ step }) => placesText(step.occupies)],
    ['vacates', ({ step }) => placesText(step.vacates)],
  ];
}

/** Null for a job of one piece. */
export function piecesIn(shop: Shop, job: Job): number | null {
  const { lotSize } = shop.products[job.product];
  return lotSize > 1 ? lotSize : null;
}

function joinedSteps({ scenario, products }: Shop, { product, position }: Step): string | null {
  const after = scenario.products[products[product].name]?.[position]?.after;
  return after ? nameListText(after.map(String), (name) => name === 'none') || 'none' : null;
}
