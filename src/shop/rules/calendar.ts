import type { DateTime } from 'luxon';
import { InputError } from '../input/errors.js';
import type { Shift, Shop } from '../shop.js';
import { HOUR, localTime } from '../time.js';
import { countWhile } from './count-while.js';

const HORIZON_YEARS = 120;
const DAY = 24 * HOUR;

/** How many are on duty at each moment: members of a crew, or for a machine 1 or 0. */
export interface Duty {
  onDuty(time: number): number;
  /** A later time before which `onDuty` does not change. It need not change then, if shifts run on for days. */
  nextChange(time: number): number;
}

/** The shifts of a machine or a crew, laid out in time. Time zones are slow, so each day is expanded once, on demand. */
export class Calendar implements Duty {
  /** The moments at which the number on duty changes, and that number after so many of them. */
  private readonly changes: number[] = [];
  private readonly counts = [0];
  /** How many more the shifts expanded so far bring at each moment that is not yet among the changes. */
  private readonly arrivals = new Map<number, number>();
  private rostered = 0;
  private day = -1;
  /** No shift that is still to be expanded starts before this. */
  private knownUntil = -Infinity;

  /** No more than `size` are on duty, whatever the shifts add up to. */
  constructor(
    private readonly shop: Pick<Shop, 'clock' | 'holidays'>,
    private readonly name: string,
    private readonly shifts: readonly Shift[],
    private readonly size: number,
  ) {}

  onDuty(time: number): number {
    return this.counts[this.changesUpTo(time)];
  }

  nextChange(time: number): number {
    const passed = this.changesUpTo(time);
    return this.changes[passed] ?? this.knownUntil;
  }

  private changesUpTo(time: number): number {
    while (this.knownUntil <= time + 2 * DAY) this.expandDay();
    return countWhile(this.changes, (change) => change <= time);
  }

  private expandDay(): void {
    const { clock, holidays } = this.shop;
    if (this.day > HORIZON_YEARS * 366) {
      throw new InputError(
        `the work does not end within ${HORIZON_YEARS} years; ` +
          `check that the shifts of ${this.name} leave time between its outages and repairs, and meet those of the crews and machines that it works with`,
      );
    }
    const date = localTime(clock, 0)
      .startOf('day')
      .plus({ days: this.day++ });
    const tomorrow = date.plus({ days: 1 }).startOf('day');
    const today = date.toISODate() ?? '';
    for (const { from, to, weekdays, dates, members } of this.shifts) {
      if (!dates.includes(today) && (holidays.has(today) || !weekdays.includes(date.weekday))) continue;
      this.addShift(
        atSecond(date, from) - clock.origin,
        atSecond(to > from ? date : tomorrow, to) - clock.origin,
        members,
      );
    }
    this.knownUntil = tomorrow.toMillis() - clock.origin;
    this.settleChanges();
  }

  private addShift(from: number, to: number, members: number): void {
    const { arrivals } = this;
    if (from >= to) return;
    arrivals.set(from, (arrivals.get(from) ?? 0) + members);
    arrivals.set(to, (arrivals.get(to) ?? 0) - members);
  }

  /** A handover that leaves the number as it was is no change. */
  private settleChanges(): void {
    for (const [time, members] of [...this.arrivals].sort(([a], [b]) => a - b)) {
      if (time >= this.knownUntil) return;
      this.arrivals.delete(time);
      this.rostered += members;
      const count = Math.min(this.size, this.rostered);
      if (count === this.counts.at(-1)) continue;
      this.changes.push(time);
      this.counts.push(count);
    }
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
      const calendar = byPattern.get(pattern) ?? new Calendar(shop, shop.machines[machine], shifts, 1);
      byPattern.set(pattern, calendar);
      return calendar;
    });
    expanded.set(shop.shifts, calendars);
  }
  return calendars;
}
