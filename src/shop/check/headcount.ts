import type { Crew, Shop } from '../shop.js';
import { OpeningHours } from './opening-hours.js';

/** How many of a crew are on duty, found by asking each of its shifts. */
export class Headcount {
  private readonly shifts: { members: number; hours: OpeningHours }[];

  constructor(
    shop: Shop,
    private readonly crew: Crew,
  ) {
    this.shifts = crew.shifts.map((shift) => ({
      members: shift.members,
      hours: new OpeningHours(shop, [shift]),
    }));
  }

  /** The number at `time`, and a later moment until which it stays so. */
  at(time: number): { count: number; until: number } {
    if (this.shifts.length === 0) return { count: this.crew.size, until: Infinity };
    let [count, until] = [0, Infinity];
    for (const { members, hours } of this.shifts) {
      const { isOn, until: change } = hours.stateAt(time);
      if (isOn) count += members;
      until = Math.min(until, change);
    }
    return { count: Math.min(count, this.crew.size), until };
  }
}
