import { DateTime } from 'luxon';
import type { Scenario } from '../format/scenario.js';
import type { Path, Problem } from '../input/errors.js';
import { listOf } from '../input/suggest.js';
import type { Shift, Shop } from '../shop.js';
import { HOUR, localTime, parseDate, parseDuration, parseInstant } from '../time.js';
import { noEffect } from './no-effect.js';

const DAY = 24 * HOUR;
const SECONDS_A_DAY = 86_400;

const isDate = (value: unknown): value is string =>
  typeof value === 'string' && parseDate(value, 'UTC') !== undefined;
const lacksTime = (value: unknown): value is string => isDate(value) && value.trim().length === 10;
const weekdayOf = (date: string): number => DateTime.fromISO(date, { zone: 'UTC', locale: 'en-US' }).weekday;

/** Whether even a shift that starts on that date and runs overnight is over by hour 0. */
const isPast = ({ clock }: Shop, date: string): boolean => date < (localTime(clock, -DAY).toISODate() ?? '');

const allShifts = ({ shifts, crews }: Shop): Shift[] => [
  ...shifts.flat(),
  ...crews.flatMap((crew) => crew.shifts),
];

export function* surprisingDates({ scenario, clock }: Shop): Iterable<Problem> {
  for (const [index, { due, release = 0 }] of scenario.orders.entries()) {
    const path = ['orders', index, 'due'];
    if (lacksTime(due))
      yield {
        path,
        message: `a date with no time means 00:00, the start of that day; for its end, write ${due}T24:00`,
      };
    else if (
      due !== undefined &&
      (parseInstant(due, clock) ?? 0) < Math.max(0, parseInstant(release, clock) ?? 0)
    )
      yield { path, message: 'this comes before the order can begin, so it is late whatever the plan' };
  }
  for (const [index, outage] of (scenario.outages ?? []).entries()) {
    if (!lacksTime(outage.at) || (parseDuration(outage.for) ?? 0) >= DAY) continue;
    const message = 'a date with no time means 00:00, so this outage begins at midnight; add the time of day';
    yield { path: ['outages', index, 'at'], message };
  }
  const [dated] = clock.dated ? [] : pathsOfDates(scenario);
  if (dated)
    yield {
      path: dated,
      message: 'the scenario has no start, so dates count from 2024-01-01T00:00; add one',
    };
}

function* pathsOfDates({ orders, outages = [], holidays = [], shifts = [] }: Scenario): Iterable<Path> {
  for (const [index, order] of orders.entries())
    for (const key of ['release', 'due'] as const) if (isDate(order[key])) yield ['orders', index, key];
  for (const [index, { at }] of outages.entries()) if (isDate(at)) yield ['outages', index, 'at'];
  if (holidays.length > 0) yield ['holidays'];
  for (const [index, { dates }] of shifts.entries()) if (dates?.length) yield ['shifts', index, 'dates'];
}

export function* idleHolidays(shop: Shop): Iterable<Problem> {
  const { holidays = [] } = shop.scenario;
  const worked = new Set(allShifts(shop).flatMap(({ weekdays }) => weekdays));
  if (holidays.length > 0 && worked.size === 0) {
    yield noEffect(
      ['holidays'],
      'holidays only cancel shifts, and there are none; add shifts, or use outages',
    );
    return;
  }
  for (const [index, date] of holidays.entries()) {
    if (isPast(shop, date)) yield noEffect(['holidays', index], `${date} lies before the start`);
    else if (!worked.has(weekdayOf(date)))
      yield noEffect(['holidays', index], `no shift begins on the weekday of ${date}`);
  }
}

export function* idleOutages({ scenario, clock }: Shop): Iterable<Problem> {
  for (const [index, outage] of (scenario.outages ?? []).entries()) {
    const length = parseDuration(outage.for) ?? 0;
    if (length === 0) yield noEffect(['outages', index], 'it lasts no time');
    else if ((parseInstant(outage.at, clock) ?? 0) + length <= 0)
      yield noEffect(['outages', index], 'it is over before the start');
  }
}

export function* idleShifts(shop: Shop): Iterable<Problem> {
  for (const [index, { days, dates, crews = {} }] of (shop.scenario.shifts ?? []).entries()) {
    const path = ['shifts', index];
    const cause = (dates ?? days)?.length === 0 ? 'it has no day' : whyNoHoursAdded(shop, index);
    if (cause) yield noEffect(path, cause);
    if (days && dates) yield noEffect([...path, 'days'], 'a shift with dates is worked on those dates alone');
    for (const [position, date] of (dates ?? []).entries())
      if (isPast(shop, date)) yield noEffect([...path, 'dates', position], `${date} lies before the start`);
    for (const { name, size } of shop.crews) {
      if (!Object.hasOwn(crews, name) || crews[name] <= size) continue;
      yield {
        path: [...path, 'crews', name],
        message: `the crew has only ${size}, so no more than that are on duty`,
      };
    }
  }
}

function whyNoHoursAdded(shop: Shop, index: number): string | undefined {
  const { machines = [], crews = {}, dates } = shop.scenario.shifts?.[index] ?? {};
  const isThis = ({ entry }: Shift): boolean => entry === index;
  if (dates && !allShifts(shop).some(isThis)) {
    const names = listOf([...[machines].flat().map(String), ...Object.keys(crews)]);
    return `overtime only adds hours, and with no regular shift ${names} can work at all hours already`;
  }
  const isCovered = (shifts: readonly Shift[]): boolean => {
    const own = shifts.find(isThis);
    // Of two that are alike, the second is the idle one.
    return (
      !own ||
      shifts.some(
        (other) =>
          other !== own && covers(shop, other, own) && (other.entry < index || !covers(shop, own, other)),
      )
    );
  };
  const isIdle = Object.keys(crews).length === 0 && shop.shifts.every(isCovered);
  return isIdle ? 'other shifts already cover its hours' : undefined;
}

function covers({ holidays }: Shop, outer: Shift, inner: Shift): boolean {
  const endOf = ({ from, to }: Shift): number => (to > from ? to : to + SECONDS_A_DAY);
  const isWorked = (date: string): boolean =>
    outer.dates.includes(date) || (!holidays.has(date) && outer.weekdays.includes(weekdayOf(date)));
  return (
    outer.from <= inner.from &&
    endOf(inner) <= endOf(outer) &&
    inner.weekdays.every((day) => outer.weekdays.includes(day)) &&
    inner.dates.every(isWorked)
  );
}
