import { IANAZone } from 'luxon';
import { type Clock, HOUR, parseDate } from '../../shop/time.js';
import { DAY, EXCEL_EPOCH } from '../formats/xlsx-numbers.js';

export type DateOrder = 'dmy' | 'mdy';

/** A date as written: what the clock on the wall showed, counted as if in UTC, and its offset if it has one. */
export interface WrittenDate {
  readonly wall: number;
  readonly offset?: number;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
/** Up to the 28th, as the engine would make March of 30 February. */
const ISO_LOCAL = /^\d{4}-\d\d-(0[1-9]|1\d|2[0-8])[T ]\d\d:\d\d(:[0-5]\d(\.\d{3})?)?$/;
const YEAR_FIRST = /^(\d{4})(?:[-/.]|年 ?)(\d\d?)(?:[-/.]|月 ?)(\d\d?)日?/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?=[T ])/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)(?![\d:])/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})/i;
const TIME = /^(上午|下午)? ?(\d\d?)(?:[:.h]?(\d\d)(?:[:.]?(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?)?$/i;
const OFFSET = / ?(?:Z|UTC|GMT|(?:UTC|GMT)?([-+])(\d\d?):?(\d\d)?)$/i;

/** The order of day and month in `text`, as all the `others` show it. Where they do not, `doubt` is told. */
export function dateOrderAmong(
  text: string,
  others: Iterable<string>,
  doubt: (message: string) => void,
): DateOrder {
  const shown = new Set<DateOrder>();
  for (const other of others) {
    const [, first, , second] = YEAR_LAST.exec(other.replace(WEEKDAY, '')) ?? [];
    if (Number(first) > 12 !== Number(second) > 12) shown.add(Number(first) > 12 ? 'dmy' : 'mdy');
  }
  // No country writes the month first with dots.
  if (shown.size > 1 || (shown.size === 0 && !/^\D*\d+\./.test(text))) {
    const reason = shown.size > 1 ? 'the dates here have both orders' : 'no other date here shows which';
    doubt(
      `${text} may have the day or the month first, and ${reason}; say which with --date-order dmy or --date-order mdy`,
    );
  }
  return [...shown].at(0) ?? 'dmy';
}

/** `settle` is asked for the order of day and month wherever both are numbers that come before the year. */
export function readDate(text: string, settle: (text: string) => DateOrder): WrittenDate | undefined {
  // A long history nearly always has this form, which the engine reads many times faster.
  const wall = ISO_LOCAL.test(text) ? Date.parse(`${text}Z`) : Number.NaN;
  if (wall > 0) return { wall };
  const plain = text.replace(WEEKDAY, '');
  const [whole, year, month, day] = dayOf(plain, settle) ?? [];
  if (whole === undefined || year === undefined || month === undefined || day === undefined) return undefined;
  const midnight = Date.UTC(year < 100 ? 2000 + year : year, month - 1, day);
  if (month < 1 || month > 12 || new Date(midnight).getUTCDate() !== day) return undefined;
  if (whole.length === plain.length) return { wall: midnight };
  const rest = plain.slice(whole.length).replace(/^(T|,? +(at )?)/i, '');
  const zone = OFFSET.exec(rest);
  const time = readTimeOfDay(zone ? rest.slice(0, zone.index) : rest);
  if (time === undefined || !/^[T, ]/i.test(plain[whole.length])) return undefined;
  if (!zone) return { wall: midnight + time };
  const [, sign, hours = 0, minutes = 0] = zone;
  return {
    wall: midnight + time,
    offset: (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60_000),
  };
}

function dayOf(
  text: string,
  settle: (text: string) => DateOrder,
): [string, number, number, number] | undefined {
  const monthNamed = (name: string): number => MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;
  let match = YEAR_FIRST.exec(text) ?? COMPACT.exec(text);
  if (match) return [match[0], Number(match[1]), Number(match[2]), Number(match[3])];
  match = YEAR_LAST.exec(text);
  if (match) {
    const [first, second] = [Number(match[1]), Number(match[3])];
    const dayFirst = first === second || settle(text) === 'dmy';
    return [match[0], Number(match[4]), dayFirst ? second : first, dayFirst ? first : second];
  }
  match = DAY_THEN_NAME.exec(text);
  if (match) return [match[0], Number(match[3]), monthNamed(match[2]), Number(match[1])];
  match = NAME_THEN_DAY.exec(text);
  return match ? [match[0], Number(match[3]), monthNamed(match[1]), Number(match[2])] : undefined;
}

/** Milliseconds after midnight of `6:00`, `06:00:00.000`, `0600` or `6 pm`. */
export function readTimeOfDay(text: string): number | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [
    ,
    chinese,
    hours,
    minutes = 0,
    seconds = 0,
    fraction = 0,
    half = chinese && (chinese === '上午' ? 'a' : 'p'),
  ] = match;
  if (Number(minutes) > 59 || Number(seconds) > 59 || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const ms = Math.round((hour * 3600 + Number(minutes) * 60 + Number(`${seconds}.${fraction}`)) * 1000);
  return ms <= DAY ? ms : undefined;
}

export interface DateCode {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  read(value: number): WrittenDate | undefined;
}

/** Ways to write a date of our age as one number. A column that keeps within one range is read that way. */
export const DATE_CODES: readonly DateCode[] = [
  {
    name: "Excel's dates",
    least: 36_526,
    most: 73_050,
    read: (days) => ({ wall: EXCEL_EPOCH + Math.round(days * DAY) }),
  },
  {
    name: 'YYYYMMDD',
    least: 19_900_101,
    most: 20_991_231,
    read: (digits) => readDate(`${digits}T00`, () => 'dmy'),
  },
  {
    name: 'Unix seconds',
    least: 9e8,
    most: 4.1e9,
    read: (seconds) => ({ wall: Math.round(seconds * 1000), offset: 0 }),
  },
  {
    name: 'Unix milliseconds',
    least: 9e11,
    most: 4.1e12,
    read: (ms) => ({ wall: Math.round(ms), offset: 0 }),
  },
];

/** As scenarios, plans and events write a date. */
export function isoText({ wall, offset }: WrittenDate): string {
  const text = new Date(wall - (offset ?? 0)).toISOString().replace(/(:00)?\.000Z$|Z$/, '');
  return offset === undefined ? text : `${text}Z`;
}

const WEEK = 7 * DAY;

/** Gives milliseconds since hour 0. Time zones are slow, so a week with no clock change is looked up once. */
export function dateCounter({ origin, timeZone }: Clock): (date: WrittenDate) => number {
  const zone = IANAZone.create(timeZone);
  const offsets = new Map<number, number | undefined>();
  const steadyOffset = (week: number): number | undefined => {
    if (!offsets.has(week)) {
      const [before, after] = [zone.offset(week * WEEK - DAY), zone.offset((week + 1) * WEEK + DAY)];
      offsets.set(week, before === after ? Math.round(before * 60_000) : undefined);
    }
    return offsets.get(week);
  };
  return (date) => {
    const offset = date.offset ?? (timeZone === 'UTC' ? 0 : steadyOffset(Math.floor(date.wall / WEEK)));
    return (
      (offset === undefined ? (parseDate(isoText(date), timeZone) ?? date.wall) : date.wall - offset) - origin
    );
  };
}
