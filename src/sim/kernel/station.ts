import { NONE } from '../../shop/shop.js';
import { type QueuedRun, STATUSES } from '../../shop/snapshot.js';
import { DOWN, IDLE, OFF, SETUP, WORKING } from './status.js';

export const NOTHING_QUEUED: readonly QueuedRun[] = [];

/** The state of one of `Shop.failures`. */
export class FailureState {
  count = 0;
  /** From the failure until the repair is over, of which the first part may be a wait for its crew. */
  repairing = false;
  awaitsCrew = false;
  /** When that wait or the repair began, or else when the clock stood at zero: for a busy clock, in working time. */
  since = 0;
  failsAt = Infinity;

  constructor(
    readonly index: number,
    readonly machine: number,
  ) {}
}

/** One machine inside the kernel: its run, its progress, and what keeps it from working. */
export class Station {
  run = NONE;
  lastRun = NONE;
  /** The runs that the starting moment has waiting behind `run`. */
  queued: readonly QueuedRun[] = NOTHING_QUEUED;
  status = IDLE;
  /** Progress is counted up to here. */
  since = 0;
  setupLeft = 0;
  work = 0;
  workLeft = 0;
  restartCount = 0;
  /** When the setup or work under way stops by itself. A STOP event at any other time is stale. */
  stopsAt = NONE;
  /** Outages and repairs under way: the machine is back when the last one ends. */
  downCauses = 0;
  /** How many have begun, by which an observer notices one that took no time. */
  timesDown = 0;
  /** The end of the outages under way. A repair's end is not known to an observer. */
  downUntil = 0;
  off = false;
  /** While on shift: when that may end. */
  onUntil = Infinity;
  /** Whether it stands in the kernel's list of paused runs. */
  awaitsResume = false;
  readonly spent = new Float64Array(STATUSES.length);
  readonly busyClocks: FailureState[] = [];
  /** The working time at which the first of them runs out. */
  failsAt = Infinity;

  constructor(readonly index: number) {}

  reset(now: number): void {
    this.run = this.lastRun = this.stopsAt = NONE;
    this.status = IDLE;
    this.since = now;
    this.downCauses = this.downUntil = this.timesDown = this.restartCount = 0;
    this.off = this.awaitsResume = false;
    for (let status = 0; status < STATUSES.length; status++) this.spent[status] = 0;
  }

  get usable(): boolean {
    return this.downCauses === 0 && !this.off;
  }

  get active(): boolean {
    return this.status === WORKING || this.status === SETUP;
  }

  load(run: number, setup: number, work: number): void {
    this.run = this.lastRun = run;
    this.setupLeft = setup;
    this.work = this.workLeft = work;
    this.restartCount = 0;
  }

  findNextFailure(): void {
    this.failsAt = Infinity;
    for (const clock of this.busyClocks) this.failsAt = Math.min(this.failsAt, clock.failsAt);
  }

  /** Adds the time since the last call to the present status, and to the progress that it made. */
  accrue(now: number): void {
    const elapsed = now - this.since;
    this.since = now;
    this.spent[this.status] += elapsed;
    if (this.status === WORKING) this.workLeft -= elapsed;
    else if (this.status === SETUP) this.setupLeft -= elapsed;
  }

  /** Sets up or works from now on, and returns when that stops: at its end, or at a failure. */
  proceed(now: number): number {
    this.accrue(now);
    let span = this.setupLeft;
    if (span > 0) {
      this.status = SETUP;
    } else {
      this.status = WORKING;
      span = Math.min(this.workLeft, this.failsAt - this.spent[WORKING]);
    }
    this.stopsAt = now + span;
    return this.stopsAt;
  }

  /** Stands still from now on, in the status that its outages and shifts give it. */
  rest(now: number): void {
    this.accrue(now);
    this.stopsAt = NONE;
    this.status = this.downCauses > 0 ? DOWN : this.off ? OFF : IDLE;
  }
}
