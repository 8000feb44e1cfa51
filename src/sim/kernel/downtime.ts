import { type Availability, shiftsOf } from '../../shop/rules/availability.js';
import type { CrewPool } from '../../shop/rules/crew-pool.js';
import { expectedRepair } from '../../shop/rules/repair.js';
import type { Outage, Shop } from '../../shop/shop.js';
import type { FailureSnapshot, Snapshot } from '../../shop/snapshot.js';
import type { Sampler } from '../random/sampler.js';
import {
  type EventQueue,
  FAILURE,
  OUTAGE_BEGINS,
  OUTAGE_ENDS,
  REPAIR,
  SHIFT_CHANGE,
  STOP,
} from './event-queue.js';
import { FailureState, type Station } from './station.js';
import { WORKING } from './status.js';

export interface DowntimeListener {
  /** `foreseen` is true of the scenario's own outages, which every plan knows in advance. */
  wentDown(station: Station, foreseen: boolean): void;
  /** A shift began or ended, or one cause of being down is over. */
  availabilityChanged(station: Station): void;
}

interface ShiftGroup {
  readonly shifts: Availability;
  readonly stations: Station[];
}

function shiftGroupsOf(shop: Shop, stations: readonly Station[]): ShiftGroup[] {
  const groups = new Map<Availability, ShiftGroup>();
  shiftsOf(shop).forEach((shifts, machine) => {
    if (!shifts) return;
    const group = groups.get(shifts) ?? { shifts, stations: [] };
    group.stations.push(stations[machine]);
    groups.set(shifts, group);
  });
  return [...groups.values()];
}

/** Takes machines away and gives them back: outages, breakdowns, random failures and shifts. */
export class Downtime {
  readonly clocks: FailureState[];
  /** Failures whose repairs wait for their crews. */
  readonly unattended: FailureState[] = [];
  /** Machines that share their shifts change over in one event. */
  private readonly shiftGroups: readonly ShiftGroup[];
  /** The scenario's outages, then the breakdowns that come as a surprise. */
  private readonly outages: Outage[];

  constructor(
    private readonly shop: Shop,
    private readonly stations: readonly Station[],
    private readonly queue: EventQueue,
    private readonly sampler: Sampler | null,
    private readonly crews: CrewPool,
    private readonly listener: DowntimeListener,
  ) {
    this.shiftGroups = shiftGroupsOf(shop, stations);
    this.outages = [...shop.outages];
    this.clocks = shop.failures.map(({ machine, busy }, index) => {
      const clock = new FailureState(index, machine);
      if (busy && sampler) stations[machine].busyClocks.push(clock);
      return clock;
    });
  }

  /** Marks the machines that are down or off at the start, and queues what comes later. */
  begin(now: number, from: Snapshot | undefined): void {
    this.outages.length = this.shop.outages.length;
    for (let index = 0; index < this.outages.length; index++) {
      const { machine, from: begins, to } = this.outages[index];
      if (begins > now) this.queue.push(begins, OUTAGE_BEGINS, index);
      else if (to > now) this.keepDown(this.stations[machine], to);
    }
    for (const station of this.stations) {
      const until = from ? from.machines[station.index].downUntil : 0;
      if (until > now) this.keepDown(station, until);
    }
    for (let group = 0; group < this.shiftGroups.length; group++) this.followShifts(group, now);
    for (const clock of this.clocks) this.windUp(clock, now, from?.failures[clock.index]);
  }

  addBreakdown({ machine, from, to }: Outage, now: number): void {
    if (to <= Math.max(from, now)) return;
    this.queue.push(Math.max(from, now), OUTAGE_BEGINS, this.outages.push({ machine, from, to }) - 1);
  }

  /** Queues a failure for each of the station's busy clocks that has run out. */
  failBusyClocks(station: Station, now: number): void {
    for (const { index, failsAt } of station.busyClocks) {
      if (failsAt <= station.spent[WORKING]) this.queue.push(now, FAILURE, index);
    }
  }

  handle(kind: number, subject: number, now: number): void {
    if (kind === OUTAGE_BEGINS) {
      const station = this.stations[this.outages[subject].machine];
      this.keepDown(station, this.outages[subject].to);
      this.listener.wentDown(station, subject < this.shop.outages.length);
    } else if (kind === FAILURE) {
      this.listener.wentDown(this.fail(this.clocks[subject], now), false);
    } else if (kind === SHIFT_CHANGE) {
      this.changeShift(subject, now);
    } else {
      const station = this.stations[kind === REPAIR ? this.shop.failures[subject].machine : subject];
      station.downCauses--;
      if (kind === REPAIR) {
        this.crews.giveBack(this.shop.failures[subject].needs);
        this.clocks[subject].count++;
        this.startCounting(this.clocks[subject], now, 0);
      }
      this.listener.availabilityChanged(station);
    }
  }

  /**
   * A repair that has begun keeps its crew until it is over. A nominal run has no failures, but may start in the
   * middle of a repair: that takes its expected time.
   */
  beginRepair(clock: FailureState, now: number, elapsed: number): void {
    const failure = this.shop.failures[clock.index];
    const length = this.sampler
      ? this.sampler.repair(clock.index, clock.count, elapsed)
      : expectedRepair(failure, elapsed);
    this.crews.take(failure.needs);
    clock.awaitsCrew = false;
    clock.since = now - elapsed;
    this.queue.push(clock.since + length, REPAIR, clock.index);
  }

  observe({ index, count, repairing, awaitsCrew, since }: FailureState, now: number): FailureSnapshot {
    if (awaitsCrew) return { count, repairing, elapsed: 0, waited: now - since };
    return { count, repairing, elapsed: (repairing ? now : this.readingOf(index, now)) - since };
  }

  /** What a clock goes by: its machine's working time so far, or the time itself. */
  private readingOf(clock: number, now: number): number {
    const { machine, busy } = this.shop.failures[clock];
    return busy ? this.stations[machine].spent[WORKING] : now;
  }

  private keepDown(station: Station, until: number): void {
    station.downCauses++;
    station.downUntil = Math.max(station.downUntil, until);
    this.queue.push(until, OUTAGE_ENDS, station.index);
  }

  private followShifts(group: number, now: number): void {
    const { shifts, stations } = this.shiftGroups[group];
    const [off, nextChange] = [!shifts.isOpen(now), shifts.nextChange(now)];
    for (let i = 0; i < stations.length; i++) {
      stations[i].off = off;
      stations[i].onUntil = nextChange;
    }
    this.queue.push(nextChange, SHIFT_CHANGE, group);
  }

  private changeShift(group: number, now: number): void {
    const { stations } = this.shiftGroups[group];
    this.followShifts(group, now);
    for (let i = 0; i < stations.length; i++) {
      const station = stations[i];
      this.listener.availabilityChanged(station);
      // Where one shift runs on into the next, a stop that lay beyond the first is still to be queued.
      if (station.stopsAt > now && station.stopsAt <= station.onUntil)
        this.queue.push(station.stopsAt, STOP, station.index);
    }
  }

  private windUp(clock: FailureState, now: number, known: FailureSnapshot | undefined): void {
    clock.count = known ? known.count : 0;
    if (known?.repairing) this.fail(clock, now, known);
    else this.startCounting(clock, now, known ? known.elapsed : 0);
  }

  private startCounting(clock: FailureState, now: number, elapsed: number): void {
    const { machine, busy } = this.shop.failures[clock.index];
    clock.repairing = clock.awaitsCrew = false;
    clock.since = this.readingOf(clock.index, now) - elapsed;
    if (!this.sampler) return;
    clock.failsAt = clock.since + this.sampler.timeToFailure(clock.index, clock.count, elapsed);
    if (busy) this.stations[machine].findNextFailure();
    else this.queue.push(clock.failsAt, FAILURE, clock.index);
  }

  /** Takes the machine down. `known` tells of a failure that came before the starting moment. */
  private fail(clock: FailureState, now: number, known?: FailureSnapshot): Station {
    const hasBegun = known !== undefined && known.waited === undefined;
    clock.repairing = true;
    if (hasBegun || this.shop.failures[clock.index].needs.length === 0) {
      this.beginRepair(clock, now, known ? known.elapsed : 0);
    } else {
      clock.awaitsCrew = true;
      clock.since = now - (known?.waited ?? 0);
      this.unattended.push(clock);
    }
    this.stations[clock.machine].downCauses++;
    return this.stations[clock.machine];
  }
}
