import { listOf } from '../input/suggest.js';
import { NONE, type Places, type Shop } from '../shop.js';
import type { BookedPlan, Booking } from './bookings.js';
import { type Breach, breach, exactHours } from './breach.js';

/** Which job holds how many places. */
class Holdings {
  /** By space, then by job. */
  readonly holders: Map<number, number>[];
  readonly taken: number[];

  constructor(private readonly shop: Shop) {
    this.holders = shop.spaces.map(() => new Map());
    this.taken = shop.spaces.map(() => 0);
  }

  start(run: number): void {
    const { vacates, occupies } = this.shop.steps[this.shop.stepOfRun[run]];
    for (const { space, places } of vacates) this.add(this.shop.jobOfRun[run], space, -places);
    for (const { space, places } of occupies) this.add(this.shop.jobOfRun[run], space, places);
  }

  complete(job: number): void {
    for (const [space, holders] of this.holders.entries()) this.add(job, space, -(holders.get(job) ?? 0));
  }

  holdsWhatItVacates({ run, step }: Booking): boolean {
    return step.vacates.every(
      ({ space, places }) => (this.holders[space].get(this.shop.jobOfRun[run]) ?? 0) >= places,
    );
  }

  /** What the run occupies of a space that is too full for it. */
  lackOf({ step }: Booking): Places | undefined {
    return step.occupies.find(({ space, places }) => {
      const more = places - (step.vacates.find((given) => given.space === space)?.places ?? 0);
      return more > 0 && this.taken[space] + more > this.shop.spaces[space].size;
    });
  }

  private add(job: number, space: number, places: number): void {
    const held = (this.holders[space].get(job) ?? 0) + places;
    this.taken[space] += places;
    if (held === 0) this.holders[space].delete(job);
    else this.holders[space].set(job, held);
  }
}

/**
 * No run starts without its places. Runs of one instant start one at a time, each time the first listed that can,
 * so two jobs cannot swap places.
 */
export function* spacesSuffice({ shop, past, planned, end }: BookedPlan): Iterable<Breach> {
  if (shop.spaces.length === 0) return;
  const holdings = new Holdings(shop);
  const lackOf = (booking: Booking): Places | undefined =>
    past.exempt?.has(shop.jobOfRun[booking.run]) ? undefined : holdings.lackOf(booking);
  const unstarted = shop.jobs.map(({ runCount }) => runCount);
  const completion = shop.jobs.map(({ firstRun, runCount }) =>
    end.subarray(firstRun, firstRun + runCount).reduce((a, b) => Math.max(a, b)),
  );
  /** Jobs that have started every run, and are yet to be complete. */
  const finishing = new Set<number>();
  const start = (run: number): void => {
    holdings.start(run);
    if (--unstarted[shop.jobOfRun[run]] === 0) finishing.add(shop.jobOfRun[run]);
  };

  for (const run of past.machine.keys()) if (past.machine[run] !== NONE) start(run);
  for (const instant of byInstant(planned)) {
    while (instant.length > 0) {
      for (const job of finishing)
        if (completion[job] <= instant[0].start && finishing.delete(job)) holdings.complete(job);
      const next = instant.findIndex((booking) => !lackOf(booking) && holdings.holdsWhatItVacates(booking));
      const [booking] = instant.splice(Math.max(0, next), 1);
      const lack = lackOf(booking);
      if (lack) yield shortage(shop, holdings, booking, lack);
      start(booking.run);
    }
  }
}

function* byInstant(planned: readonly Booking[]): Iterable<Booking[]> {
  for (let [first, next] = [0, 1]; first < planned.length; next++) {
    if (planned[next]?.start === planned[first].start) continue;
    yield planned.slice(first, next);
    first = next;
  }
}

function shortage(
  shop: Shop,
  holdings: Holdings,
  { run, start }: Booking,
  { space, places }: Places,
): Breach {
  const { name, size } = shop.spaces[space];
  const holders = listOf(Array.from(holdings.holders[space].keys(), (job) => shop.jobs[job].id));
  const fault = `occupies ${places} of the ${size} place(s) of ${name} at ${exactHours(start)}, but it is filled to ${holdings.taken[space]} by ${holders}`;
  return breach(shop, 'space', [run], fault);
}
