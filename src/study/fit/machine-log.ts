import {
  comeUp,
  goDown,
  load,
  NO_WORK,
  newMachine,
  progressAfter,
  reportStatus,
  unload,
} from '../../shop/floor/machines.js';
import type { MachineRecord, Progress } from '../../shop/floor/state.js';
import { betweenOutages, book, workedAtEnd } from '../../shop/floor/work.js';
import { setupBetween } from '../../shop/rules/setup.js';
import { NONE, type Shop, type Step, timeOn } from '../../shop/shop.js';
import type { RecordedRun, StatusReport } from './history.js';

export interface WorkedRun {
  readonly product: string | null;
  readonly step: string;
  /** The scenario's step, where it can be told. */
  readonly known?: Step;
  readonly lotSize: number;
  /** The time spent working: no shift gaps, breakdowns, setup or waits, and no work that a restart threw away. */
  readonly worked: number;
}

type Identity = Pick<WorkedRun, 'product' | 'known' | 'lotSize'>;
export type Identify = (run: RecordedRun) => Identity;
type Clocks<Reading> = Record<'calendar' | 'busy', Reading>;

/** What one machine did. Its history is played to it in the order of time, and counted by the fold's rules. */
export class MachineLog {
  /** In the scenario, or NONE. */
  readonly index: number;
  readonly runs: WorkedRun[] = [];
  readonly repairs: number[] = [];
  /** The time before, between and after its breakdowns, on the calendar and at work. */
  readonly uptimes: Clocks<number[]> = { calendar: [], busy: [] };
  /** A log may have several runs on a machine at once, and each is then counted on a record of its own. */
  readonly records: MachineRecord[];
  private readonly underWay = new Map<RecordedRun, { record: MachineRecord; identity: Identity }>();
  private previous: { run: RecordedRun; step: Step | undefined } | undefined;
  private breakdownsUnderWay = 0;
  private wentDown: Clocks<number> = { calendar: 0, busy: 0 };
  private cameUp = this.wentDown;

  constructor(
    readonly machine: string,
    private readonly shop: Shop,
    private readonly identify: Identify,
    /** How far each paused run had come, on this machine or another. */
    private readonly paused: Map<RecordedRun, Progress>,
  ) {
    this.index = shop.machines.indexOf(machine);
    this.records = [newMachine(this.index)];
  }

  start(run: RecordedRun, time: number): void {
    const { shop, index, previous, records } = this;
    const identity = this.identify(run);
    const { known: step, lotSize } = identity;
    const isSameJob = run.job !== undefined && previous?.run.job === run.job;
    const fresh =
      step && index !== NONE
        ? {
            setupLeft: setupBetween(shop, index, previous?.step ?? null, step, isSameJob),
            work: timeOn(step, index) * lotSize,
            worked: 0,
          }
        : NO_WORK;
    const pause = run.resumes && this.paused.get(run.resumes);
    const progress = pause ? progressAfter(pause, fresh, previous?.run === run.resumes) : fresh;
    let record = records.find((free) => free.run === null);
    if (!record) {
      record = { ...newMachine(index), bookedAt: time };
      records.push(record);
    }
    load(shop, record, { job: run.job ?? '', step: run.step, run: 1 }, step, progress, time);
    if (this.breakdownsUnderWay > 0) goDown(shop, record, time);
    this.underWay.set(run, { record, identity });
    this.previous = { run, step };
  }

  finish(run: RecordedRun, time: number): void {
    const begun = this.underWay.get(run);
    if (!begun) return;
    this.underWay.delete(run);
    const { record, identity } = begun;
    const worked = workedAtEnd(this.shop, record, time);
    if (run.cut === 'paused' && record.run) this.paused.set(run, record.run);
    const { product, known, lotSize } = identity;
    if (!run.cut) this.runs.push({ product, step: run.step, known, lotSize, worked });
    unload(this.shop, record, time);
  }

  report({ status }: StatusReport, time: number): void {
    for (const record of this.records)
      if (record.run || record === this.records[0]) reportStatus(this.shop, record, status, time);
  }

  breakDown(time: number): void {
    if (this.breakdownsUnderWay++ > 0) return;
    for (const record of this.records) goDown(this.shop, record, time);
    this.wentDown = this.clocksAt(time);
  }

  /** A stop that overlaps a planned outage says nothing about repairs, nor does the wait for a fitter. */
  repair(time: number): void {
    if (--this.breakdownsUnderWay > 0) return;
    const attendedAt = this.records[0].stop?.attendedAt;
    for (const record of this.records) if (record.stop) comeUp(this.shop, record, time);
    const since = this.wentDown.calendar;
    const unplanned = betweenOutages(this.shop, this.index)?.workedBetween(since, time) ?? Infinity;
    if (time === since || unplanned < time - since) return;
    this.repairs.push(time - (attendedAt ?? since));
    this.endUptime(this.wentDown);
    this.cameUp = this.clocksAt(time);
  }

  close(time: number): void {
    this.endUptime(this.clocksAt(time));
  }

  private endUptime({ calendar, busy }: Clocks<number>): void {
    this.uptimes.calendar.push(calendar - this.cameUp.calendar);
    this.uptimes.busy.push(busy - this.cameUp.busy);
  }

  private clocksAt(time: number): Clocks<number> {
    for (const record of this.records) book(this.shop, record, time);
    return { calendar: time, busy: this.records.reduce((sum, { spent }) => sum + spent.working, 0) };
  }
}
