import { InputError, type Path, type Problem } from '../shop/input/errors.js';
import type { Document } from './document.js';
import type { ReadOptions } from './options.js';
import { dateOrderAmong, isoText, readDate } from './tables/dates.js';

/** Where scenarios, plans and events have a date. `#` is any item of a list. */
const DATE_PATHS = [
  'start',
  'holidays/#',
  'shifts/#/dates/#',
  'outages/#/at',
  ...['release', 'due'].flatMap((key) => [`orders/#/${key}`, `#/order/${key}`]),
  ...['start', 'end', 'notBefore'].map((key) => `operations/#/${key}`),
  '#/time',
].map((path) => path.split('/'));

const ISO = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:\d\d)?)?$/;

type Holder = Record<string | number, unknown>;

interface Spot {
  readonly holder: Holder;
  readonly path: Path;
  readonly text: string;
}

/** Rewrites the dates of a YAML or JSON file that are spelled as in a spreadsheet. */
export function withIsoDates(document: Document, options: ReadOptions): Document {
  const spots: Spot[] = [];
  for (const pattern of DATE_PATHS) gather(document.value, pattern, [], spots);
  const problems: Problem[] = [];
  let order = options.dateOrder;
  for (const { holder, path, text } of spots) {
    const date = readDate(text, () => {
      order ??= dateOrderAmong(
        text,
        spots.map((spot) => spot.text),
        (message) => problems.push({ path, message }),
      );
      return order;
    });
    // A date with no time stays one, so that `check` can say what it means.
    const isDay = path[0] === 'holidays' || path[0] === 'shifts' || !text.includes(':');
    if (date) holder[path[path.length - 1]] = isDay ? isoText(date).replace(/T00:00$/, '') : isoText(date);
  }
  if (problems.length > 0) throw new InputError(document.locate(problems));
  return document;
}

function gather(value: unknown, [step, ...rest]: readonly string[], path: Path, spots: Spot[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value) !== (step === '#')) return;
  const holder = value as Holder;
  for (const key of Array.isArray(value) ? value.keys() : [step]) {
    const child = holder[key];
    if (rest.length > 0) gather(child, rest, [...path, key], spots);
    else if (typeof child === 'string' && !ISO.test(child))
      spots.push({ holder, path: [...path, key], text: child });
  }
}
