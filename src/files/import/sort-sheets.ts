import { placeIn, type Sheet } from '../formats/sheet.js';
import { findHeader, isTitled, keyOf, type Layout } from '../tables/header.js';
import type { Reading } from '../tables/reading.js';
import {
  CREWS,
  FAILURES,
  GROUPS,
  HOLIDAYS,
  MACHINES,
  ORDERS,
  OUTAGES,
  ROUTINGS,
  SETTINGS,
  SETUPS,
  SHIFTS,
} from './layouts.js';

/** Where a sheet fits several, the first wins. Machines come last, as most tables have their one column. */
const LAYOUTS: readonly Layout[] = [
  ROUTINGS,
  ORDERS,
  FAILURES,
  SHIFTS,
  OUTAGES,
  SETUPS,
  GROUPS,
  CREWS,
  HOLIDAYS,
  SETTINGS,
  MACHINES,
];

/** Without its title, such a table is known only by having no other columns. */
const PLAIN: readonly Layout[] = [SETUPS, HOLIDAYS, MACHINES, OUTAGES];

/** Records and plans have the columns of routings too. */
const RECORDS: Layout = {
  kind: 'records',
  titles: '',
  fields: { step: ROUTINGS.fields.step, machine: ROUTINGS.fields.machine, start: OUTAGES.fields.at },
  required: ['step', 'machine', 'start'],
};

/** Tells each sheet's kind by its name, or else by its columns. */
export function sortSheets(sheets: readonly Sheet[], reading: Reading): Map<Layout, Sheet[]> {
  const sorted = new Map(LAYOUTS.map((layout): [Layout, Sheet[]] => [layout, []]));
  const unknown: Sheet[] = [];
  for (const sheet of sheets) {
    const layout = layoutOf(sheet, reading);
    if (layout) sorted.get(layout)?.push(sheet);
    else unknown.push(sheet);
  }
  for (const sheet of unknown) {
    const meant = LAYOUTS.find(
      (layout) => isTitled(sheet, layout) && sorted.get(layout)?.length === 0 && layout !== MACHINES,
    );
    // A file was named on purpose, while a workbook may hold sheets for other uses.
    const isAlone = sheets.every((other) => other === sheet || other.file !== sheet.file);
    if (meant || isAlone) reading.problems.push(reading.misfit(sheet, meant ?? likeliest(sheet, reading)));
    else reading.note(`${placeIn(sheet)}: sheet not used, as it is no table of routings, orders or the like`);
  }
  return sorted;
}

function layoutOf(sheet: Sheet, reading: Reading): Layout | undefined {
  const fitting = LAYOUTS.filter((layout) => reading.fits(sheet, layout));
  const titled = fitting.find((layout) => isTitled(sheet, layout));
  if (titled && (titled !== ROUTINGS || !reading.fits(sheet, RECORDS))) return titled;
  if (reading.fits(sheet, RECORDS) || /^(workdone|history|breakdowns)$/.test(keyOf(sheet.name ?? '')))
    return undefined;
  return fitting.find((layout) => {
    const header = findHeader(sheet, layout, reading.options.columns);
    if (!header) return false;
    const first = (field: string): string =>
      String(sheet.rows[header.index + 1]?.cells[header.columns.get(field)?.[0] ?? 0]);
    // A shift starts at a time of day, and an outage on a date.
    if (layout === SHIFTS) return header.columns.has('days') || /^\d\d?:\d\d/.test(first('from'));
    const others = header.headings.filter(({ key }) => key).length - header.columns.size;
    return !PLAIN.includes(layout) || others <= (layout === OUTAGES ? 2 : 0);
  });
}

function likeliest(sheet: Sheet, reading: Reading): Layout {
  const known = (layout: Layout): number =>
    findHeader(sheet, layout, reading.options.columns)?.columns.size ?? 0;
  const misfits = LAYOUTS.filter((layout) => !reading.fits(sheet, layout));
  return misfits.reduce(
    (best, layout) => (known(layout) > known(best) ? layout : best),
    misfits[0] ?? ROUTINGS,
  );
}
