import type { Schedule } from '../plan/sequence.js';
import { NONE, type Setup, type Shop, type Step } from '../shop.js';
import { emptySnapshot, type Situation, type Snapshot } from '../snapshot.js';
import { type Availability, availabilities, type Staff } from './availability.js';
import { Headcount } from './headcount.js';
import { HORIZON } from './placement.js';

/** What a run that has not finished still has to do, and the time that the plan gives it. */
export interface Booking {
  readonly run: number;
  readonly step: Step;
  readonly machine: number;
  /** Whether it started before the snapshot. `start` is then the snapshot's time, or its turn in a queue. */
  readonly underWay: boolean;
  readonly start: number;
  readonly end: number;
  readonly setup: number;
  /** The step's whole time on this machine, and the part of it already done. */
  readonly time: number;
  readonly worked: number;
  /** The earliest end that its start allows. */
  readonly earliestEnd: number;
}

/** A plan laid over what has already happened. */
export interface BookedPlan {
  readonly shop: Shop;
  readonly past: Snapshot;
  readonly availability: readonly Availability[];
  /** By crew. */
  readonly headcounts: readonly Headcount[];
  /** In order of start. */
  readonly bookings: readonly Booking[];
  /** The bookings of the runs that have yet to start. */
  readonly planned: readonly Booking[];
  /** By run, the past included. */
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly notBefore: Float64Array;
}

/** Every run must be placed. One that is given no end gets its earliest. */
export function bookPlan(situation: Situation, schedule: Schedule): BookedPlan {
  const { shop, from: past = emptySnapshot(shop) } = situation;
  const availability = availabilities(situation);
  const headcounts = shop.crews.map((crew) => new Headcount(shop, crew));
  const [start, end] = [past.start.slice(), past.end.slice()];
  const stepOf = (run: number): Step => shop.steps[shop.stepOfRun[run]];
  const book = (work: Omit<Booking, 'end' | 'earliestEnd'>): Booking => {
    const earliestEnd = earliestEndOf(work, availability[work.machine], staffOf(headcounts, work.step));
    end[work.run] = schedule.end[work.run] === NONE ? Math.min(earliestEnd, HORIZON) : schedule.end[work.run];
    return Object.assign(work, { earliestEnd, end: end[work.run] });
  };

  const underWay = past.machines.flatMap((state, machine) => {
    let free = past.time;
    return (state.run === NONE ? [] : [state, ...(state.queued ?? [])]).map(
      ({ run, setupLeft: setup, worked }) => {
        const step = stepOf(run);
        const time = Math.max(0, step.time[machine]);
        const booking = book({ run, step, machine, underWay: true, start: free, setup, time, worked });
        free = booking.end;
        return booking;
      },
    );
  });

  const last = past.machines.map(({ run, lastRun, queued }) => (run === NONE || queued ? lastRun : run));
  const planned = [...schedule.order]
    .filter((run) => past.machine[run] === NONE)
    .sort((a, b) => schedule.start[a] - schedule.start[b])
    .map((run) => {
      const [step, machine] = [stepOf(run), schedule.machine[run]];
      const previous = last[machine];
      const goesOn =
        previous !== NONE && shop.jobOfRun[previous] === shop.jobOfRun[run] && stepOf(previous) === step;
      const changeover = previous === NONE ? 0 : changeoverBetween(shop, machine, stepOf(previous), step);
      const setup = changeover + (goesOn ? 0 : step.setup);
      const time = step.time[machine];
      last[machine] = run;
      start[run] = schedule.start[run];
      return book({ run, step, machine, underWay: false, start: start[run], setup, time, worked: 0 });
    });

  const bookings = [...underWay, ...planned];
  return {
    shop,
    past,
    availability,
    headcounts,
    bookings,
    planned,
    start,
    end,
    notBefore: schedule.notBefore,
  };
}

export const staffOf = (headcounts: readonly Headcount[], { needs }: Step): Staff[] =>
  needs.map(({ crew, members }) => ({ headcount: headcounts[crew], members }));

function changeoverBetween(shop: Shop, machine: number, previous: Step, next: Step): number {
  const namesMatched = ({ from, to }: Setup): number => [from, to].filter((name) => name !== null).length;
  let chosen: Setup | undefined;
  for (const entry of shop.setups[machine]) {
    const [left, entered] = [previous, next].map((step) =>
      entry.when === 'product' ? shop.products[step.product].name : step.name,
    );
    if (left === entered) continue;
    if ((entry.from !== null && entry.from !== left) || (entry.to !== null && entry.to !== entered)) continue;
    if (!chosen || namesMatched(entry) > namesMatched(chosen)) chosen = entry;
  }
  return chosen?.time ?? 0;
}

function earliestEndOf(
  work: Omit<Booking, 'end' | 'earliestEnd'>,
  availability: Availability,
  staff: readonly Staff[],
): number {
  let left = work.setup + Math.max(0, work.time - work.worked);
  if (left === 0) return work.start;
  const stretches = availability.staffed(work.start, staff);
  for (;;) {
    const { from, to, afterOutage } = stretches.next().value;
    // A restart loses the work but not the setup.
    if (afterOutage && work.step.restarts) left = Math.max(left, work.time);
    if (from + left <= to || from + left > HORIZON) return from + left;
    left -= to - from;
  }
}
