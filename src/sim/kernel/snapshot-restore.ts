import type { Supply } from '../../shop/rules/supply.js';
import { NONE, type Shop, timeOn } from '../../shop/shop.js';
import { type QueuedRun, type Situation, type Snapshot, STATUSES } from '../../shop/snapshot.js';
import type { Sampler } from '../random/sampler.js';
import type { Downtime } from './downtime.js';
import { ARRIVAL, type EventQueue, RELEASE } from './event-queue.js';
import type { Ledger } from './ledger.js';
import { NOTHING_QUEUED, type Station } from './station.js';
import { DOWN, IDLE, OFF, SETUP, WORKING } from './status.js';

export function takeSnapshot(
  now: number,
  ledger: Ledger,
  stations: readonly Station[],
  downtime: Downtime,
): Snapshot {
  for (const station of stations) station.accrue(now);
  return {
    time: now,
    machine: ledger.machine.slice(),
    start: ledger.start.map((time, run) => (ledger.machine[run] === NONE ? NONE : time)),
    end: ledger.end.slice(),
    arrival: ledger.arrival.map((time, run) => (ledger.end[run] === NONE ? NONE : time)),
    machines: stations.map(
      ({ run, queued, lastRun, active, setupLeft, work, workLeft, downUntil, spent }) => ({
        run,
        ...(queued.length > 0 && { queued }),
        lastRun: queued.at(-1)?.run ?? lastRun,
        paused: run !== NONE && !active,
        setupLeft: run === NONE ? 0 : setupLeft,
        worked: run === NONE ? 0 : work - workLeft,
        downUntil: downUntil > now ? downUntil : 0,
        spent: {
          idle: spent[IDLE],
          setup: spent[SETUP],
          working: spent[WORKING],
          down: spent[DOWN],
          off: spent[OFF],
        },
      }),
    ),
    failures: downtime.clocks.map((clock) => downtime.observe(clock, now)),
  };
}

/** Brings a kernel to its starting moment. What can be sorted once is sorted here, not in each replication. */
export class SnapshotRestore {
  readonly now: number;
  readonly from: Snapshot | undefined;
  private readonly shop: Shop;
  private readonly byRelease: number[];
  private readonly byStart: number[] = [];
  private readonly byEnd: number[] = [];
  private readonly byArrival: number[] = [];

  constructor({ shop, from }: Situation) {
    this.shop = shop;
    this.from = from;
    this.now = from?.time ?? 0;
    this.byRelease = [...shop.jobs.keys()].sort((a, b) => shop.jobs[a].release - shop.jobs[b].release);
    if (!from) return;
    const { machine, start, end, arrival } = from;
    const endOf = (run: number): number => (end[run] === NONE ? Number.MAX_VALUE : end[run]);
    this.byStart = [...machine.keys()].filter((run) => machine[run] !== NONE);
    this.byStart.sort((a, b) => start[a] - start[b] || endOf(a) - endOf(b));
    this.byEnd = this.byStart.filter((run) => end[run] !== NONE).sort((a, b) => end[a] - end[b]);
    this.byArrival = this.byEnd.toSorted((a, b) => arrival[a] - arrival[b]);
  }

  restoreRuns(ledger: Ledger, stations: readonly Station[], sampler: Sampler | null): void {
    const { from } = this;
    if (!from) return;
    for (const run of this.byStart) {
      ledger.ready(run, from.start[run], NONE);
      ledger.started(run, from.machine[run], from.start[run], NONE);
    }
    for (const run of this.byEnd) ledger.finished(run, from.end[run], from.arrival[run]);
    for (const station of stations) {
      const known = from.machines[station.index];
      for (let status = 0; status < STATUSES.length; status++)
        station.spent[status] = known.spent[STATUSES[status]];
      station.lastRun = known.lastRun;
      station.queued = known.queued ?? NOTHING_QUEUED;
      if (known.run !== NONE) this.load(station, known, sampler);
    }
  }

  /** Puts a run that has started before on its machine, with the work that it has left. */
  load(station: Station, { run, setupLeft, worked }: QueuedRun, sampler: Sampler | null): void {
    const time = timeOn(this.shop.steps[this.shop.stepOfRun[run]], station.index);
    if (!sampler) station.load(run, setupLeft, Math.max(time, worked));
    else
      station.load(
        run,
        setupLeft,
        worked > 0 ? sampler.workBeyond(run, time, worked) : sampler.work(run, time),
      );
    station.workLeft -= worked;
  }

  isUnderWay(station: Station): boolean {
    return station.run !== NONE && this.from?.machines[station.index].paused === false;
  }

  /** Goes through past releases, finishes and arrivals at their own times, so that each run knows when it became ready. */
  restoreSupply(clock: { now: number }, supply: Supply, queue: EventQueue): void {
    const { from, now } = this;
    let next = 0;
    for (const run of this.byEnd) {
      const end = from?.end[run] ?? now;
      next = this.releaseUntil(end, next, clock, supply);
      clock.now = end;
      supply.finish(run);
    }
    this.queueRelease(this.releaseUntil(now, next, clock, supply), queue);
    for (const run of this.byArrival) {
      clock.now = from?.arrival[run] ?? now;
      if (clock.now <= now) supply.arrive(run);
      else queue.push(clock.now, ARRIVAL, run);
    }
    clock.now = now;
  }

  /** Releases the job at `position` in the order of release. Only the next one waits in the queue. */
  release(position: number, supply: Supply, queue: EventQueue): void {
    supply.release(this.byRelease[position]);
    this.queueRelease(position + 1, queue);
  }

  /** Releases the jobs from `position` on that are due by `time`, and returns the position of the next. */
  private releaseUntil(time: number, position: number, clock: { now: number }, supply: Supply): number {
    const { shop, byRelease } = this;
    let next = position;
    for (; next < byRelease.length && shop.jobs[byRelease[next]].release <= time; next++) {
      clock.now = shop.jobs[byRelease[next]].release;
      supply.release(byRelease[next]);
    }
    return next;
  }

  private queueRelease(position: number, queue: EventQueue): void {
    if (position < this.byRelease.length)
      queue.push(this.shop.jobs[this.byRelease[position]].release, RELEASE, position);
  }
}
