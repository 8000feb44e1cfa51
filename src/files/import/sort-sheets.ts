import { placeIn, type Sheet } from '../formats/sheet.js';
import { findHeader, isTitled, keyOf, type Layout } from '../tables/header.js';
import type { Reading } from '../tables/reading.js';
import { isOvertime, LAYOUTS, MACHINES, OUTAGES, PLAIN, ROUTINGS, SHIFTS, SPACES } from './layouts.js';

/** Plans and histories have the columns of routings too, but their steps have a start. */
const RECORDS: Layout = {
  kind: 'records',
  titles: '',
  fields: { step: ROUTINGS.fields.step, start: OUTAGES.fields.at },
  required: ['step', 'start'],
};

/** A sheet of such a name that lacks the columns is more likely about something else than mistaken. */
const LOOSELY_TITLED: readonly Layout[] = [MACHINES, SPACES];

/** Tells each sheet's kind by its name, or else by its columns. */
export function sortSheets(sheets: readonly Sheet[], reading: Reading): Map<Layout, Sheet[]> {
  const kinds = sheets.map((sheet) => layoutOf(sheet, reading));
  const sorted = new Map(LAYOUTS.map((layout): [Layout, Sheet[]] => [layout, []]));
  for (const [index, sheet] of sheets.entries()) {
    const layout = kinds[index];
    const siblings = sheets.filter((other) => other !== sheet && other.file === sheet.file);
    // Beside a sheet named Orders, another with the same columns is more likely a copy or a summary.
    const isOutranked =
      layout &&
      !isTitled(sheet, layout) &&
      !isOvertime(sheet) &&
      sheets.some((other, at) => kinds[at] === layout && siblings.includes(other) && isTitled(other, layout));
    const meant = LAYOUTS.find(
      (kind) => !LOOSELY_TITLED.includes(kind) && isTitled(sheet, kind) && !kinds.includes(kind),
    );
    const place = placeIn(sheet);
    if (layout && !isOutranked) sorted.get(layout)?.push(sheet);
    else if (siblings.length > 0 && (!meant || reading.fits(sheet, RECORDS))) {
      reading.note(
        `${place}: sheet not used; if it belongs to the scenario, name it Routings, Orders or the like`,
      );
    } else if (reading.fits(sheet, RECORDS)) {
      reading.problems.push({
        place,
        message:
          'this is a plan or a record of work, not part of a scenario; give it to --plan, --from or fit',
      });
    } else reading.problems.push(reading.misfit(sheet, meant ?? likeliest(sheet, reading)));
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
    if (layout === SHIFTS)
      return header.columns.has('days') || isOvertime(sheet) || /^\d\d?:\d\d/.test(first('from'));
    if (layout === SPACES) return header.headings.some(({ key }) => key === 'space' || key === 'places');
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
