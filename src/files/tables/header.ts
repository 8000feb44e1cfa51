import { type Cell, isBlank, type Sheet } from '../formats/sheet.js';
import { unitSize } from './numbers.js';

/** One kind of table. */
export interface Layout<Field extends string = string> {
  /** What its rows are, as `orders`. */
  readonly kind: string;
  /** Other names that its sheet or file may have, parted by commas. */
  readonly titles: string;
  /** The headers that each field goes by, the likeliest first, parted by commas. */
  readonly fields: Readonly<Record<Field, string>>;
  /** The columns without which it is not such a table. */
  readonly required: readonly NoInfer<Field>[];
  /** It also needs at least one of these. */
  readonly oneOf?: readonly NoInfer<Field>[];
}

export interface Heading {
  /** Without a unit of time. */
  readonly text: string;
  /** Without case, spaces, punctuation or anything in brackets. */
  readonly key: string;
  /** Milliseconds in the unit that it names. */
  readonly unit?: number;
  /** What it has in brackets, if that is no unit of time. */
  readonly remark?: string;
}

export interface Header<Field extends string> {
  /** In `Sheet.rows`. */
  readonly index: number;
  readonly headings: readonly Heading[];
  /** All the columns that go by each field's best header; more than one is a clash. */
  readonly columns: ReadonlyMap<Field, readonly number[]>;
  readonly missing: readonly Field[];
}

export const keyOf = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export function headingOf(cell: Cell | undefined): Heading {
  const text = String(cell ?? '')
    .slice(0, 300)
    .normalize();
  const [, name, remark] = /^(.*?\S)\s*[([（]([^()[\]]*)[)\]）]$/s.exec(text) ?? [];
  if (name !== undefined) {
    const unit = unitSize(remark.trim().replace(/^in | ?(\/|per ).*/gi, ''));
    return unit ? { text: name, key: keyOf(name), unit } : { text, key: keyOf(name), remark };
  }
  // `Slack min` is a minimum, and a lone letter other than h is more often a name, as in `Line D`.
  const [, stem, suffix] =
    /^(?!slack.?min$)(.*?\S)(?: in |[ _/,]+)(h|[a-z]{2,7})$/is.exec(text) ??
    /^(.*[a-z])(Hours|Minutes|Seconds)$/.exec(text) ??
    [];
  const unit = suffix && unitSize(suffix);
  if (unit) return { text: stem, key: keyOf(stem), unit };
  return { text, key: keyOf(text), unit: text.length > 2 ? unitSize(text) : undefined };
}

const ROWS_SEARCHED = 50;
/** A sheet is tried against every kind of table. */
const headingsOfRow = new WeakMap<object, Heading[]>();

/** The row near the top that names the most fields, among those that miss the fewest required ones. */
export function findHeader<Field extends string>(
  sheet: Sheet,
  layout: Layout<Field>,
  mapping: Readonly<Record<string, string>> = {},
): Header<Field> | undefined {
  const given = new Map(
    Object.entries(mapping).map(([field, header]) => [keyOf(field), headingOf(header).key]),
  );
  const known = (Object.entries(layout.fields) as [Field, string][]).map(([field, headers]) => ({
    field,
    own: given.get(keyOf(field)),
    keys: [field, ...headers.split(',')]
      .map(keyOf)
      .filter((key) => key && ![...given.values()].includes(key)),
  }));
  let best: Header<Field> | undefined;
  for (const [index, { cells }] of sheet.rows.slice(0, ROWS_SEARCHED).entries()) {
    const headings = headingsOfRow.get(cells) ?? Array.from(cells, headingOf);
    headingsOfRow.set(cells, headings);
    const columns = new Map<Field, number[]>();
    const free = new Map<string, number[]>();
    for (const [column, { key }] of headings.entries()) {
      if (!isBlank(cells[column])) free.set(key, [...(free.get(key) ?? []).slice(0, 1), column]);
    }
    for (const { field, own, keys } of known) {
      const key = [own, ...keys].find((candidate) => candidate !== undefined && free.has(candidate));
      if (key === undefined) continue;
      columns.set(field, free.get(key) ?? []);
      free.delete(key);
    }
    const { required, oneOf = [] } = layout;
    const lacking = oneOf.some((field) => columns.has(field)) ? [] : oneOf.slice(0, 1);
    const missing = [...lacking, ...required.filter((field) => !columns.has(field))];
    // A row of data may hold a word such as `pile`, and should not be blamed as a header.
    if (missing.length > 0 && headings.some(({ key }) => /^\d+$/.test(key))) continue;
    const gain = best
      ? best.missing.length - missing.length || columns.size - best.columns.size
      : columns.size;
    if (gain > 0) best = { index, headings, columns, missing };
  }
  return best;
}

/** Whether the name of the sheet, or else of its file, says that it holds this kind of table. */
export function isTitled({ file, name }: Sheet, { kind, titles }: Layout): boolean {
  const title = name ?? file.replace(/^.*[/\\]|\.\w+$/g, '');
  const words = [title, ...title.split(/[^\p{L}]+/u)].map(keyOf);
  return [kind, ...titles.split(',')]
    .map(keyOf)
    .some((key) => key && (words.includes(key) || words.includes(key.replace(/s$/, ''))));
}
