import { DateTime } from 'luxon';
import type { Shift, Shop } from '../shop.js';
import { HOUR, localTime } from '../time.js';

/** From `from` up to, but not including, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Time that is covered, as sorted spans that neither touch nor overlap. */
export class Cover {
  private readonly spans: Span[] = [];

  /** Spans must come in order of `from`. */
  add(span: Span): void {
    const last = this.spans.at(-1);
    if (!last || span.from > last.to) this.spans.push(span);
    else this.spans[this.spans.length - 1] = { from: last.from, to: Math.max(last.to, span.to) };
  }

  /** The span that holds `time`, or else the next. */
  at(time: number): Span | undefined {
    let [low, high] = [0, this.spans.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.spans[middle].to > time) high = middle;
      else low = middle + 1;
    }
    return this.spans[low];
  }
}

const DAY = 24 * HOUR;
const SECONDS_A_DAY = 86_400;

/** When a set of shifts is on. Days are laid out as far as they are asked for. */
export class OpeningHours {
  private readonly open = new Cover();
  /** The next local date to lay out, held as midnight UTC. */
  private date: DateTime;

  constructor(
    private readonly shop: Shop,
    private readonly shifts: readonly Shift[],
  ) {
    const { year, month, day } = localTime(shop.clock, 0);
    this.date = DateTime.utc(year, month, day, { locale: 'en-US' }).minus({ days: 1 });
  }

  /** The shift that is on at `time`, or else the next. One that never ends is cut off a day or more ahead. */
  at(time: number): Span {
    if (this.shifts.length === 0) return { from: 0, to: Infinity };
    for (;;) {
      const span = this.known(time);
      if (span) return span;
      this.layOutDay();
    }
  }

  /** Whether it is on at `time`, and a later moment until which that holds. It need never be on again. */
  stateAt(time: number): { isOn: boolean; until: number } {
    const span = this.known(time);
    if (span && span.from <= time) return { isOn: true, until: span.to };
    return { isOn: false, until: span?.from ?? time + DAY };
  }

  private known(time: number): Span | undefined {
    while (this.date.toMillis() <= this.shop.clock.origin + time + 2 * DAY) this.layOutDay();
    return this.open.at(time);
  }

  private layOutDay(): void {
    const { date } = this;
    this.date = date.plus({ days: 1 });
    const today = date.toISODate() ?? '';
    const isHoliday = this.shop.holidays.has(today);
    const spans = this.shifts
      .filter(
        ({ weekdays, dates }) => dates.includes(today) || (!isHoliday && weekdays.includes(date.weekday)),
      )
      .map(({ from, to }) => ({
        from: this.instant(date, from),
        to: this.instant(date, to > from ? to : to + SECONDS_A_DAY),
      }));
    for (const span of spans.sort((a, b) => a.from - b.from)) if (span.from < span.to) this.open.add(span);
  }

  /** A clock time that comes twice, as summer time ends, means the first. */
  private instant(date: DateTime, seconds: number): number {
    const { timeZone, origin } = this.shop.clock;
    const local = date.plus({ seconds }).setZone(timeZone, { keepLocalTime: true });
    return Math.min(...local.getPossibleOffsets().map((reading) => reading.toMillis())) - origin;
  }
}
