import { compileShop } from '../../shop/compile/shop.js';
import { assignCrews, followCrews } from '../../shop/floor/crews.js';
import { comeUp, goDown, load, newMachine, reportStatus, unload } from '../../shop/floor/machines.js';
import type { MachineRecord } from '../../shop/floor/state.js';
import { betweenOutages, book, isActive, workedAtEnd } from '../../shop/floor/work.js';
import { setupTime } from '../../shop/rules/setup.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { groupBy } from './group-by.js';
import { type History, orderOf, type RecordedRun, type StatusReport } from './history.js';

export interface WorkedRun {
  readonly product: string | null;
  readonly step: string;
  /** The scenario's step, where it can be told. */
  readonly known?: Step;
  /** The time spent working: no shift gaps, breakdowns, setup or waits, and no work that a restart threw away. */
  readonly worked: number;
}

type Identify = (run: RecordedRun) => Pick<WorkedRun, 'product' | 'known'>;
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
  private readonly recordOf = new Map<RecordedRun, MachineRecord>();
  private previous: Step | undefined;
  private breakdownsUnderWay = 0;
  private wentDown: Clocks<number> = { calendar: 0, busy: 0 };
  private cameUp = this.wentDown;

  constructor(
    readonly machine: string,
    private readonly shop: Shop,
    private readonly identify: Identify,
  ) {
    this.index = shop.machines.indexOf(machine);
    this.records = [newMachine(this.index)];
  }

  start(run: RecordedRun, time: number): void {
    const { shop, index, previous, records } = this;
    const { known: step } = this.identify(run);
    const setup = index !== NONE && previous && step ? setupTime(shop, index, previous, step) : 0;
    let record = records.find((free) => free.run === null);
    if (!record) {
      record = { ...newMachine(index), bookedAt: time };
      records.push(record);
    }
    load(shop, record, { name: { job: run.job ?? '', step: run.step, run: 1 }, step, setup }, time);
    if (this.breakdownsUnderWay > 0) goDown(shop, record, time, null);
    this.recordOf.set(run, record);
    this.previous = step;
  }

  finish(run: RecordedRun, time: number): void {
    const record = this.recordOf.get(run);
    if (!record) return;
    this.recordOf.delete(run);
    const { product, known } = this.identify(run);
    this.runs.push({ product, step: run.step, known, worked: workedAtEnd(this.shop, record, time) });
    unload(this.shop, record, time);
  }

  report({ status }: StatusReport, time: number): void {
    for (const record of this.records)
      if (record.run || record === this.records[0]) reportStatus(this.shop, record, status, time);
  }

  breakDown(time: number): void {
    if (this.breakdownsUnderWay++ > 0) return;
    for (const record of this.records) goDown(this.shop, record, time, null);
    this.wentDown = this.clocksAt(time);
  }

  /** A stop that overlaps a planned outage says nothing about repairs. */
  repair(time: number): void {
    if (--this.breakdownsUnderWay > 0) return;
    for (const record of this.records) if (record.stop) comeUp(this.shop, record, time);
    const since = this.wentDown.calendar;
    const unplanned = betweenOutages(this.shop, this.index)?.workedBetween(since, time) ?? Infinity;
    if (time === since || unplanned < time - since) return;
    this.repairs.push(time - since);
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

/** What a history has happen at a time. Within an instant the kinds come in this order, as events do. */
const [FINISH, BREAK_DOWN, REPAIR, STAND_STILL, PASS_THROUGH, START, GO_ON] = [0, 1, 2, 3, 4, 5, 6];

interface Moment {
  readonly time: number;
  readonly kind: number;
  readonly subject: { readonly machine: string };
}

function momentsOf({ runs, breakdowns, statuses }: History): Moment[] {
  const moments: Moment[] = [];
  const add = (time: number, kind: number, subject: Moment['subject']): number =>
    moments.push({ time, kind, subject });
  for (const run of runs) {
    add(run.start, run.start === run.end ? PASS_THROUGH : START, run);
    if (run.start < run.end) add(run.end, FINISH, run);
  }
  for (const breakdown of breakdowns) {
    add(breakdown.start, BREAK_DOWN, breakdown);
    add(breakdown.end, REPAIR, breakdown);
  }
  for (const report of statuses) add(report.time, isActive(report.status) ? GO_ON : STAND_STILL, report);
  return moments.sort((a, b) => a.time - b.time || a.kind - b.kind);
}

export function machineLogs(history: History, scenario: Shop | undefined): MachineLog[] {
  const moments = momentsOf(history);
  const first = moments.at(0)?.time ?? 0;
  const shop = scenario ? beginningAt(scenario, first) : emptyShop();
  const identify = identifier(shop);
  const logs = new Map<string, MachineLog>();
  const records = (): MachineRecord[] =>
    shop.crews.length === 0 ? [] : [...logs.values()].flatMap((log) => log.records);
  let now = 0;
  for (const { time, kind, subject } of moments) {
    if (time - first > now) {
      const all = records();
      assignCrews(shop, all, now);
      followCrews(shop, all, now, time - first);
      now = time - first;
    }
    const log = logs.get(subject.machine) ?? new MachineLog(subject.machine, shop, identify);
    logs.set(subject.machine, log);
    if (kind === START || kind === PASS_THROUGH) log.start(subject as RecordedRun, now);
    if (kind === FINISH || kind === PASS_THROUGH) log.finish(subject as RecordedRun, now);
    if (kind === STAND_STILL || kind === GO_ON) log.report(subject as StatusReport, now);
    if (kind === BREAK_DOWN) log.breakDown(now);
    if (kind === REPAIR) log.repair(now);
  }
  for (const log of logs.values()) log.close(now);
  return [...logs.values()];
}

const emptyShop = (): Shop => compileShop({ version: 1, machines: ['-'], products: {}, orders: [] });

/** Calendars begin at hour 0, which a history usually precedes. In this shop they begin with the history. */
const beginningAt = (shop: Shop, time: number): Shop => ({
  ...shop,
  clock: { ...shop.clock, origin: shop.clock.origin + time },
  shifts: [...shop.shifts],
  outages: shop.outages.map(({ machine, from, to }) => ({ machine, from: from - time, to: to - time })),
});

/** Finds a run's product by its own word, by its job, or because only one product has its step. */
function identifier({ products, jobs, steps: all }: Shop): Identify {
  const productOfOrder = new Map(jobs.map(({ order, product }) => [order, products[product].name]));
  const stepsNamed = groupBy(all, (step) => step.name);
  return ({ job = '', product: said, step }) => {
    const steps = stepsNamed.get(step) ?? [];
    const only = steps.length === 1 ? products[steps[0].product].name : null;
    const product = said ?? productOfOrder.get(job) ?? productOfOrder.get(orderOf(job)) ?? only;
    return { product, known: steps.find((known) => products[known.product].name === product) };
  };
}
