import type { Places, Shop, Step } from '../../shop.js';
import { ResourceProfile } from '../resource-profile.js';
import { heldAtCompletion } from './places.js';

/** The places that booked runs take over time. A place counts as taken for good until a booking gives it back. */
export class SpaceBookings {
  private readonly spaces: ResourceProfile[];
  private readonly kept: readonly (readonly Places[])[];
  /** By job: its runs that are not booked, and the last end of those that are. */
  private readonly unbooked: Int32Array;
  private readonly lastEnd: Float64Array;

  constructor(private readonly shop: Shop) {
    this.spaces = shop.spaces.map(({ size }) => new ResourceProfile(size));
    this.kept = shop.products.map(heldAtCompletion);
    this.unbooked = Int32Array.from(shop.jobs, ({ runCount }) => runCount);
    this.lastEnd = new Float64Array(shop.jobs.length);
  }

  copy(other: SpaceBookings): void {
    for (let space = 0; space < this.spaces.length; space++) this.spaces[space].copy(other.spaces[space]);
    this.unbooked.set(other.unbooked);
    this.lastEnd.set(other.lastEnd);
  }

  /** The first moment from `time` on at which the step finds room and takes it from no booked run; maybe Infinity. */
  roomFrom({ room }: Step, time: number): number {
    let start = time;
    for (let i = 0; i < room.length && start < Infinity; i++)
      start = this.spaces[room[i].space].earliestFit(start, Infinity, room[i].places);
    return start;
  }

  book(run: number, start: number, end: number): void {
    const { shop, spaces, lastEnd } = this;
    const { occupies, vacates } = shop.steps[shop.stepOfRun[run]];
    const job = shop.jobOfRun[run];
    this.giveBack(vacates, start);
    for (let i = 0; i < occupies.length; i++)
      spaces[occupies[i].space].reserve(start, Infinity, occupies[i].places);
    lastEnd[job] = Math.max(lastEnd[job], end);
    if (--this.unbooked[job] === 0) this.giveBack(this.kept[shop.jobs[job].product], lastEnd[job]);
  }

  private giveBack(list: readonly Places[], time: number): void {
    for (let i = 0; i < list.length; i++) this.spaces[list[i].space].release(time, list[i].places);
  }
}
