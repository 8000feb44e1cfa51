import { compilePlan } from '../../shop/plan/compile.js';
import type { Shop } from '../../shop/shop.js';
import type { Document } from '../document.js';
import type { Sheet } from '../formats/sheet.js';
import type { Layout } from '../tables/header.js';
import { HEADERS } from '../tables/headers.js';
import { shopNames } from '../tables/known-names.js';
import { Origins } from '../tables/origins.js';
import type { Reading } from '../tables/reading.js';
import { instantValue } from '../tables/row.js';
import { spanOf } from '../tables/span.js';
import { Table } from '../tables/table.js';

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
  crewOrder: '',
};

export const PLAN: Layout<keyof typeof fields> = {
  kind: 'plan',
  titles: 'schedule',
  fields,
  required: ['job', 'step', 'machine', 'start'],
};

/** The plan in a CSV file or a workbook, as a plan file has it. */
export function planInSheets(shop: Shop, sheets: readonly Sheet[], reading: Reading): Document {
  const names = shopNames(shop);
  const entries = reading.choose(sheets, PLAN).flatMap((sheet) =>
    Array.from(new Table(sheet, PLAN, reading).rows(), (row) => {
      row.require(...PLAN.required);
      const [start, end] = spanOf(row);
      const operation = {
        job: names.job(row.text('job') ?? ''),
        step: names.step(row.text('step') ?? ''),
        run: row.whole('run', 1),
        machine: names.machine(row.text('machine') ?? ''),
        start: instantValue(start),
        end: instantValue(end),
        notBefore: instantValue(row.instant('notBefore')),
      };
      // Work lists part the runs that start at once on different machines, and a crew serves those in order.
      return { row, operation, tie: row.whole('crewOrder', 0) ?? Number.MAX_SAFE_INTEGER };
    }),
  );
  const sound = entries.filter(({ row }) => row.isSound).sort((a, b) => a.tie - b.tie);
  const origins = new Origins();
  for (const [index, { row }] of sound.entries()) origins.row(['operations', index], row);
  const document = origins.document(
    { version: 1, operations: sound.map(({ operation }) => operation) },
    sheets[0].file,
  );
  reading.conclude(document, (plan) => compilePlan({ shop }, plan));
  return document;
}
