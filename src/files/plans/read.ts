import { FOLLOWS, type Follow, type PlanInput } from '../../shop/format/plan.js';
import { compilePlan } from '../../shop/plan/compile.js';
import type { Shop } from '../../shop/shop.js';
import type { Document } from '../document.js';
import { placeIn, type Sheet } from '../formats/sheet.js';
import type { Layout } from '../tables/header.js';
import { HEADERS } from '../tables/headers.js';
import { type ShopNames, shopNames } from '../tables/known-names.js';
import { Origins } from '../tables/origins.js';
import type { Reading } from '../tables/reading.js';
import { instantValue, type Row } from '../tables/row.js';
import { spanOf } from '../tables/span.js';
import { Table } from '../tables/table.js';
import { alternativesIn } from './alternatives.js';

const { job, step, run, machine, start, end, startDate, endDate } = HEADERS;
const fields = {
  job,
  step,
  run,
  machine,
  start,
  end,
  startDate,
  endDate,
  notBefore: 'earliest start',
  crewOrder: 'start order',
  follow: '',
  rank: '',
  alternatives: 'alternative, alternative machines',
  pinned: 'pin',
};

type Field = keyof typeof fields;

export const PLAN: Layout<Field> = {
  kind: 'plan',
  titles: 'schedule',
  fields,
  required: ['job', 'step', 'machine', 'start'],
};

/** The plan in a CSV file or a workbook, as a plan file has it. */
export function planInSheets(shop: Shop, sheets: readonly Sheet[], reading: Reading): Document {
  const names = shopNames(shop);
  const tables = reading.choose(sheets, PLAN).map((sheet) => new Table(sheet, PLAN, reading));
  const entries = tables.flatMap((table) => {
    const ranked = isRanked(table);
    return Array.from(table.rows(), (row) => ({
      row,
      operation: { ...operationIn(row, names), ...(ranked && priorityIn(row, names)) },
      // Work lists part the runs that start at once on different machines, and a crew serves those in order.
      tie: row.whole('crewOrder', 0) ?? Number.MAX_SAFE_INTEGER,
    }));
  });
  const follow = followIn(entries.map(({ row }) => row));
  const sound = entries.filter(({ row }) => row.isSound).sort((a, b) => a.tie - b.tie);
  const origins = new Origins();
  for (const [index, { row }] of sound.entries()) origins.row(['operations', index], row);
  const document = origins.document(
    { version: 1, follow, operations: sound.map(({ operation }) => operation) },
    sheets[0].file,
  );
  reading.conclude(document, (plan) => compilePlan({ shop }, plan));
  return document;
}

type OperationInput = PlanInput['operations'][number];

function operationIn(row: Row<Field>, names: ShopNames): OperationInput {
  row.require(...PLAN.required);
  const [start, end] = spanOf(row);
  return {
    job: names.job(row.text('job') ?? ''),
    step: names.step(row.text('step') ?? ''),
    run: row.whole('run', 1),
    machine: names.machine(row.text('machine') ?? ''),
    start: instantValue(start) ?? 0,
    end: instantValue(end),
    notBefore: instantValue(row.instant('notBefore')),
    pinned: row.yesOrNo('pinned'),
  };
}

/** Without `follow`, a column such as `Rank` is a planner's own, and may hold anything. */
function isRanked(table: Table<Field>): boolean {
  if (table.columnOf('follow') !== undefined) return true;
  const unused = (['rank', 'alternatives'] as const).filter((field) => table.columnOf(field) !== undefined);
  if (unused.length > 0) {
    const advice = 'to follow the plan by priority, add a column "follow" that says priority';
    table.reading.note(`${placeIn(table.sheet)}: ${unused.join(' and ')} not used; ${advice}`);
  }
  return false;
}

const priorityIn = (row: Row<Field>, names: ShopNames): Pick<OperationInput, 'rank' | 'alternatives'> => ({
  rank: row.decimal('rank'),
  alternatives: alternativesIn(row.text('alternatives'))?.map(names.machine),
});

/** It holds for the whole plan, so one row is enough to say it, and rows may not differ. */
function followIn(rows: readonly Row<Field>[]): Follow | undefined {
  let first: { follow: Follow; row: Row<Field> } | undefined;
  for (const row of rows) {
    const follow = row.choice('follow', FOLLOWS);
    if (follow) first ??= { follow, row };
    if (!first || !follow || follow === first.follow) continue;
    row.refuse('follow', `row ${first.row.number} says ${first.follow}, and a plan is followed in one way`);
    break;
  }
  return first?.follow;
}
