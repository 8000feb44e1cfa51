import type { Situation } from '../snapshot.js';
import { Cover, OpeningHours, type Span } from './opening-hours.js';

/** A span in which a machine is neither down nor off. */
export interface Stretch extends Span {
  /** Whether the machine was down in the pause before it. */
  readonly afterOutage: boolean;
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
