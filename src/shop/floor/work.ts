import { Availability, availabilityOf, shiftsOf } from '../rules/availability.js';
import { availabilityFor } from '../rules/crew-availability.js';
import { isEverStaffed } from '../rules/ever-staffed.js';
import { NONE, type Shop } from '../shop.js';
import type { Status } from '../snapshot.js';
import type { MachineRecord, OpenRun } from './state.js';

// Work done so far, for the fold and for `fit`. Few floors report their shifts, outages, setups or waits for a
// crew, so these are taken from the scenario wherever no event shows otherwise.

/** A finish in this last share of a machine's closed hours is an early start, and not a night's work. */
const EARLY_START = 0.1;

/** Reasons are free text, so a machine's further ones count as `other`, and no state grows for ever. */
const REASONS_KEPT = 200;

export const isActive = (status: Status): boolean => status === 'working' || status === 'setup';

const outageClocks = new WeakMap<Shop['outages'], Map<number, Availability>>();

/** Open except in the machine's planned outages, if it has any. */
export function betweenOutages({ outages }: Shop, machine: number): Availability | undefined {
  if (outages.length === 0) return undefined;
  let clocks = outageClocks.get(outages);
  if (!clocks) {
    const own = (index: number): Shop['outages'] => outages.filter((outage) => outage.machine === index);
    const stopped = new Set(outages.map((outage) => outage.machine));
    clocks = new Map(Array.from(stopped, (index) => [index, new Availability(null, own(index))]));
    outageClocks.set(outages, clocks);
  }
  return clocks.get(machine);
}

/** What the scenario has keep the machine from working at `time`. */
function closureAt(shop: Shop, machine: number, time: number): 'down' | 'off' | undefined {
  if (betweenOutages(shop, machine)?.isOpen(time) === false) return 'down';
  return shiftsOf(shop)[machine]?.isOpen(time) === false ? 'off' : undefined;
}

/** A later time before which the scenario neither stops the machine nor gives it back. */
export const nextClosureChange = (shop: Shop, machine: number, time: number): number =>
  Math.min(
    betweenOutages(shop, machine)?.nextChange(time) ?? Infinity,
    shiftsOf(shop)[machine]?.nextChange(time) ?? Infinity,
  );

/** The machine's status at `time` if it has its crew: the reported one, unless the scenario has it stand still. */
export function scheduledStatus(shop: Shop, machine: MachineRecord, time: number): Status {
  const { status, index, shownUntil } = machine;
  if (status === 'down' || (isActive(status) && time < shownUntil)) return status;
  return closureAt(shop, index, time) ?? status;
}

/** The machine's status, as a simulation would have it, from the moment up to which it is booked. */
export function bookedStatus(shop: Shop, machine: MachineRecord): Status {
  const status = scheduledStatus(shop, machine, machine.bookedAt);
  return isActive(status) && machine.run?.lacksCrew ? 'idle' : status;
}

/** Counts the time since the last call. An `unknown` machine is taken to go on as it last did. */
export function book(shop: Shop, machine: MachineRecord, time: number): void {
  const { index } = machine;
  for (let from = machine.bookedAt; from < time; ) {
    const to = Math.min(time, nextClosureChange(shop, index, from));
    bookStretch(shop, machine, to - from);
    machine.bookedAt = from = to;
  }
  // An outage that begins at this very moment has had its effect.
  if (betweenOutages(shop, index)?.isOpen(time) === false) bookStretch(shop, machine, 0);
}

function bookStretch(shop: Shop, machine: MachineRecord, elapsed: number): void {
  const { run, spent, stop } = machine;
  const status = bookedStatus(shop, machine);
  if (run && !isActive(status)) standStill(run, status, isActive(machine.status) ? elapsed : 0);
  if (elapsed === 0) return;
  const setup = run && isActive(status) ? proceed(run, status, elapsed) : 0;
  if (setup > 0) spent.setup += setup;
  spent[status] += elapsed - setup;
  if (stop && !stop.thenOff && !closureAt(shop, machine.index, machine.bookedAt))
    addDowntime(machine, elapsed);
}

function addDowntime({ downtime, stop }: MachineRecord, elapsed: number): void {
  const entryFor = (reason: string | null): MachineRecord['downtime'][number] | undefined =>
    downtime.find((entry) => entry.reason === reason);
  const given = stop?.reason ?? null;
  const reason = entryFor(given) || downtime.length < REASONS_KEPT ? given : 'other';
  const entry = entryFor(reason);
  if (entry) entry.time += elapsed;
  else downtime.push({ reason, time: elapsed });
}

/** Returns the setup in that time. On a floor that does not report its setups, they pass as the first of the work. */
function proceed(run: OpenRun, status: Status, elapsed: number): number {
  const setup = Math.min(run.setupLeft, elapsed);
  run.setupLeft -= setup;
  if (status === 'working') run.worked += elapsed - setup;
  run.doubt = null;
  return setup;
}

/** `inferred` is the time in this stop for which the floor's own word was that the run went on. */
function standStill(run: OpenRun, status: Status, inferred: number): void {
  const isLost = status === 'down' && run.restarts && run.worked > 0;
  if (inferred === 0 && !isLost) return;
  const forCrew = status === 'idle';
  if (run.doubt?.forCrew !== forCrew) run.doubt = { forCrew, worked: run.worked, spent: {} };
  run.doubt.spent[status] = (run.doubt.spent[status] ?? 0) + inferred;
  if (isLost) run.worked = 0;
}

/** The floor shows the machine at work, which holds until the scenario next has it open. */
export function showWorking(shop: Shop, machine: MachineRecord, time: number): void {
  machine.shownUntil = availabilityOf(shop)[machine.index]?.nextOpen(time) ?? 0;
  if (machine.run) Object.assign(machine.run, { lacksCrew: false, shownAt: time });
}

/** When the run could work there. A floor may use a machine that the scenario never has on with the run's crew. */
const hoursOf = (shop: Shop, machine: number, { needs }: OpenRun): Availability | null =>
  machine === NONE ? null : availabilityFor(shop, machine, isEverStaffed(shop, machine, needs) ? needs : []);

/** The working time of a run that ends at `time`. If it was taken to stand still by then, it must have run on. */
export function workedAtEnd(shop: Shop, machine: MachineRecord, time: number): number {
  book(shop, machine, time);
  const { run, spent, index } = machine;
  if (!run?.doubt) return run?.worked ?? 0;
  const stops = Object.entries(run.doubt.spent) as [Status, number][];
  const stood = stops.reduce((sum, [, length]) => sum + length, 0);
  const hours = hoursOf(shop, index, run);
  const toOpening = (hours?.nextOpen(time) ?? time) - time;
  if (hours?.isOpen(time - 1) === false && toOpening < EARLY_START * (stood + toOpening)) return run.worked;
  for (const [status, length] of stops) spent[status] -= length;
  run.worked = run.doubt.worked;
  const setup = proceed(run, 'working', stood);
  spent.setup += setup;
  spent.working += stood - setup;
  return run.worked;
}

/** When the machine's run ends if it has no slack and no further stop; null while it is known to stand still. */
export function expectedEnd(shop: Shop, machine: MachineRecord): number | null {
  const { run, status, index, bookedAt, shownUntil } = machine;
  if (!run || run.lacksCrew || !isActive(status)) return null;
  const left = run.setupLeft + Math.max(0, run.work - run.worked);
  const overtime = Math.max(0, shownUntil - bookedAt);
  const hours = hoursOf(shop, index, run);
  return hours && left > overtime ? hours.endOf(bookedAt, left - overtime) : bookedAt + left;
}
