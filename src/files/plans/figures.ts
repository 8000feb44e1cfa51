import type { Job, Shop } from '../../shop/shop.js';
import type { JobFigures } from '../../study/figures.js';
import type { SimulateResult } from '../../study/simulate.js';
import type { OutCell, OutSheet } from '../formats/sheet.js';
import { nameListText } from '../tables/name-list.js';
import { type Column, dateCells, rounded, tableOf, thoseInUse } from './cells.js';
import { piecesIn } from './columns.js';

/** What a plan's run comes to. Crews, their shifts and spaces get a sheet only in a shop that has them. */
export const figureSheets = (shop: Shop, figures: SimulateResult): OutSheet[] => [
  summarySheet(shop, figures),
  jobSheet(shop, figures),
  machineSheet(figures),
  ...(shop.crews.length > 0 ? [crewSheet(figures)] : []),
  ...(figures.crews.some(({ duty }) => duty.length > 1) ? [dutySheet(shop, figures)] : []),
  ...(shop.spaces.length > 0 ? [spaceSheet(figures)] : []),
];

const hasPriorities = ({ jobs }: Shop): boolean => jobs.some(({ priority }) => priority !== 1);

function summarySheet(shop: Shop, { objectives }: SimulateResult): OutSheet {
  const dateOf = dateCells(shop);
  const rows: OutCell[][] = [
    ['shop', shop.name],
    ['time zone', shop.clock.timeZone],
    ['start', dateOf(0)],
    ['finish', dateOf(objectives.makespan)],
    ['makespan (h)', rounded(objectives.makespan)],
    ['total load (h)', rounded(objectives.totalLoad)],
    ['total completion (h)', rounded(objectives.totalCompletion)],
  ];
  if (shop.jobs.some(({ due }) => due < Infinity)) {
    rows.push(['total tardiness (h)', rounded(objectives.totalTardiness)]);
    if (hasPriorities(shop)) rows.push(['weighted tardiness (h)', rounded(objectives.weightedTardiness)]);
  }
  return { name: 'Summary', header: ['figure', 'value'], rows };
}

function jobSheet(shop: Shop, figures: SimulateResult): OutSheet {
  const dateOf = dateCells(shop);
  const isWeighted = hasPriorities(shop);
  const awaitedOrders = ({ after }: Job): string | null =>
    nameListText([...new Set(after.map((job) => shop.jobs[job].order))], () => false) || null;
  const jobs = figures.jobs.map((outcome, index) => ({ ...outcome, job: shop.jobs[index] }));
  const always: Column<JobFigures>[] = [
    ['job', ({ id }) => id],
    ['start', ({ start }) => dateOf(start)],
    ['completion', ({ completion }) => dateOf(completion)],
    ['due', ({ due }) => dateOf(due)],
    ['waiting (h)', ({ waiting }) => rounded(waiting)],
    ['tardiness (h)', ({ tardiness }) => rounded(tardiness)],
  ];
  const optional: Column<{ job: Job }>[] = [
    ['priority', ({ job }) => (isWeighted ? job.priority : null)],
    ['pieces', ({ job }) => piecesIn(shop, job)],
    ['after', ({ job }) => awaitedOrders(job)],
  ];
  return { name: 'Jobs', ...tableOf([...always, ...thoseInUse(optional, jobs)], jobs) };
}

const machineSheet = ({ machines }: SimulateResult): OutSheet => ({
  name: 'Machines',
  header: ['machine', 'working (h)', 'setup (h)', 'idle (h)', 'down (h)', 'off (h)', 'utilization (%)'],
  rows: machines.map(({ id, working, setup, idle, down, off, utilization }) => [
    id,
    ...[working, setup, idle, down, off, 100 * utilization].map(rounded),
  ]),
});

const crewSheet = ({ crews }: SimulateResult): OutSheet => ({
  name: 'Crews',
  header: ['crew', 'size', 'most at work', 'mean at work', 'working (h)', 'on duty (h)', 'utilization (%)'],
  rows: crews.map(({ id, size, peak, mean, working, onDuty, utilization }) => [
    id,
    ...[size, peak, mean, working, onDuty, 100 * utilization].map(rounded),
  ]),
});

/** The crews' shifts that the plan counts on, overtime included. */
function dutySheet(shop: Shop, { crews, objectives: { makespan } }: SimulateResult): OutSheet {
  const dateOf = dateCells(shop);
  const rows = crews.flatMap(({ id, duty }) =>
    duty.flatMap(([from, members], index) =>
      members > 0 && from < makespan
        ? [[id, dateOf(from), dateOf(duty[index + 1]?.[0] ?? makespan), members]]
        : [],
    ),
  );
  return { name: 'Duty', header: ['crew', 'from', 'to', 'on duty'], rows };
}

const spaceSheet = ({ spaces }: SimulateResult): OutSheet => ({
  name: 'Spaces',
  header: ['space', 'places', 'most taken', 'mean taken', 'full (h)'],
  rows: spaces.map(({ id, size, peak, mean, full }) => [id, ...[size, peak, mean, full].map(rounded)]),
});
