import type { Need, Shop } from '../shop.js';
import type { Availabilities } from './availability.js';
import { dutyOf } from './crew-availability.js';
import { ResourceProfile } from './resource-profile.js';

/** The members that booked runs take over time, out of those who are on duty. */
export class CrewBookings {
  private readonly crews: ResourceProfile[];
  private readonly duty: Availabilities;

  constructor(private readonly shop: Shop) {
    this.crews = shop.crews.map(({ size }) => new ResourceProfile(size));
    this.duty = dutyOf(shop);
  }

  copy(other: CrewBookings): void {
    for (let crew = 0; crew < this.crews.length; crew++) this.crews[crew].copy(other.crews[crew]);
  }

  book(needs: readonly Need[], from: number, to: number): void {
    for (let i = 0; i < needs.length; i++) this.crews[needs[i].crew].reserve(from, to, needs[i].members);
  }

  /** The first moment from `time` on at which the members are on duty and free. */
  nextFree({ crew, members }: Need, time: number): number {
    const duty = this.duty[crew];
    for (let from = time; ; ) {
      const free = this.crews[crew].nextFree(from, members + this.absent(crew, from));
      const change = duty ? duty.nextChange(from) : Infinity;
      if (free < change) return free;
      from = change;
    }
  }

  /** The first moment after `from` at which any of the crews may change in strength, or `to` if that comes first. */
  sameDutyUntil(needs: readonly Need[], from: number, to: number): number {
    let until = to;
    for (let i = 0; i < needs.length; i++) {
      const duty = this.duty[needs[i].crew];
      if (duty) until = Math.min(until, duty.nextChange(from));
    }
    return until;
  }

  /** Within such a span: the first moment at which bookings leave too few, or `to`. */
  freeUntil(needs: readonly Need[], from: number, to: number): number {
    let until = to;
    for (let i = 0; i < needs.length; i++) {
      const { crew, members } = needs[i];
      until = this.crews[crew].freeUntil(from, until, members + this.absent(crew, from));
    }
    return until;
  }

  private absent(crew: number, time: number): number {
    const duty = this.duty[crew];
    return duty ? this.shop.crews[crew].size - duty.onDuty(time) : 0;
  }
}
