import { type Calendar, calendarsOf } from '../../shop/rules/calendar.js';
import type { Outage } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';

/** When each machine can work, as far as is known: its shifts, its outages and any breakdown of known length. */
export class WorkingHours {
  private readonly calendars: readonly (Calendar | null)[];
  /** By machine, sorted by `from`. */
  private readonly outages: Outage[][];

  constructor({ shop, from }: Situation) {
    const now = from?.time ?? 0;
    this.calendars = calendarsOf(shop);
    this.outages = shop.machines.map((_, machine) => {
      const to = from?.machines[machine].downUntil ?? 0;
      return to > now ? [{ machine, from: 0, to }] : [];
    });
    for (const outage of shop.outages) if (outage.to > now) this.outages[outage.machine].push(outage);
  }

  /** The first moment from `time` on at which the machine is neither down nor off. */
  nextUsable(machine: number, time: number): number {
    const calendar = this.calendars[machine];
    let usable = time;
    for (const { from, to } of this.outages[machine]) {
      usable = nextOn(calendar, usable);
      if (from > usable) break;
      usable = Math.max(usable, to);
    }
    return nextOn(calendar, usable);
  }

  /** When a run that starts at the usable moment `start` ends, pausing or restarting as it must. */
  endOf(machine: number, start: number, setup: number, work: number, restarts: boolean): number {
    let [now, left] = [start, setup + work];
    for (;;) {
      const down = this.outages[machine].find(({ from }) => from > now)?.from ?? Infinity;
      const stop = Math.min(down, this.calendars[machine]?.nextChange(now) ?? Infinity);
      if (now + left <= stop) return now + left;
      left -= stop - now;
      now = this.nextUsable(machine, stop);
      if (restarts && down <= now) left = Math.max(left, work);
    }
  }
}

function nextOn(calendar: Calendar | null, time: number): number {
  let on = time;
  while (calendar && !calendar.isOn(on)) on = calendar.nextChange(on);
  return on;
}
