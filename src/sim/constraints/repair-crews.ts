import { sortInPlace } from '../kernel/sort-in-place.js';
import type { FailureState } from '../kernel/station.js';
import type { Supervisor, Workshop } from './constraint.js';

/** Gives broken machines their crews, in the order of their failures and before any run. */
export class RepairCrews implements Supervisor {
  constructor(private readonly workshop: Workshop) {}

  reset(): void {
    this.workshop.downtime.unattended.length = 0;
  }

  settle(now: number): void {
    if (this.workshop.downtime.unattended.length > 0) this.attend(now);
  }

  private attend(now: number): void {
    const { shop, crews, downtime } = this.workshop;
    const { unattended } = downtime;
    sortInPlace(unattended, failedBefore);
    let waiting = 0;
    for (let i = 0; i < unattended.length; i++) {
      const clock = unattended[i];
      const { needs } = shop.failures[clock.index];
      if (crews.canSupply(needs)) {
        downtime.beginRepair(clock, now, 0);
      } else {
        crews.claim(needs);
        unattended[waiting++] = clock;
      }
    }
    while (unattended.length > waiting) unattended.pop();
  }
}

/** On a tie, the machine listed first. */
const failedBefore = (a: FailureState, b: FailureState): boolean =>
  (a.since - b.since || a.machine - b.machine || a.index - b.index) < 0;
