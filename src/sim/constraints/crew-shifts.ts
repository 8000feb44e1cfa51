import type { Availabilities } from '../../shop/rules/availability.js';
import { dutyOf } from '../../shop/rules/crew-availability.js';
import type { Station } from '../kernel/station.js';
import type { Supervisor, Workshop } from './constraint.js';

/** Brings crews on and off duty. When fewer are on duty than at work, runs pause until the rest fit. */
export class CrewShifts implements Supervisor {
  private readonly duty: Availabilities;
  private nextChange = 0;

  constructor(private readonly workshop: Workshop) {
    this.duty = dutyOf(workshop.shop);
  }

  reset(): void {
    this.nextChange = 0;
  }

  settle(now: number): void {
    if (now < this.nextChange) return;
    const { workshop } = this;
    this.nextChange = Infinity;
    for (let crew = 0; crew < this.duty.length; crew++) {
      const duty = this.duty[crew];
      if (duty === null) continue;
      workshop.crews.onDuty[crew] = duty.onDuty(now);
      this.nextChange = Math.min(this.nextChange, duty.nextChange(now));
    }
    workshop.wakeAt(this.nextChange);
    for (let station = this.nextToPause(); station !== null; station = this.nextToPause())
      workshop.pause(station);
  }

  /** Of the runs whose crews are short, the latest started, and on a tie the one on the machine listed last. */
  private nextToPause(): Station | null {
    const { shop, stations, crews, ledger } = this.workshop;
    let latest: Station | null = null;
    for (let i = 0; i < stations.length; i++) {
      const { active, run } = stations[i];
      if (!active || !crews.isOverdrawn(shop.steps[shop.stepOfRun[run]].needs)) continue;
      if (latest === null || ledger.start[run] >= ledger.start[latest.run]) latest = stations[i];
    }
    return latest;
  }
}
