import { withExemptions } from '../rules/spaces/deadlock-guard.js';
import { NONE, type Shop } from '../shop.js';
import {
  emptySnapshot,
  type FailureSnapshot,
  type MachineSnapshot,
  type QueuedRun,
  type Snapshot,
} from '../snapshot.js';
import { HOUR } from '../time.js';
import { assignCrews, followCrews } from './crews.js';
import { copyOfMachine } from './machines.js';
import { progressOn } from './runs.js';
import type { FloorState, MachineRecord } from './state.js';
import { isUnderWay, placeOf, type Target, targetAt } from './targets.js';
import { book, bookedStatus, isActive } from './work.js';

/** A stop of unknown length, on a machine with no failure clock, lasts as long again as it has, and at least this. */
const SHORTEST_GUESS = HOUR;

/** A paused or scrapped run, by its index in the shop. */
interface Waiting {
  readonly run: number;
  readonly since: number;
  readonly target: Target;
}

/** What a simulation or a search goes on from. `shop` must be the floor's, and `time` not precede it. */
export function snapshotOf(shop: Shop, floor: FloorState, time = floor.time): Snapshot {
  const snapshot = emptySnapshot(shop, time);
  const firstRuns = new Map(shop.jobs.map(({ id, firstRun }) => [id, firstRun]));
  const waiting = floor.machines.map((): Waiting[] => []);
  const scraps = new Map<number, number>();
  for (const { id, firstRun } of shop.jobs) {
    const job = floor.jobs.get(id);
    for (const offset of job?.scraps ?? [])
      scraps.set(firstRun + offset, (scraps.get(firstRun + offset) ?? 0) + 1);
    job?.runs.forEach((record, offset) => {
      if (!record) return;
      const run = firstRun + offset;
      const { position, transfer } = shop.steps[shop.stepOfRun[run]];
      const { aside } = record;
      // A run whose machine has moved on is taken to have finished then.
      const end = aside?.cause === 'displaced' ? aside.since : record.end;
      snapshot.machine[run] = record.machine;
      snapshot.start[run] = record.start;
      if (end !== null) {
        snapshot.end[run] = end;
        snapshot.arrival[run] = record.arrival ?? end + transfer;
      } else if (aside) {
        const target = targetAt(job, shop.products[job.product].steps[position], offset);
        waiting[record.machine].push({ run, since: aside.since, target });
      }
    });
  }

  const failures = [...snapshot.failures];
  const machines = machinesAt(shop, floor, time).map((machine, index): MachineSnapshot => {
    const { last, run } = machine;
    const lastRun = last ? (firstRuns.get(last.job) ?? 0) + last.offset : NONE;
    const record = last && floor.jobs.get(last.job)?.runs[last.offset];
    const isOpen = run && record && isUnderWay(record) && record.machine === index;
    const runs = queueOn(shop, floor, machine, waiting[index]);
    if (isOpen) runs.unshift({ run: lastRun, setupLeft: run.setupLeft, worked: run.worked });
    const [first = { run: NONE, setupLeft: 0, worked: 0 }, ...queued] = runs;
    return {
      run: first.run,
      ...(queued.length > 0 && { queued }),
      lastRun: runs.at(-1)?.run ?? lastRun,
      paused: isOpen ? !isActive(bookedStatus(shop, machine)) : runs.length > 0,
      setupLeft: first.setupLeft,
      worked: first.worked,
      downUntil: explainStop(shop, index, machine, failures),
      spent: machine.spent,
    };
  });
  return withExemptions(shop, { ...snapshot, machines, failures, ...(scraps.size > 0 && { scraps }) });
}

/** Paused and scrapped runs are taken to come next on their machine, in the order in which they left it. */
function queueOn(
  shop: Shop,
  floor: FloorState,
  { index, last }: MachineRecord,
  waiting: Waiting[],
): QueuedRun[] {
  let previous = last;
  return waiting
    .sort((a, b) => a.since - b.since)
    .map(({ run, target }) => {
      const { setupLeft, worked } = progressOn(shop, floor, index, previous, target);
      previous = placeOf(target);
      return { run, setupLeft, worked };
    });
}

/** Copies of the floor's machines, with their time counted up to `time`. */
export function machinesAt(shop: Shop, floor: FloorState, time: number): MachineRecord[] {
  const machines = floor.machines.map(copyOfMachine);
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
  const isUnattended =
    stop.until === null && stop.attendedAt === null && shop.failures[clocks[0]].needs.length > 0;
  const progress = isUnattended
    ? { elapsed: 0, waited: now - stop.since }
    : { elapsed: now - (stop.attendedAt ?? stop.since) };
  failures[clocks[0]] = { count: repairs.count, repairing: true, ...progress };
  return 0;
}
