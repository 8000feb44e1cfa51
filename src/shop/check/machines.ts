import { describeRun } from '../names.js';
import type { BookedPlan, Booking } from './bookings.js';
import { type Breach, breach, exactHours } from './breach.js';

export function* oneRunAtATime({ shop, bookings }: BookedPlan): Iterable<Breach> {
  const holders = new Map<number, Booking>();
  for (const booking of bookings) {
    const { run, machine, start, end } = booking;
    const holder = holders.get(machine);
    if (holder && start < holder.end) {
      const clash = `${describeRun(shop, holder.run)} holds it until ${exactHours(holder.end)}`;
      const fault = `starts on ${shop.machines[machine]} at ${exactHours(start)}, but ${clash}`;
      yield breach(shop, 'machine', [run, holder.run], fault);
    }
    if (!holder || end > holder.end) holders.set(machine, booking);
  }
}

export function* nothingStartsWhileDown({ shop, planned, availability }: BookedPlan): Iterable<Breach> {
  for (const { run, machine, start } of planned) {
    const outage = availability[machine].outages.at(start);
    if (!outage || start < outage.from) continue;
    const stop = `${shop.machines[machine]} is down until ${exactHours(outage.to)}`;
    yield breach(shop, 'outage', [run], `starts at ${exactHours(start)}, but ${stop}`);
  }
}

export function* nothingStartsOffShift({ shop, planned, availability }: BookedPlan): Iterable<Breach> {
  for (const { run, machine, start } of planned) {
    const shift = availability[machine].shifts.at(start);
    if (start >= shift.from) continue;
    const stop = `${shop.machines[machine]} is off shift until ${exactHours(shift.from)}`;
    yield breach(shop, 'shift', [run], `starts at ${exactHours(start)}, but ${stop}`);
  }
}

/** A run may be given longer than it needs for its setup, its work, its pauses and its restarts. */
export function* runsAreLongEnough({ shop, bookings }: BookedPlan): Iterable<Breach> {
  for (const { run, machine, start, end, earliestEnd, setup, time, worked } of bookings) {
    if (end >= earliestEnd) continue;
    const work = Math.max(0, time - worked);
    const parts = { setup, work, 'stops and lost work': earliestEnd - start - setup - work };
    const needs = Object.entries(parts)
      .filter(([part, ms]) => ms > 0 || part === 'work')
      .map(([part, ms]) => `${exactHours(ms)} of ${part}`);
    const fault =
      `ends at ${exactHours(end)}, but cannot before ${exactHours(earliestEnd)}: ` +
      `from ${exactHours(start)} on ${shop.machines[machine]} it takes ${needs.join(', ')}`;
    yield breach(shop, 'duration', [run], fault);
  }
}
