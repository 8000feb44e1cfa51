import { listOf } from '../input/suggest.js';
import { describeRun } from '../names.js';
import type { Stretch } from './availability.js';
import type { BookedPlan, Booking } from './bookings.js';
import { type Breach, breach, exactHours } from './breach.js';
import type { Span } from './opening-hours.js';

// The order of changes within an instant: a run of no length borrows its crew between the other two.
const [RETURN, BORROW, TAKE] = [0, 1, 2];

interface Change {
  readonly time: number;
  readonly kind: number;
  readonly booking: Booking;
  readonly members: number;
}

export function* crewsSuffice(booked: BookedPlan): Iterable<Breach> {
  const { shop, past } = booked;
  for (const [crew, changes] of changesByCrew(booked).entries()) {
    const { name, size } = shop.crews[crew];
    const holders = new Set<number>();
    let free = size;
    for (const { time, kind, booking, members } of changes) {
      // What the floor is already doing is no fault of the plan's.
      const isGiven = booking.underWay && time === past.time;
      if (kind !== RETURN && members > free && !isGiven) {
        // A few holders explain the shortage, and all of them could be thousands.
        const others = firstOf(holders, Math.min(size, 12));
        const shortage = `the crew has ${size}, of whom ${Math.max(0, free)} can be spared`;
        const users = listOf(others.map((run) => describeRun(shop, run)));
        const fault = `needs ${members} of the ${name} at ${exactHours(time)}, but ${shortage} from ${users}`;
        yield breach(shop, 'crew', [booking.run, ...others], fault);
      }
      if (kind === TAKE) {
        holders.add(booking.run);
        free -= members;
      } else if (kind === RETURN) {
        holders.delete(booking.run);
        free += members;
      }
    }
  }
}

function firstOf(runs: Iterable<number>, count: number): number[] {
  const first: number[] = [];
  for (const run of runs) if (first.push(run) === count) break;
  return first;
}

function changesByCrew(booked: BookedPlan): Change[][] {
  const changes = booked.shop.crews.map((): Change[] => []);
  for (const booking of booked.bookings) {
    const { needs } = booking.step;
    if (needs.length === 0) continue;
    const spans = spansHeld(booked, booking);
    for (const { crew, members } of needs) {
      const note = (time: number, kind: number): number =>
        changes[crew].push({ time, kind, booking, members });
      if (booking.end === booking.start) note(booking.start, BORROW);
      for (const { from, to } of spans) {
        note(from, TAKE);
        note(to, RETURN);
      }
    }
  }
  return changes.map((list) => list.sort((a, b) => a.time - b.time || a.kind - b.kind));
}

/**
 * When a run must have held its crew. It does from its start to its first pause. After a pause it may have
 * waited for the crew, though for no longer than the time that the plan gives it to spare.
 */
function spansHeld({ past, availability }: BookedPlan, booking: Booking): Span[] {
  const { machine, start, end, setup, time, worked, step } = booking;
  const stretches: Stretch[] = [];
  // Looking at the end first lays out the shifts that far, so that none is cut in two.
  availability[machine].shifts.at(end);
  for (const stretch of availability[machine].stretches(start)) {
    if (stretch.from >= end) break;
    stretches.push({ ...stretch, to: Math.min(stretch.to, end) });
  }

  const restart = step.restarts ? stretches.findLastIndex(({ afterOutage }) => afterOutage) : -1;
  const useful = stretches.slice(Math.max(0, restart));
  const needed = restart < 0 ? setup + Math.max(0, time - worked) : time;
  const spare = Math.max(0, useful.reduce((sum, { from, to }) => sum + to - from, 0) - needed);
  const holdsAtStart = !(
    booking.underWay &&
    (past.machines[machine].paused || past.machines[machine].run !== booking.run)
  );
  return stretches
    .map(({ from, to }, index) => {
      if (from === start && holdsAtStart) return { from, to };
      return { from: index < restart ? to : from + spare, to };
    })
    .filter(({ from, to }) => from < to);
}
