import { type CheckedEvent, eventKey } from '../format/events.js';
import { InputError } from '../input/errors.js';
import { NONE, type Shop } from '../shop.js';
import { emptySnapshot, type FailureSnapshot, type Situation, type Snapshot } from '../snapshot.js';
import { HOUR } from '../time.js';
import { EventChecker } from './check-events.js';
import { assignCrews, followCrews } from './crews.js';
import { emptyFloor, fold, rulesOf } from './fold.js';
import { shopWithOrders } from './orders.js';
import type { FloorState, MachineRecord } from './state.js';
import { book, bookedStatus, isActive } from './work.js';

/** A stop of unknown length, on a machine with no failure clock, lasts as long again as it has, and at least this. */
const SHORTEST_GUESS = HOUR;

/** The shop and its snapshot after `events`, in any order. An error's path starts with the event's index. */
export function situationAfter(shop: Shop, events: readonly unknown[]): Situation {
  const floor = fold(rulesOf(shop), emptyFloor(shop, 'idle'), standingEvents(shop, events));
  const current = shopWithOrders(shop, [...floor.orders.values()]);
  return { shop: current, from: snapshotOf(current, floor) };
}

/** Checks the events, and leaves out the repeated and the retracted. */
export function standingEvents(shop: Shop, values: readonly unknown[]): CheckedEvent[] {
  const events = new Map<string, CheckedEvent>();
  const retracted = new Set<string>();
  for (const [index, event] of new EventChecker(shop).check(values).entries()) {
    const key = eventKey(event.source, event.id);
    const earlier = events.get(key);
    if (earlier && JSON.stringify(earlier) !== JSON.stringify(event))
      throw new InputError({ path: [index, 'id'], message: reusedId(event) });
    events.set(key, event);
    if (event.type === 'retracted') retracted.add(eventKey(event.source, event.event));
  }
  return [...events].filter(([key]) => !retracted.has(key)).map(([, event]) => event);
}

export const reusedId = ({ id }: CheckedEvent): string =>
  `an event of the same source with other content already has the id ${JSON.stringify(id)}`;

/** What a simulation or a search goes on from. `shop` must have the floor's orders, and `time` not precede it. */
export function snapshotOf(shop: Shop, floor: FloorState, time = floor.time): Snapshot {
  const snapshot = emptySnapshot(shop, time);
  const firstRuns = new Map(shop.jobs.map(({ id, firstRun }) => [id, firstRun]));
  for (const { id, firstRun } of shop.jobs) {
    floor.jobs.get(id)?.runs.forEach((record, offset) => {
      if (!record) return;
      const run = firstRun + offset;
      // A run whose machine has moved on is taken to have finished then.
      const end = record.end ?? record.displaced;
      snapshot.machine[run] = record.machine;
      snapshot.start[run] = record.start;
      if (end === null) return;
      snapshot.end[run] = end;
      snapshot.arrival[run] = record.arrival ?? end + shop.steps[shop.stepOfRun[run]].transfer;
    });
  }

  const failures = [...snapshot.failures];
  const machines = machinesAt(shop, floor, time).map((machine, index) => {
    const { last } = machine;
    const lastRun = last ? (firstRuns.get(last.job) ?? 0) + last.offset : NONE;
    const isOpen = lastRun !== NONE && snapshot.end[lastRun] === NONE && snapshot.machine[lastRun] === index;
    const run = isOpen ? machine.run : null;
    return {
      run: run ? lastRun : NONE,
      lastRun,
      paused: run !== null && !isActive(bookedStatus(shop, machine)),
      setupLeft: run?.setupLeft ?? 0,
      worked: run?.worked ?? 0,
      downUntil: explainStop(shop, index, machine, failures),
      spent: machine.spent,
    };
  });
  return { ...snapshot, machines, failures };
}

/** Copies of the floor's machines, with their time counted up to `time`. */
export function machinesAt(shop: Shop, floor: FloorState, time: number): MachineRecord[] {
  const machines = floor.machines.map((machine) => ({
    ...machine,
    run: structuredClone(machine.run),
    spent: { ...machine.spent },
  }));
  followCrews(shop, machines, floor.time, time);
  assignCrews(shop, machines, time);
  for (const machine of machines) book(shop, machine, time);
  return machines;
}

/**
 * Sets the machine's failure clocks, and returns the known or assumed end of its stop, or 0. Events do not
 * say which clock ran out, so a failure is put down to the first, and its repair resets them all.
 */
function explainStop(shop: Shop, index: number, machine: MachineRecord, failures: FailureSnapshot[]): number {
  const { stop, repairs, spent, bookedAt: now } = machine;
  const clocks = [...shop.failures.keys()].filter((clock) => shop.failures[clock].machine === index);
  for (const clock of clocks) {
    const elapsed = shop.failures[clock].busy ? spent.working - repairs.working : now - repairs.time;
    failures[clock] = { count: repairs.count, repairing: false, elapsed };
  }
  if (!stop) return 0;
  if (stop.until !== null && stop.until >= now) return stop.until > now ? stop.until : 0;
  const outage = shop.outages.find((known) => known.machine === index && known.from <= now && now < known.to);
  if (outage) return outage.to;
  if (clocks.length === 0) return now + Math.max(SHORTEST_GUESS, now - (stop.until ?? stop.since));
  failures[clocks[0]] = { count: repairs.count, repairing: true, elapsed: now - stop.since };
  return 0;
}
