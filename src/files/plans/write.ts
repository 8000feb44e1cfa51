import type { Operation, Plan } from '../../shop/format/plan.js';
import type { Shop } from '../../shop/shop.js';
import { localTime, toMs } from '../../shop/time.js';
import type { SimulateResult } from '../../study/simulate.js';
import type { OutCell, OutSheet } from '../formats/sheet.js';
import { dateCounter } from '../tables/dates.js';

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

/** The machines' work lists, one after the other. It is the sheet that is read back. */
export function planSheet(shop: Shop, { operations }: Plan): OutSheet {
  const dateOf = dateCells(shop);
  const machineOrder = new Map(shop.machines.map((machine, index) => [machine, index]));
  const productOf = new Map(shop.jobs.map((job) => [job.id, shop.products[job.product].name]));
  const columns: [string, (operation: Operation, index: number) => OutCell][] = [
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
  if (shop.crews.length > 0) columns.push(['crew order', (_, index) => index + 1]);
  const rank = ({ machine }: Operation): number => machineOrder.get(machine) ?? 0;
  return {
    name: 'Plan',
    header: columns.map(([heading]) => heading),
    rows: [...operations.entries()]
      .sort(([, a], [, b]) => rank(a) - rank(b) || a.start - b.start)
      .map(([index, operation]) => columns.map(([, cellOf]) => cellOf(operation, index))),
  };
}

/** The plan, its figures, and a sheet to print for each machine that has work. */
export function planWorkbook(shop: Shop, plan: Plan, figures?: SimulateResult): OutSheet[] {
  const whole = planSheet(shop, plan);
  const lists = new Map<string, OutCell[][]>();
  for (const [machine, ...cells] of whole.rows) {
    const rows = lists.get(String(machine)) ?? [];
    rows.push(cells);
    lists.set(String(machine), rows);
  }
  const workLists = Array.from(lists, ([machine, rows]) => ({
    name: machine,
    title: `Work list for ${machine}. To change the plan, edit the sheet Plan.`,
    header: whole.header.slice(1),
    rows,
  }));
  return [whole, ...(figures ? figureSheets(shop, figures) : []), ...workLists];
}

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
