import { listOf } from '../input/suggest.js';
import { describeRun } from '../names.js';
import type { Stretch } from './availability.js';
import { type BookedPlan, type Booking, staffOf } from './bookings.js';
import { type Breach, breach, exactHours } from './breach.js';
import type { Span } from './opening-hours.js';

// The order of changes within an instant: a run that holds it for no time borrows its crew between the other two.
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
    let atWork = 0;
    for (const { time, kind, booking, members } of changes) {
      const onDuty = booked.headcounts[crew].at(time).count;
      const free = onDuty - atWork;
      // What the floor is already doing is no fault of the plan's.
      const isGiven = booking.underWay && time === past.time;
      if (kind !== RETURN && members > free && !isGiven) {
        // A few holders explain the shortage, and all of them could be thousands.
        const others = firstOf(holders, Math.min(size, 12));
        const shortage = onDuty < size ? `its shifts have ${onDuty} on duty` : `the crew has ${size}`;
        const users = listOf(others.map((run) => describeRun(shop, run)));
        const spared = others.length > 0 ? `, of whom ${Math.max(0, free)} can be spared from ${users}` : '';
        const fault = `needs ${members} of the ${name} at ${exactHours(time)}, but ${shortage}${spared}`;
        yield breach(shop, 'crew', [booking.run, ...others], fault);
      }
      if (kind === TAKE) {
        holders.add(booking.run);
        atWork += members;
      } else if (kind === RETURN) {
        holders.delete(booking.run);
        atWork -= members;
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
      if (booking.end === booking.start || (!booking.underWay && spans[0]?.from !== booking.start))
        note(booking.start, BORROW);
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
function spansHeld(booked: BookedPlan, booking: Booking): Span[] {
  const { machine, start, setup, time, worked, step } = booking;
  const stretches = unbrokenStretches(booked, booking);
  const restart = step.restarts ? stretches.findLastIndex(({ afterOutage }) => afterOutage) : -1;
  const useful = stretches.slice(Math.max(0, restart));
  const needed = restart < 0 ? setup + Math.max(0, time - worked) : time;
  const spare = Math.max(0, useful.reduce((sum, { from, to }) => sum + to - from, 0) - needed);
  const state = booked.past.machines[machine];
  // What a floor is doing with more than the shifts allow may pause at once.
  const hasShifts = step.needs.some(({ crew }) => booked.shop.crews[crew].shifts.length > 0);
  const holdsAtStart = !(booking.underWay && (state.paused || state.run !== booking.run || hasShifts));
  return stretches
    .map(({ from, to }, index) => {
      if (from === start && holdsAtStart) return { from, to };
      return { from: index < restart ? to : from + spare, to };
    })
    .filter(({ from, to }) => from < to);
}

/** The stretches in which a run can work. It may be paused between two, as it may wherever a crew's shift thins. */
function unbrokenStretches(
  { availability, headcounts }: BookedPlan,
  { machine, step, start, end }: Booking,
): Stretch[] {
  const staff = staffOf(headcounts, step);
  const thinsAt = (time: number): boolean =>
    staff.some(({ headcount }) => headcount.at(time).count < headcount.at(time - 1).count);
  const stretches: Stretch[] = [];
  for (const stretch of availability[machine].staffed(start, staff)) {
    if (stretch.from >= end) break;
    const goesOn = stretches.at(-1)?.to === stretch.from && !stretch.afterOutage && !thinsAt(stretch.from);
    stretches.push({ ...((goesOn && stretches.pop()) || stretch), to: Math.min(stretch.to, end) });
    if (stretch.to >= end) break;
  }
  return stretches;
}
