import type { DateTime } from 'luxon';
import { InputError } from '../input/errors.js';
import type { Shift, Shop } from '../shop.js';
import { HOUR, localTime } from '../time.js';
import { countWhile } from './count-while.js';

const HORIZON_YEARS = 120;
const DAY = 24 * HOUR;

/** A machine's shifts as windows of time. Time zones are slow, so each day is expanded once, on demand. */
export class Calendar {
  /** Windows that touch are merged: on at `edges[0]`, off at `edges[1]`, and so on. */
  private readonly edges: number[] = [];
  private day = -1;
  /** No shift that is still to be expanded starts before this. */
  private knownUntil = -Infinity;

  constructor(
    private readonly shop: Shop,
    private readonly machine: number,
  ) {}

  isOn(time: number): boolean {
    return this.edgesUpTo(time) % 2 === 1;
  }

  /** A later time before which `isOn` does not change. It need not change then, if shifts run on for days. */
  nextChange(time: number): number {
    const passed = this.edgesUpTo(time);
    return Math.min(this.edges[passed] ?? Infinity, this.knownUntil);
  }

  private edgesUpTo(time: number): number {
    while (this.knownUntil <= time + 2 * DAY) this.expandDay();
    return countWhile(this.edges, (edge) => edge <= time);
  }

  private expandDay(): void {
    const { clock, shifts, holidays, machines } = this.shop;
    if (this.day > HORIZON_YEARS * 366) {
      throw new InputError(
        `the work does not end within ${HORIZON_YEARS} years; ` +
          `check that the shifts of ${machines[this.machine]} leave time between its outages and repairs`,
      );
    }
    const date = localTime(clock, 0)
      .startOf('day')
      .plus({ days: this.day++ });
    const tomorrow = date.plus({ days: 1 }).startOf('day');
    this.knownUntil = tomorrow.toMillis() - clock.origin;
    if (holidays.has(date.toISODate() ?? '')) return;
    const today = shifts[this.machine].filter((shift) => shift.weekdays.includes(date.weekday));
    for (const { from, to } of today.sort((a: Shift, b: Shift) => a.from - b.from)) {
      this.addWindow(
        atSecond(date, from) - clock.origin,
        atSecond(to > from ? date : tomorrow, to) - clock.origin,
      );
    }
  }

  private addWindow(from: number, to: number): void {
    const last = this.edges.length - 1;
    if (last > 0 && from <= this.edges[last]) this.edges[last] = Math.max(this.edges[last], to);
    else if (from < to) this.edges.push(from, to);
  }
}

function atSecond(date: DateTime, second: number): number {
  return date
    .set({ hour: Math.floor(second / 3600), minute: Math.floor(second / 60) % 60, second: second % 60 })
    .toMillis();
}

const expanded = new WeakMap<Shop['shifts'], (Calendar | null)[]>();

/** By machine; null where it is always on. Machines with the same shifts share one calendar. */
export function calendarsOf(shop: Shop): readonly (Calendar | null)[] {
  let calendars = expanded.get(shop.shifts);
  if (!calendars) {
    const byPattern = new Map<string, Calendar>();
    calendars = shop.shifts.map((shifts, machine) => {
      if (shifts.length === 0) return null;
      const pattern = JSON.stringify(shifts);
      const calendar = byPattern.get(pattern) ?? new Calendar(shop, machine);
      byPattern.set(pattern, calendar);
      return calendar;
    });
    expanded.set(shop.shifts, calendars);
  }
  return calendars;
}
