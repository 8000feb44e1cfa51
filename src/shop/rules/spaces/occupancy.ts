import { NONE, type Places, type Shop } from '../../shop.js';
import { hasStarted, type Situation } from '../../snapshot.js';
import { fits, giveBack, heldAtCompletion, take } from './places.js';

/** How many places of each space are free, as runs start and finish. It knows no clock. */
export class Occupancy {
  /** By space. It is negative where a real floor has overfilled one. */
  readonly free: Float64Array;
  private readonly shop: Shop;
  /** By product: what a job still holds when it is complete. */
  private readonly kept: readonly (readonly Places[])[];
  /** By job. */
  private readonly unfinished: Int32Array;
  private readonly atFirst: { readonly free: Float64Array; readonly unfinished: Int32Array };

  constructor({ shop, from }: Situation) {
    this.shop = shop;
    this.kept = shop.products.map(heldAtCompletion);
    this.free = Float64Array.from(shop.spaces, ({ size }) => size);
    this.unfinished = Int32Array.from(shop.jobs, ({ runCount }) => runCount);
    for (let run = 0; from && run < shop.runCount; run++) {
      if (hasStarted(from, run)) this.start(run);
      if (from.end[run] !== NONE) this.finish(run);
    }
    this.atFirst = { free: this.free.slice(), unfinished: this.unfinished.slice() };
  }

  /** Goes back to the starting moment. */
  reset(): void {
    this.free.set(this.atFirst.free);
    this.unfinished.set(this.atFirst.unfinished);
  }

  hasRoom(run: number): boolean {
    return fits(this.shop.steps[this.shop.stepOfRun[run]].room, this.free);
  }

  start(run: number): void {
    const { vacates, occupies } = this.shop.steps[this.shop.stepOfRun[run]];
    giveBack(vacates, this.free);
    take(occupies, this.free);
  }

  finish(run: number): void {
    const job = this.shop.jobOfRun[run];
    if (--this.unfinished[job] === 0) giveBack(this.kept[this.shop.jobs[job].product], this.free);
  }
}
