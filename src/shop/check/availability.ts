import type { Situation } from '../snapshot.js';
import { HOUR } from '../time.js';
import type { Headcount } from './headcount.js';
import { Cover, OpeningHours, type Span } from './opening-hours.js';
import { HORIZON } from './placement.js';

/** A machine that has been on for this long without its crew is taken never to get it. */
const LONGEST_UNSTAFFED = 2 * 366 * 24 * HOUR;

/** A span in which a machine is neither down nor off. */
export interface Stretch extends Span {
  /** Whether the machine was down in the pause before it. */
  readonly afterOutage: boolean;
}

/** So many members of a crew. */
export interface Staff {
  readonly headcount: Headcount;
  readonly members: number;
}

/** When one machine can work, as far as is known in advance. */
export class Availability {
  constructor(
    readonly outages: Cover,
    readonly shifts: OpeningHours,
  ) {}

  /** The stretches from `time` on, without end. */
  *stretches(time: number): Generator<Stretch, never> {
    let [from, afterOutage] = [time, false];
    for (;;) {
      const shift = this.shifts.at(from);
      const outage = this.outages.at(from);
      from = Math.max(from, shift.from);
      if (outage && outage.from <= from) {
        [from, afterOutage] = [Math.max(from, outage.to), true];
        continue;
      }
      const to = Math.min(shift.to, outage?.from ?? Infinity);
      yield { from, to, afterOutage };
      [from, afterOutage] = [to, false];
    }
  }

  /** The parts of those in which all of `staff` are on duty. A part ends wherever their numbers may change. */
  *staffed(time: number, staff: readonly Staff[]): Generator<Stretch, never> {
    const stretches = this.stretches(time);
    for (let [afterOutage, unstaffed] = [false, 0]; unstaffed < LONGEST_UNSTAFFED; ) {
      const stretch = stretches.next().value;
      afterOutage ||= stretch.afterOutage;
      for (let { from } = stretch; from < stretch.to && unstaffed < LONGEST_UNSTAFFED; ) {
        const crews = staff.map(({ headcount, members }) => ({ ...headcount.at(from), members }));
        const to = Math.min(stretch.to, ...crews.map(({ until }) => until));
        if (crews.every(({ count, members }) => count >= members)) {
          yield { from, to, afterOutage };
          [afterOutage, unstaffed] = [false, 0];
        } else {
          unstaffed += to - from;
        }
        from = to;
      }
    }
    for (;;) yield { from: HORIZON, to: Infinity, afterOutage: false };
  }
}

/** By machine. */
export function availabilities({ shop, from }: Situation): Availability[] {
  const breakdowns = (from?.machines ?? []).map(({ downUntil }, machine) => ({
    machine,
    from: 0,
    to: downUntil,
  }));
  const outages = shop.machines.map(() => new Cover());
  for (const outage of [...breakdowns, ...shop.outages]) outages[outage.machine].add(outage);

  // Machines mostly share their shifts, and a day is slow to lay out.
  const shared = new Map<string, OpeningHours>();
  return shop.shifts.map((shifts, machine) => {
    const key = JSON.stringify(shifts);
    const hours = shared.get(key) ?? new OpeningHours(shop, shifts);
    shared.set(key, hours);
    return new Availability(outages[machine], hours);
  });
}
