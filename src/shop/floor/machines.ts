import type { Status } from '../snapshot.js';
import { withRecent } from './recent.js';
import type { MachineRecord } from './state.js';

const STOPPAGES_KEPT = 200;

export const newMachine = (unknown: boolean): MachineRecord => ({
  status: 'idle',
  since: 0,
  unknownSince: unknown ? 0 : null,
  feed: null,
  run: null,
  last: null,
  bookedAt: 0,
  spent: { idle: 0, setup: 0, working: 0, down: 0, off: 0 },
  stop: null,
  stoppages: [],
  repairs: { count: 0, time: 0, working: 0 },
});

export const isActive = ({ status }: MachineRecord): boolean => status === 'working' || status === 'setup';

/** Counts the time since the last call. An `unknown` machine is taken to go on as it last did. */
export function book(machine: MachineRecord, time: number): void {
  const { status, run } = machine;
  const elapsed = time - machine.bookedAt;
  if (elapsed === 0) return;
  machine.bookedAt = time;
  machine.spent[status] += elapsed;
  if (!run || !isActive(machine)) return;
  // On a floor that does not report its setups, they pass as the first of the work.
  const setup = Math.min(run.setupLeft, elapsed);
  run.setupLeft -= setup;
  if (status === 'working') run.worked += elapsed - setup;
}

export function setStatus(machine: MachineRecord, status: Status, time: number): void {
  book(machine, time);
  const { status: before, since } = machine;
  if (before === status && machine.unknownSince === null) return;
  if ((before === 'down' || before === 'off') && since < time)
    machine.stoppages = withRecent(
      machine.stoppages,
      { status: before, start: since, end: time },
      STOPPAGES_KEPT,
    );
  if (machine.stop && status !== 'down') {
    if (machine.stop.until === null)
      machine.repairs = { count: machine.repairs.count + 1, time, working: machine.spent.working };
    machine.stop = null;
  }
  machine.status = status;
  machine.since = time;
  machine.unknownSince = null;
}

/** A second word of the same stop only corrects its expected end. */
export function goDown(machine: MachineRecord, time: number, until: number | null): void {
  setStatus(machine, 'down', time);
  if (machine.run?.restarts) machine.run.worked = 0;
  if (machine.stop) machine.stop.until = until ?? machine.stop.until;
  else machine.stop = { since: time, until, thenOff: false };
}

export function comeUp(machine: MachineRecord, time: number): void {
  setStatus(machine, machine.stop?.thenOff ? 'off' : machine.run ? 'working' : 'idle', time);
}

export function reportStatus(machine: MachineRecord, status: Status | 'unknown', time: number): void {
  if (status === 'unknown') {
    machine.unknownSince ??= time;
  } else if (status === 'down' || (status === 'off' && machine.stop)) {
    goDown(machine, time, null);
    if (machine.stop && status === 'off') machine.stop.thenOff = true;
  } else {
    const setupEnds = machine.status === 'setup' && status === 'working';
    setStatus(machine, status, time);
    if (machine.run && setupEnds) machine.run.setupLeft = 0;
  }
}

/** Takes the run off its machine. One that is down stays so. */
export function unload(machine: MachineRecord, time: number): void {
  setStatus(machine, machine.stop ? 'down' : 'idle', time);
  machine.run = null;
}
