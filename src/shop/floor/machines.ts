import type { RunName } from '../names.js';
import { NONE, type Shop, type Step, timeOn } from '../shop.js';
import type { Status } from '../snapshot.js';
import { withRecent } from './recent.js';
import type { MachineRecord } from './state.js';
import { book, isActive, showWorking } from './work.js';

const STOPPAGES_KEPT = 200;

export const newMachine = (index: number, unknown = false): MachineRecord => ({
  index,
  status: 'idle',
  since: 0,
  unknownSince: unknown ? 0 : null,
  shownUntil: 0,
  feed: null,
  run: null,
  last: null,
  bookedAt: 0,
  spent: { idle: 0, setup: 0, working: 0, down: 0, off: 0 },
  stop: null,
  stoppages: [],
  repairs: { count: 0, time: 0, working: 0 },
});

function setStatus(shop: Shop, machine: MachineRecord, status: Status, time: number): void {
  book(shop, machine, time);
  const { status: before, since, run } = machine;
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
  if (run && !isActive(status)) run.lacksCrew = run.needs.length > 0;
  machine.status = status;
  machine.since = time;
  machine.unknownSince = null;
}

/** A second word of the same stop only corrects its expected end. */
export function goDown(shop: Shop, machine: MachineRecord, time: number, until: number | null): void {
  setStatus(shop, machine, 'down', time);
  if (machine.run?.restarts) Object.assign(machine.run, { worked: 0, doubt: null });
  if (machine.stop) machine.stop.until = until ?? machine.stop.until;
  else machine.stop = { since: time, until, thenOff: false };
}

export function comeUp(shop: Shop, machine: MachineRecord, time: number): void {
  setStatus(shop, machine, machine.stop?.thenOff ? 'off' : machine.run ? 'working' : 'idle', time);
}

export function reportStatus(
  shop: Shop,
  machine: MachineRecord,
  status: Status | 'unknown',
  time: number,
): void {
  if (status === 'unknown') {
    machine.unknownSince ??= time;
  } else if (status === 'down' || (status === 'off' && machine.stop)) {
    goDown(shop, machine, time, null);
    if (machine.stop && status === 'off') machine.stop.thenOff = true;
  } else {
    const setupEnds = machine.status === 'setup' && status === 'working';
    setStatus(shop, machine, status, time);
    if (isActive(status)) showWorking(shop, machine, time);
    if (machine.run && setupEnds) machine.run.setupLeft = 0;
  }
}

/** A run as it comes onto a machine. One that the scenario does not know has no `step`. */
export interface Load {
  readonly name: RunName;
  readonly step: Step | undefined;
  readonly setup: number;
}

/** Puts a run on the machine, in place of any other. */
export function load(shop: Shop, machine: MachineRecord, { name, step, setup }: Load, time: number): void {
  reportStatus(shop, machine, 'working', time);
  machine.run = {
    ...name,
    start: time,
    setupLeft: setup,
    work: step && machine.index !== NONE ? timeOn(step, machine.index) : 0,
    worked: 0,
    restarts: step?.restarts ?? false,
    needs: step?.needs.map((need) => ({ ...need })) ?? [],
    lacksCrew: false,
    doubt: null,
  };
}

/** Takes the run off its machine. One that is down stays so. */
export function unload(shop: Shop, machine: MachineRecord, time: number): void {
  setStatus(shop, machine, machine.stop ? 'down' : 'idle', time);
  machine.run = null;
}
