import { CrewPool } from '../../shop/rules/crew-pool.js';
import { mayNeedSetup, setupBefore } from '../../shop/rules/setup.js';
import { Supply, type SupplyListener } from '../../shop/rules/supply.js';
import { NONE, type Outage, type Shop, type Step } from '../../shop/shop.js';
import type { Situation, Snapshot } from '../../shop/snapshot.js';
import { stepsByRun } from '../../shop/steps-by-run.js';
import type { Workshop } from '../constraints/constraint.js';
import { Constraints } from '../constraints/constraints.js';
import type { Simulator } from '../outcome.js';
import { type Floor, handOver, type Policy } from '../policies/policy.js';
import { Sampler } from '../random/sampler.js';
import { Downtime, type DowntimeListener } from './downtime.js';
import { endlessDowntime, endlessRestarts, MAX_FRUITLESS_CHANGES, MAX_RESTARTS } from './endless.js';
import { ARRIVAL, EventQueue, kindOf, RELEASE, STOP, subjectOf, WAKE } from './event-queue.js';
import { Ledger } from './ledger.js';
import { SnapshotRestore, takeSnapshot } from './snapshot-restore.js';
import { sortInPlace } from './sort-in-place.js';
import { Station } from './station.js';
import { IDLE, WORKING } from './status.js';

/** Watches a simulation. With none attached, the kernel builds nothing for one. */
export interface Observer {
  started(run: number, kernel: Kernel): void;
  finished(run: number, kernel: Kernel): void;
  /** A transfer has ended. */
  arrived(run: number, kernel: Kernel): void;
  /** Machines have gone down or come back, and runs are about to start. */
  beforeStarts(kernel: Kernel): void;
  instantEnded(kernel: Kernel): void;
}

export interface KernelOptions {
  /** Without a seed the run is nominal: no slack, rework or failures. */
  readonly seed?: number | string;
  /** In place of a seed, for kernels that take turns at the same replications. */
  readonly sampler?: Sampler;
  /** Outages that no policy knows of until they begin. */
  readonly breakdowns?: readonly Outage[];
  readonly observer?: Observer;
}

/** The discrete-event simulator. It allocates nothing per event, and reuses its tables between replications. */
export class Kernel implements Simulator, Floor, Workshop, SupplyListener, DowntimeListener {
  readonly shop: Shop;
  readonly ledger: Ledger;
  readonly stations: readonly Station[];
  readonly readyAt: Float64Array;
  readonly crews: CrewPool;
  readonly downtime: Downtime;
  now = 0;
  private readonly stepOfRun: readonly Step[];
  private readonly queue = new EventQueue();
  private readonly sampler: Sampler | null;
  private readonly supply: Supply;
  private readonly constraints: Constraints | null;
  private readonly restore: SnapshotRestore;
  private readonly observer: Observer | null;
  private readonly breakdowns: readonly Outage[];
  /** Stations whose run has stood still and may go on, once its constraints allow. */
  private readonly paused: Station[] = [];
  private readonly startedBefore = (a: Station, b: Station): boolean =>
    (this.ledger.start[a.run] - this.ledger.start[b.run] || a.index - b.index) < 0;
  private fruitlessChanges = 0;

  constructor(
    situation: Situation,
    private policy: Policy,
    { seed, sampler, breakdowns = [], observer }: KernelOptions = {},
  ) {
    const { shop } = situation;
    this.shop = shop;
    this.stepOfRun = stepsByRun(shop);
    this.ledger = new Ledger(shop);
    this.readyAt = this.ledger.readyAt;
    this.stations = shop.machines.map((_, index) => new Station(index));
    this.sampler = sampler ?? (seed === undefined ? null : new Sampler(shop, seed, situation.from?.scraps));
    this.supply = new Supply(shop, this, situation.from);
    this.crews = new CrewPool(shop.crews);
    this.downtime = new Downtime(shop, this.stations, this.queue, this.sampler, this.crews, this);
    this.constraints = Constraints.of(situation, this);
    this.restore = new SnapshotRestore(situation);
    this.observer = observer ?? null;
    this.breakdowns = breakdowns;
  }

  run(replication = 0): Ledger {
    this.begin(replication);
    while (this.ledger.unfinished > 0) this.step();
    return this.ledger;
  }

  /** Goes back to the starting moment, for `step` or `runUntil` to go on from. */
  begin(replication = 0): void {
    const { restore, queue, ledger, stations } = this;
    queue.clear();
    ledger.reset();
    this.supply.reset();
    this.constraints?.reset();
    this.sampler?.select(replication);
    this.paused.length = this.fruitlessChanges = 0;
    for (const station of stations) station.reset(restore.now);
    restore.restoreRuns(ledger, stations, this.sampler);
    this.policy.begin(this);
    restore.restoreSupply(this, this.supply, queue);
    this.downtime.begin(this.now, restore.from);
    for (const breakdown of this.breakdowns) this.downtime.addBreakdown(breakdown, this.now);
    for (const station of stations) {
      if (station.usable && restore.isUnderWay(station)) this.resume(station);
      else this.availabilityChanged(station);
    }
    this.wakeAt(this.now);
    if (ledger.unfinished === 0) this.closeLedger();
  }

  /** When the next thing happens; Infinity once every run has finished. */
  get nextTime(): number {
    return this.ledger.unfinished > 0 ? this.queue.nextTime() : Infinity;
  }

  /** Goes through the next instant at which something happens. */
  step(): void {
    const { queue, observer } = this;
    const now = queue.nextTime();
    if (now === Infinity) throw new Error('The policy leaves ready runs unstarted for ever');
    this.now = now;
    // A run that takes no time ends in the instant of its start, hence the outer loop.
    do {
      do this.handle(queue.pop());
      while (queue.hasEventAt(now));
      this.constraints?.settle(now);
      observer?.beforeStarts(this);
      if (this.paused.length > 0) this.resumePaused();
      this.policy.dispatch(this);
    } while (queue.hasEventAt(now));
    if (this.ledger.unfinished === 0) this.closeLedger();
    observer?.instantEnded(this);
  }

  /** Goes through every instant up to and including `time`, and stops there or at the last finish. */
  runUntil(time: number): void {
    while (this.ledger.unfinished > 0 && this.queue.nextTime() <= time) this.step();
    if (this.ledger.unfinished > 0) this.now = Math.max(this.now, time);
  }

  /** Adds a breakdown to the replication under way. */
  addBreakdown(breakdown: Outage): void {
    this.downtime.addBreakdown(breakdown, this.now);
  }

  /** Hands the unstarted runs to another policy, from now on. */
  switchPolicy(policy: Policy): void {
    this.policy = policy;
    handOver(this, policy);
    this.wakeAt(this.now);
  }

  snapshot(): Snapshot {
    const snapshot = takeSnapshot(this.now, this.ledger, this.stations, this.downtime);
    const exempt = this.restore.from?.exempt;
    return exempt ? { ...snapshot, exempt } : snapshot;
  }

  hasStarted(run: number): boolean {
    return this.ledger.machine[run] !== NONE;
  }

  isFree(machine: number): boolean {
    const station = this.stations[machine];
    return station.run === NONE && station.status === IDLE;
  }

  lastRunOn(machine: number): number {
    return this.stations[machine].lastRun;
  }

  mayStart(run: number): boolean {
    return this.constraints === null || this.constraints.allowStart(run);
  }

  hindranceOf(run: number): number {
    return this.constraints === null ? NONE : this.constraints.hindranceOf(run);
  }

  wakeAt(time: number): void {
    this.queue.push(time, WAKE, 0);
  }

  startRun(run: number, machine: number, notBefore: number): void {
    const { shop, sampler, constraints } = this;
    const station = this.stations[machine];
    const step = this.stepOfRun[run];
    const previous = station.lastRun;
    this.ledger.started(run, machine, this.now, previous);
    const isConstrained = constraints?.concern(run) === true;
    if (isConstrained || notBefore > 0) this.ledger.waitedLonger(run, isConstrained, notBefore);
    constraints?.started(run);
    station.load(
      run,
      mayNeedSetup(shop, machine, step) ? setupBefore(shop, machine, previous, run) : 0,
      sampler ? sampler.work(run, step.time[machine]) : step.time[machine],
    );
    this.proceed(station);
    this.observer?.started(run, this);
  }

  becameReady(run: number, supplier: number): void {
    if (this.hasStarted(run)) return;
    this.ledger.ready(run, this.now, supplier);
    this.policy.runReady(run);
  }

  wentDown(station: Station, foreseen: boolean): void {
    station.timesDown++;
    this.availabilityChanged(station);
    if (station.run !== NONE && this.stepOfRun[station.run].restarts) {
      station.workLeft = station.work;
      if (++station.restartCount > MAX_RESTARTS) throw endlessRestarts(this.shop, station.run, station.index);
    }
    if (!foreseen) this.policy.brokeDown?.(station.index);
  }

  availabilityChanged(station: Station): void {
    if (++this.fruitlessChanges > MAX_FRUITLESS_CHANGES) throw endlessDowntime(this.shop, station.index);
    if (!station.active || !station.usable) this.pause(station);
  }

  pause(station: Station): void {
    if (station.active) this.constraints?.paused(station.run);
    station.rest(this.now);
    if (station.status !== IDLE) return;
    if (station.run === NONE) this.policy.machineFreed(station.index);
    else if (!station.awaitsResume) this.awaitResume(station);
  }

  private awaitResume(station: Station): void {
    station.awaitsResume = true;
    this.paused.push(station);
  }

  /** A stop that lies beyond the end of the shift would be stale by then, so it is left to the shift's end. */
  private proceed(station: Station): void {
    const stopsAt = station.proceed(this.now);
    if (stopsAt <= station.onUntil) this.queue.push(stopsAt, STOP, station.index);
  }

  private handle(event: number): void {
    const kind = kindOf(event);
    const subject = subjectOf(event);
    if (kind === STOP) {
      this.stop(this.stations[subject]);
    } else if (kind === ARRIVAL) {
      this.supply.arrive(subject);
      this.observer?.arrived(subject, this);
    } else if (kind === RELEASE) {
      this.restore.release(subject, this.supply, this.queue);
    } else if (kind !== WAKE) {
      this.downtime.handle(kind, subject, this.now);
    }
  }

  /** A setup or a run has ended, or a busy clock has run out. */
  private stop(station: Station): void {
    if (station.stopsAt !== this.now) return;
    station.stopsAt = NONE;
    station.accrue(this.now);
    const fails = station.spent[WORKING] >= station.failsAt;
    if (fails) this.downtime.failBusyClocks(station, this.now);
    if (station.workLeft === 0) this.finish(station);
    else if (!fails) this.proceed(station);
  }

  private finish(station: Station): void {
    const { run } = station;
    const { transfer } = this.stepOfRun[run];
    station.run = NONE;
    station.status = IDLE;
    this.fruitlessChanges = 0;
    this.constraints?.finished(run);
    this.ledger.finished(run, this.now, this.now + transfer);
    this.observer?.finished(run, this);
    if (transfer > 0) {
      this.supply.finish(run);
      this.queue.push(this.now + transfer, ARRIVAL, run);
    } else {
      this.supply.arrive(run);
    }
    if (station.queued.length > 0) this.takeUpQueued(station);
    else this.policy.machineFreed(station.index);
  }

  private takeUpQueued(station: Station): void {
    const [next, ...rest] = station.queued;
    station.queued = rest;
    this.restore.load(station, next, this.sampler);
    this.awaitResume(station);
    this.observer?.started(next.run, this);
  }

  /** Paused runs go on before any new one starts, the earliest started first. */
  private resumePaused(): void {
    const { paused, constraints } = this;
    if (constraints !== null) sortInPlace(paused, this.startedBefore);
    let waiting = 0;
    for (let i = 0; i < paused.length; i++) {
      const station = paused[i];
      station.awaitsResume = station.status === IDLE && constraints?.allowResume(station.run) === false;
      if (station.awaitsResume) paused[waiting++] = station;
      else if (station.status === IDLE) this.resume(station);
    }
    while (paused.length > waiting) paused.pop();
  }

  private resume(station: Station): void {
    this.constraints?.resumed(station.run);
    this.proceed(station);
  }

  private closeLedger(): void {
    for (const station of this.stations) {
      station.accrue(this.now);
      this.ledger.load[station.index] = station.spent[WORKING];
    }
  }
}
