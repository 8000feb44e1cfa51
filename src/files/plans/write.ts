import type { Plan } from '../../shop/format/plan.js';
import type { Shop } from '../../shop/shop.js';
import type { SimulateResult } from '../../study/simulate.js';
import type { OutSheet } from '../formats/sheet.js';
import { type Column, tableOf } from './cells.js';
import { columnsOf, type Entry, entriesOf } from './columns.js';
import { figureSheets } from './figures.js';

interface Listing {
  readonly columns: readonly Column<Entry>[];
  /** The runs of each machine that has any, in order of start. */
  readonly lists: readonly [machine: string, entries: Entry[]][];
}

function listingOf(shop: Shop, plan: Plan): Listing {
  const entries = entriesOf(shop, plan).sort((a, b) => a.operation.start - b.operation.start);
  const lists = new Map(shop.machines.map((machine): [string, Entry[]] => [machine, []]));
  for (const entry of entries) lists.get(entry.operation.machine)?.push(entry);
  return { columns: columnsOf(shop, plan, entries), lists: [...lists].filter(([, runs]) => runs.length > 0) };
}

const wholeSheet = ({ columns, lists }: Listing): OutSheet => ({
  name: 'Plan',
  ...tableOf(
    columns,
    lists.flatMap(([, entries]) => entries),
  ),
});

/** The machines' work lists, one after the other. It is the sheet that is read back. */
export const planSheet = (shop: Shop, plan: Plan): OutSheet => wholeSheet(listingOf(shop, plan));

/** The plan, its figures, and a sheet to print for each machine that has work. */
export function planWorkbook(shop: Shop, plan: Plan, figures?: SimulateResult): OutSheet[] {
  const listing = listingOf(shop, plan);
  return [
    wholeSheet(listing),
    ...(figures ? figureSheets(shop, figures) : []),
    ...workLists(listing, plan.follow === 'priority'),
  ];
}

const HOW_TO_FOLLOW_PRIORITY = [
  'Of the runs that are ready, start the one with the lowest rank. Do not wait for one that is not ready.',
  'If this machine is not free, the run goes to the first free one of its alternatives, fastest first for "any".',
  'So this machine also takes runs from other lists, by the same ranks. The times are only a forecast,',
  'but no run starts before its "not before", and a pinned run keeps its machine and waits for its start.',
];

function workLists({ columns, lists }: Listing, byPriority: boolean): OutSheet[] {
  const shown = columns.filter(([heading]) => heading !== 'machine' && heading !== 'follow');
  const rankOf = ({ operation }: Entry): number => operation.rank ?? operation.start;
  return lists.map(([machine, entries]) => ({
    name: machine,
    title: [
      `Work list for ${machine}. To change the plan, edit the sheet Plan.`,
      ...(byPriority ? HOW_TO_FOLLOW_PRIORITY : []),
    ],
    ...tableOf(shown, byPriority ? entries.toSorted((a, b) => rankOf(a) - rankOf(b)) : entries),
  }));
}
