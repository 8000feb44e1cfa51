import { NONE, type Outage, type Shop } from '../shop.js';
import { calendarsOf, type Duty } from './calendar.js';

/**
 * When a machine or a crew can work, as far as is known in advance: the windows between its outages and the ends
 * of its shifts. They are laid out from hour 0, as far as they are asked for. Two windows may touch.
 */
export class Availability implements Duty {
  /** What `fit` found: when the run starts, and until when it waits on purpose, or 0. */
  start = 0;
  notBefore = 0;
  private readonly opens: number[] = [];
  private readonly closes: number[] = [];
  /** By window: the open time before it, and whether an outage lies between it and the last. */
  private readonly openBefore: number[] = [];
  private readonly followsOutage: boolean[] = [];
  /** By window: how many are on duty throughout it. */
  private readonly counts: number[] = [];
  private nextOutage = 0;
  /** The window found last. Questions mostly come in the order of time. */
  private cursor = 0;

  /** `outages` are sorted by `from`. */
  constructor(
    private readonly calendar: Duty | null,
    private readonly outages: readonly Outage[],
  ) {}

  isOpen(time: number): boolean {
    return this.nextOpen(time) === time;
  }

  /** How many members of a crew are on duty; for a machine, 1 or 0. */
  onDuty(time: number): number {
    const window = this.windowAt(time);
    return this.opens[window] > time ? 0 : this.counts[window];
  }

  /** The first open moment from `time` on. */
  nextOpen(time: number): number {
    return Math.max(time, this.opens[this.windowAt(time)]);
  }

  /** A later time before which `onDuty` does not change. It need not change then, if shifts run on for days. */
  nextChange(time: number): number {
    const window = this.windowAt(time);
    return this.opens[window] > time ? this.opens[window] : this.closes[window];
  }

  /** The open time from hour 0 until `time`: a clock that stands still while this is closed. */
  workingTime(time: number): number {
    const window = this.windowAt(time);
    return this.openBefore[window] + Math.max(0, time - this.opens[window]);
  }

  workedBetween(from: number, to: number): number {
    return to > from ? this.workingTime(to) - this.workingTime(from) : 0;
  }

  /** The first moment at which `workingTime` reads `worked`. */
  momentOf(worked: number): number {
    const { opens, closes, openBefore } = this;
    if (opens.length === 0) this.layOutWindow();
    let window = this.guessWindow(openBefore, worked);
    while (window > 0 && openBefore[window] >= worked) window--;
    while (openBefore[window] + closes[window] - opens[window] < worked)
      if (++window === opens.length) this.layOutWindow();
    this.cursor = window;
    return opens[window] + worked - openBefore[window];
  }

  /** When work that may begin at `ready` ends, if it only pauses while this is closed. */
  endOf(ready: number, work: number): number {
    return work > 0 ? this.momentOf(this.workingTime(ready) + work) : this.nextOpen(ready);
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
      if (++window === opens.length) this.layOutWindow();
      time = opens[window];
      if (restarts && left < work && this.followsOutage[window]) {
        left = work;
        restartWindow = window;
      }
    }
    if (restartWindow !== NONE) this.waitFor(restartWindow, setup);
    return time + left;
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
    const { closes, cursor } = this;
    if (cursor < closes.length && time < closes[cursor] && (cursor === 0 || time >= closes[cursor - 1]))
      return cursor;
    return this.findWindow(time);
  }

  private findWindow(time: number): number {
    const { closes } = this;
    while (closes.length === 0 || closes[closes.length - 1] <= time) this.layOutWindow();
    let window = this.guessWindow(this.opens, time);
    while (window > 0 && closes[window - 1] > time) window--;
    while (closes[window] <= time) window++;
    this.cursor = window;
    return window;
  }

  /** A window near the one in which `edges` reach `value`. Windows mostly come at an even pace. */
  private guessWindow(edges: readonly number[], value: number): number {
    const { cursor } = this;
    const last = edges.length - 1;
    const ahead = last > 0 ? ((value - edges[cursor]) * last) / (edges[last] - edges[0]) : 0;
    return Math.max(0, Math.min(last, Math.floor(cursor + ahead))) | 0;
  }

  private layOutWindow(): void {
    const { calendar, outages, opens, closes, openBefore } = this;
    const last = opens.length - 1;
    const outagesBefore = this.nextOutage;
    for (let time = last < 0 ? 0 : closes[last]; ; ) {
      while (outages[this.nextOutage]?.from <= time) time = Math.max(time, outages[this.nextOutage++].to);
      const change = Math.min(
        calendar?.nextChange(time) ?? Infinity,
        outages[this.nextOutage]?.from ?? Infinity,
      );
      const count = calendar ? calendar.onDuty(time) : 1;
      if (count > 0) {
        this.counts.push(count);
        openBefore.push(last < 0 ? 0 : openBefore[last] + closes[last] - opens[last]);
        opens.push(time);
        closes.push(change);
        this.followsOutage.push(this.nextOutage > outagesBefore);
        return;
      }
      time = change;
    }
  }
}

/** By machine; null where it never stops. Machines that stop at the same times share one object. */
export type Availabilities = readonly (Availability | null)[];

const NO_OUTAGES: Shop['outages'] = [];
const laidOut = new WeakMap<Shop['shifts'], WeakMap<Shop['outages'], Availabilities>>();

/** Each machine's shifts, less its planned outages. */
export const availabilityOf = (shop: Shop): Availabilities => availabilities(shop, shop.outages);

/** Each machine's shifts alone, for telling off from down. */
export const shiftsOf = (shop: Shop): Availabilities => availabilities(shop, NO_OUTAGES);

function availabilities(shop: Shop, outages: Shop['outages']): Availabilities {
  const byOutages = laidOut.get(shop.shifts) ?? new WeakMap<Shop['outages'], Availabilities>();
  const known = byOutages.get(outages);
  if (known) return known;
  const outagesOf = shop.machines.map((): Outage[] => []);
  for (const outage of outages) outagesOf[outage.machine].push(outage);
  const shared = new Map<string, Availability>();
  const made = calendarsOf(shop).map((calendar, machine) => {
    const own = outagesOf[machine];
    if (!calendar && own.length === 0) return null;
    const pattern = JSON.stringify([shop.shifts[machine], own.map(({ from, to }) => [from, to])]);
    const availability = shared.get(pattern) ?? new Availability(calendar, own);
    shared.set(pattern, availability);
    return availability;
  });
  laidOut.set(shop.shifts, byOutages.set(outages, made));
  return made;
}
