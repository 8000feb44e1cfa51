import { DISTRIBUTION_NAMES, type DistributionSpec, WEEKDAYS } from '../../shop/format/scenario.js';
import { isoText, type WrittenDate } from '../tables/dates.js';
import { nameMatcher } from '../tables/known-names.js';
import { namesListedIn } from '../tables/name-list.js';
import { durationValue, meansNothing, type Row } from '../tables/row.js';

/** Leaves out what is undefined, so that the scenario holds only what the sheets said. */
export const compact = <Value extends object>(value: Value): Value =>
  Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined)) as Value;

export function durationAt<Field extends string>(
  row: Row<Field>,
  at: Field | number,
): number | string | undefined {
  const ms = row.duration(at);
  return ms === undefined ? undefined : durationValue(ms);
}

/** A time, a range such as `0.2 to 0.4`, or a name with its numbers such as `normal 1 0.2`. */
export function distributionAt<Field extends string>(
  row: Row<Field>,
  at: Field,
): DistributionSpec | undefined {
  const expected = 'a time, a range such as "0.2 to 0.4", or a distribution such as "normal 1 0.2"';
  return row.read(at, expected, (text) => {
    const kind = DISTRIBUTION_NAMES.find((name) =>
      text
        .toLowerCase()
        .replace(/^[{ ]+/, '')
        .startsWith(name),
    );
    const range = kind
      ? undefined
      : /^(-?\d[^-–~]{0,20}?) ?(?:-|–|~|\.\.|to) ?(-?\d.{0,20})$/.exec(text)?.slice(1);
    const words = kind ? parametersIn(text) : (range ?? [text]);
    const times = words.flatMap((word) => row.durationIn(at, word) ?? []).map(durationValue);
    if (times.length < words.length || times.length === 0) return undefined;
    if (!kind) return range ? { uniform: times } : times[0];
    if (kind === 'empirical') return { empirical: times };
    if (times.length !== (kind === 'exponential' ? 1 : kind === 'triangular' ? 3 : 2)) return undefined;
    if (kind === 'normal' || kind === 'lognormal') return { [kind]: { mean: times[0], sd: times[1] } };
    if (kind === 'weibull') return { weibull: { shape: row.numberIn(at, words[0]) ?? 0, scale: times[1] } };
    return kind === 'exponential' ? { exponential: times[0] } : { [kind]: times };
  });
}

/** A comma between digits is decimal if spaces or semicolons part the numbers, or if there is only one. */
function parametersIn(text: string): string[] {
  const list = text.replace(/^[{ ]*[a-z]+|\b(mean|sd|shape|scale)\b|[{}()[\]:=]/gi, ' ').trim();
  const spaced = list
    .replace(/(\d) (?=[a-z])/gi, '$1')
    .split(/[;\s]+|,\s+/)
    .map((word) => word.replace(/,$/, ''))
    .filter(Boolean);
  return spaced.length === 1 && !/^[{ ]*exp/i.test(text) ? spaced[0].split(',') : spaced;
}

/** `reels: 2`, `2 reels` or `reels` for one; several are parted by semicolons. `implied` may know a bare name. */
export function amountsAt<Field extends string>(
  row: Row<Field>,
  at: Field,
  implied?: (name: string) => number | undefined,
): Record<string, number> | undefined {
  return row.read(at, 'names with amounts, such as "reels: 2"', (text) => {
    const entries = text.split(/;|, /).map((part): [string, number | undefined] => {
      const item = part.trim().slice(0, 300);
      const known = implied?.(item);
      if (known !== undefined) return [item, known];
      const [, amount, name] = /^([\d.,]+) (.+)$/.exec(item) ?? [];
      const [, named = item, given = '1'] = /^(.+?)(?: ?[:=] ?| )([\d.,]+)$/.exec(item) ?? [];
      return name ? [name, row.numberIn(at, amount)] : [named, row.numberIn(at, given)];
    });
    const sound = entries.flatMap(([name, amount]) =>
      amount === undefined || /^[\d.,]*$/.test(name) ? [] : [[name, amount] as const],
    );
    return sound.length === entries.length ? Object.fromEntries(sound) : undefined;
  });
}

/**
 * Reads a cell that lists some of the `known` steps or orders to wait for, or says `none`. A dash says nothing, as
 * sheets are filled with those.
 */
export function awaitedNames(known: readonly string[]): (text: string | undefined) => string[] | undefined {
  const [names, named] = [new Set(known), nameMatcher(known)];
  return (text) => {
    if (text === undefined) return undefined;
    if (names.has(named(text))) return [named(text)];
    if (/^(none|nothing)$/i.test(text)) return [];
    return meansNothing(text) ? undefined : namesListedIn(text).map(named);
  };
}

/** Spells each name of some amounts as it is `listed` in its own table, where only case or the like differs. */
export function spelledAs(
  listed: Readonly<Record<string, number>> = {},
): (amounts: Record<string, number> | undefined) => Record<string, number> | undefined {
  const named = nameMatcher(Object.keys(listed));
  return (amounts) =>
    amounts && Object.fromEntries(Object.entries(amounts).map(([name, amount]) => [named(name), amount]));
}

/** `0.05` or `5%`. */
export function chanceAt<Field extends string>(
  row: Row<Field>,
  at: Field,
  isPercent: boolean,
): number | undefined {
  return row.read(at, 'a chance from 0 to 1, or a percentage such as 5%', (text) => {
    const value = row.numberIn(at, text.replace(/ ?%$/, ''));
    const chance = value !== undefined && (isPercent || text.endsWith('%')) ? value / 100 : value;
    return chance !== undefined && chance >= 0 && chance <= 1 ? chance : undefined;
  });
}

type Weekday = (typeof WEEKDAYS)[number];

/** `Mon-Fri`, `mon, wed`, `1-5` or `daily`. */
export function weekdaysAt<Field extends string>(row: Row<Field>, at: Field): Weekday[] | undefined {
  const dayOf = (word: string): number =>
    /^[1-7]$/.test(word)
      ? Number(word) - 1
      : WEEKDAYS.findIndex((day) => word.length > 1 && day.startsWith(word.slice(0, 3)));
  return row.read(at, 'days such as "Mon-Fri" or "mon, wed"', (text) => {
    const list = text
      .toLowerCase()
      .replace(/^(all|daily|every day)$/, '1-7')
      .replace('weekdays', '1-5')
      .replace(/weekends?/, '6-7');
    const days = new Set<Weekday>();
    for (const part of list
      .replace(/ ?(–|-| to ) ?/g, '-')
      .split(/[\s,;/]+/)
      .filter(Boolean)) {
      const [first, last = first, more] = part.split('-').map(dayOf);
      if (first < 0 || last < 0 || more !== undefined) return undefined;
      for (let day = first; day <= (last < first ? last + 7 : last); day++) days.add(WEEKDAYS[day % 7]);
    }
    return [...days];
  });
}

/** One date, or several parted by semicolons or commas, as `2027-03-06`. */
export function datesAt<Field extends string>(row: Row<Field>, at: Field): string[] | undefined {
  return row.read(at, 'dates such as "2027-03-06; 2027-03-13"', (text) => {
    const parts = text
      .split(/[;\n]/)
      .map((part) => part.trim())
      .filter(Boolean);
    // A comma may also lie within a date, as in `Mar 6, 2027`.
    const dates = parts.flatMap(
      (part) => row.dateIn(at, part) ?? part.split(',').map((item) => row.dateIn(at, item.trim())),
    );
    return dates.length > 0 && dates.every((date) => date !== undefined) ? dates.map(dayText) : undefined;
  });
}

export const dayText = ({ wall }: WrittenDate): string => isoText({ wall }).slice(0, 10);

/** As a shift has it: `06:00`. */
export function clockTimeAt<Field extends string>(row: Row<Field>, at: Field): string | undefined {
  const ms = row.timeOfDay(at);
  if (ms === undefined) return undefined;
  const date = new Date(ms);
  return date.getUTCDate() > 1 ? '24:00' : date.toISOString().slice(11, 19).replace(/:00$/, '');
}
