import { NONE, type Outage, type Shop } from '../../shop/shop.js';
import { type Calendar, calendarsOf } from '../../sim/calendar.js';

/** By machine: its windows from `now` on, or null if it never stops. */
export function windowsOf(shop: Shop, now: number): (Windows | null)[] {
  return calendarsOf(shop).map((calendar, machine) => {
    const outages = shop.outages.filter((outage) => outage.machine === machine && outage.to > now);
    return calendar || outages.length > 0 ? new Windows(calendar, outages, now) : null;
  });
}

/** The stretches in which one machine can work, between its outages and the ends of its shifts. */
export class Windows {
  /** What `fit` found: when the run starts, and until when it waits on purpose, or 0. */
  start = 0;
  notBefore = 0;
  private readonly opens: number[] = [];
  private readonly closes: number[] = [];
  private readonly followsOutage: boolean[] = [];
  private nextOutage = 0;
  private cursor = 0;

  constructor(
    private readonly calendar: Calendar | null,
    private readonly outages: readonly Outage[],
    now: number,
  ) {
    this.openAfter(now);
  }

  /**
   * When a run ends that may start at `ready`. One that an outage would make begin again waits instead, so
   * that only its setup comes before the outage: it ends no later, and no work is lost.
   */
  fit(ready: number, setup: number, work: number, restarts: boolean): number {
    const { opens, closes } = this;
    let window = this.windowAt(ready);
    let time = Math.max(ready, opens[window]);
    let left = setup + work;
    let restartWindow = NONE;
    this.start = time;
    this.notBefore = 0;
    while (time + left > closes[window]) {
      left -= closes[window] - time;
      if (++window === opens.length) this.openAfter(closes[window - 1]);
      time = opens[window];
      if (restarts && left < work && this.followsOutage[window]) {
        left = work;
        restartWindow = window;
      }
    }
    if (restartWindow !== NONE) this.waitFor(restartWindow, setup);
    return time + left;
  }

  /** The time in which the machine can work between two moments. */
  openTime(from: number, to: number): number {
    const last = this.windowAt(to);
    let sum = 0;
    for (let window = this.windowAt(from); window <= last; window++)
      sum += Math.max(0, Math.min(to, this.closes[window]) - Math.max(from, this.opens[window]));
    return sum;
  }

  private waitFor(restartWindow: number, setup: number): void {
    const { opens, closes } = this;
    let [window, left] = [restartWindow - 1, setup];
    for (; left > closes[window] - opens[window]; window--) left -= closes[window] - opens[window];
    this.notBefore = closes[window] - left;
    this.start = setup > 0 ? this.notBefore : opens[restartWindow];
  }

  /** The first window that closes after `time`. */
  private windowAt(time: number): number {
    const { closes } = this;
    let window = this.cursor;
    while (window > 0 && closes[window - 1] > time) window--;
    while (closes[window] <= time) if (++window === closes.length) this.openAfter(closes[window - 1]);
    this.cursor = window;
    return window;
  }

  private openAfter(moment: number): void {
    const { calendar, outages } = this;
    const outagesBefore = this.nextOutage;
    for (let time = moment; ; ) {
      while (outages[this.nextOutage]?.from <= time) time = Math.max(time, outages[this.nextOutage++].to);
      const change = Math.min(
        calendar?.nextChange(time) ?? Infinity,
        outages[this.nextOutage]?.from ?? Infinity,
      );
      if (!calendar || calendar.isOn(time)) {
        this.opens.push(time);
        this.closes.push(change);
        this.followsOutage.push(this.nextOutage > outagesBefore);
        return;
      }
      time = change;
    }
  }
}
