import type { RunName } from '../names.js';
import type { Shop, Step } from '../shop.js';
import type { Status } from '../snapshot.js';
import { withRecent } from './recent.js';
import type { MachineRecord, Progress, Stop } from './state.js';
import { book, isActive, showWorking } from './work.js';

const STOPPAGES_KEPT = 200;

export const NO_WORK: Progress = { setupLeft: 0, work: 0, worked: 0 };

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
  downtime: [],
  output: { made: 0, scrapped: 0, earned: 0 },
  timings: [],
});

/** A copy to work on. It shares the parts that are only ever replaced whole. */
export function copyOfMachine(machine: MachineRecord): MachineRecord {
  const { run, stop, spent, downtime, output } = machine;
  return {
    ...machine,
    run: run && { ...run, doubt: run.doubt && { ...run.doubt, spent: { ...run.doubt.spent } } },
    stop: stop && { ...stop },
    spent: { ...spent },
    downtime: downtime.map((entry) => ({ ...entry })),
    output: { ...output },
  };
}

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

/** A second word of the same stop only corrects its expected end and its reason. */
export function goDown(
  shop: Shop,
  machine: MachineRecord,
  time: number,
  { until = null, reason = null }: Partial<Pick<Stop, 'until' | 'reason'>> = {},
): void {
  setStatus(shop, machine, 'down', time);
  if (machine.run?.restarts) Object.assign(machine.run, { worked: 0, doubt: null });
  machine.stop ??= { since: time, until, reason, attendedAt: null, thenOff: false };
  machine.stop.until = until ?? machine.stop.until;
  machine.stop.reason = reason ?? machine.stop.reason;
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
    goDown(shop, machine, time);
    if (machine.stop && status === 'off') machine.stop.thenOff = true;
  } else {
    const setupEnds = machine.status === 'setup' && status === 'working';
    setStatus(shop, machine, status, time);
    if (isActive(status)) showWorking(shop, machine, time);
    if (machine.run && setupEnds) machine.run.setupLeft = 0;
  }
}

/**
 * What is left of a paused run that goes on where a new one would have `fresh` before it. It needs that setup
 * unless it was the machine's last run. On a slower or a faster machine, the same share of it is done.
 */
export function progressAfter(pause: Progress, fresh: Progress, wasLast: boolean): Progress {
  const scale = pause.work > 0 && fresh.work > 0 ? fresh.work / pause.work : 1;
  return {
    ...fresh,
    setupLeft: (wasLast ? pause : fresh).setupLeft,
    worked: Math.round(pause.worked * scale),
  };
}

/** Puts a run on the machine, in place of any other. One that the scenario does not know has no `step`. */
export function load(
  shop: Shop,
  machine: MachineRecord,
  name: RunName,
  step: Step | undefined,
  { setupLeft, work, worked }: Progress,
  time: number,
): void {
  reportStatus(shop, machine, 'working', time);
  if (worked > 0) machine.output.earned -= Math.min(worked, work);
  machine.run = {
    job: name.job,
    step: name.step,
    run: name.run,
    start: time,
    setupLeft,
    work,
    worked,
    restarts: step?.restarts ?? false,
    needs: step?.needs.map((need) => ({ ...need })) ?? [],
    lacksCrew: false,
    shownAt: time,
    doubt: null,
  };
}

/** The scenario's time for all the work that the machine has done, its present run's so far included. */
export const earnedBy = ({ output, run }: MachineRecord): number =>
  output.earned + (run ? Math.min(run.worked, run.work) : 0);

/** Takes the run off its machine. One that is down stays so. */
export function unload(shop: Shop, machine: MachineRecord, time: number): void {
  setStatus(shop, machine, machine.stop ? 'down' : 'idle', time);
  machine.output.earned = earnedBy(machine);
  machine.run = null;
}
