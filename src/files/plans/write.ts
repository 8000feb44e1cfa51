import type { Operation, Plan } from '../../shop/format/plan.js';
import type { Shop } from '../../shop/shop.js';
import { localTime, toMs } from '../../shop/time.js';
import type { SimulateResult } from '../../study/simulate.js';
import type { OutCell, OutSheet } from '../formats/sheet.js';
import { dateCounter } from '../tables/dates.js';
import { alternativesText } from './alternatives.js';

type DateCell = (hours: number | null | undefined) => OutCell;

/** Local dates. In the hour that repeats when the clocks go back, a date is text with its offset. */
function dateCells({ clock }: Shop): DateCell {
  const count = dateCounter(clock);
  return (hours) => {
    if (hours === undefined || hours === null) return null;
    const local = localTime(clock, toMs(hours));
    const wall = local.toMillis() + local.offset * 60_000;
    return count({ wall }) === toMs(hours) ? new Date(wall) : local.toISO({ suppressMilliseconds: true });
  };
}

const rounded = (value: number): number => Number(value.toFixed(3));

type Column = readonly [heading: string, cellOf: (operation: Operation, index: number) => OutCell];

/** Each run's place in the plan, and the run. */
type Entry = readonly [index: number, operation: Operation];

/** Those that say nothing for this plan are left out. */
function columnsOf(shop: Shop, { follow, operations }: Plan): Column[] {
  const dateOf = dateCells(shop);
  const productOf = new Map(shop.jobs.map((job) => [job.id, shop.products[job.product].name]));
  const columns: Column[] = [
    ['machine', ({ machine }) => machine],
    ['job', ({ job }) => job],
    ['product', ({ job }) => productOf.get(job) ?? null],
    ['step', ({ step }) => step],
    ['run', ({ run }) => run],
    ['start', ({ start }) => dateOf(start)],
    ['end', ({ end }) => dateOf(end)],
    ['duration (h)', ({ start, end }) => rounded(end - start)],
  ];
  if (operations.some(({ notBefore }) => notBefore))
    columns.push(['not before', ({ notBefore }) => dateOf(notBefore)]);
  if (
    follow === 'priority' ||
    operations.some(({ rank, alternatives }) => rank !== undefined || alternatives)
  ) {
    columns.push(
      ['follow', () => follow ?? 'sequence'],
      ['rank', ({ rank }) => rank ?? null],
      ['alternatives', ({ alternatives, pinned }) => (pinned ? null : alternativesText(alternatives))],
    );
  }
  if (follow === 'priority' || operations.some(({ pinned }) => pinned))
    columns.push(['pinned', ({ pinned }) => (pinned ? 'yes' : null)]);
  if (shop.crews.length > 0) columns.push(['crew order', (_, index) => index + 1]);
  return columns;
}

const tableOf = (
  columns: readonly Column[],
  entries: readonly Entry[],
): Pick<OutSheet, 'header' | 'rows'> => ({
  header: columns.map(([heading]) => heading),
  rows: entries.map(([index, operation]) => columns.map(([, cellOf]) => cellOf(operation, index))),
});

/** The runs of each machine that has any, in order of start. */
function byMachine(shop: Shop, { operations }: Plan): [string, Entry[]][] {
  const lists = new Map(shop.machines.map((machine): [string, Entry[]] => [machine, []]));
  for (const entry of [...operations.entries()].sort(([, a], [, b]) => a.start - b.start))
    lists.get(entry[1].machine)?.push(entry);
  return [...lists].filter(([, entries]) => entries.length > 0);
}

/** The machines' work lists, one after the other. It is the sheet that is read back. */
export const planSheet = (shop: Shop, plan: Plan): OutSheet => ({
  name: 'Plan',
  ...tableOf(
    columnsOf(shop, plan),
    byMachine(shop, plan).flatMap(([, entries]) => entries),
  ),
});

const HOW_TO_FOLLOW_PRIORITY = [
  'Of the runs that are ready, start the one with the lowest rank. Do not wait for one that is not ready.',
  'If this machine is not free, the run goes to the first free one of its alternatives, fastest first for "any".',
  'So this machine also takes runs from other lists, by the same ranks. The times are only a forecast,',
  'but no run starts before its "not before", and a pinned run keeps its machine and waits for its start.',
];

function workLists(shop: Shop, plan: Plan): OutSheet[] {
  const byPriority = plan.follow === 'priority';
  const columns = columnsOf(shop, plan).filter(([heading]) => heading !== 'machine' && heading !== 'follow');
  const rankOf = ([, { rank, start }]: Entry): number => rank ?? start;
  return byMachine(shop, plan).map(([machine, entries]) => ({
    name: machine,
    title: [
      `Work list for ${machine}. To change the plan, edit the sheet Plan.`,
      ...(byPriority ? HOW_TO_FOLLOW_PRIORITY : []),
    ],
    ...tableOf(columns, byPriority ? entries.toSorted((a, b) => rankOf(a) - rankOf(b)) : entries),
  }));
}

/** The plan, its figures, and a sheet to print for each machine that has work. */
export const planWorkbook = (shop: Shop, plan: Plan, figures?: SimulateResult): OutSheet[] => [
  planSheet(shop, plan),
  ...(figures ? figureSheets(shop, figures) : []),
  ...workLists(shop, plan),
];

function figureSheets(shop: Shop, { objectives, jobs, machines }: SimulateResult): OutSheet[] {
  const dateOf = dateCells(shop);
  return [
    {
      name: 'Summary',
      header: ['figure', 'value'],
      rows: [
        ['shop', shop.name],
        ['time zone', shop.clock.timeZone],
        ['start', dateOf(0)],
        ['finish', dateOf(objectives.makespan)],
        ['makespan (h)', rounded(objectives.makespan)],
        ['total load (h)', rounded(objectives.totalLoad)],
        ['total completion (h)', rounded(objectives.totalCompletion)],
      ],
    },
    {
      name: 'Jobs',
      header: ['job', 'start', 'completion', 'due', 'waiting (h)', 'tardiness (h)'],
      rows: jobs.map(({ id, start, completion, due, waiting, tardiness }) => [
        id,
        ...[start, completion, due].map(dateOf),
        ...[waiting, tardiness].map(rounded),
      ]),
    },
    {
      name: 'Machines',
      header: ['machine', 'working (h)', 'setup (h)', 'idle (h)', 'down (h)', 'off (h)', 'utilization (%)'],
      rows: machines.map(({ id, working, setup, idle, down, off, utilization }) => [
        id,
        ...[working, setup, idle, down, off, 100 * utilization].map(rounded),
      ]),
    },
  ];
}
