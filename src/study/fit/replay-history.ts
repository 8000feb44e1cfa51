import { compileShop } from '../../shop/compile/shop.js';
import { assignCrews, followCrews } from '../../shop/floor/crews.js';
import { routesOf } from '../../shop/floor/plant.js';
import type { Progress } from '../../shop/floor/state.js';
import { isActive } from '../../shop/floor/work.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { groupBy } from '../group-by.js';
import {
  type History,
  orderOf,
  type RecordedRun,
  type Span,
  type StatusReport,
  type Stop,
} from './history.js';
import { type Identify, MachineLog } from './machine-log.js';

/** What a history has happen at a time. Within an instant the kinds come in this order, as events do. */
const [FINISH, BREAK_DOWN, REPAIR, STAND_STILL, PASS_THROUGH, START, GO_ON] = [0, 1, 2, 3, 4, 5, 6];

interface Moment {
  readonly time: number;
  readonly kind: number;
  readonly subject: { readonly machine: string };
}

/** The history of machines that must be replayed together. */
type Strand = Omit<History, 'outages'>;

function momentsOf({ runs, breakdowns, statuses }: Strand): Moment[] {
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

/** Only crews, and paused runs that move, tie machines together. It is much faster to replay each by itself. */
function strandsOf(history: History, { crews }: Shop): Strand[] {
  if (crews.length > 0 || history.runs.some((run) => run.resumes && run.resumes.machine !== run.machine))
    return [history];
  const [runs, breakdowns, statuses] = [
    groupBy(history.runs, ({ machine }) => machine),
    groupBy(history.breakdowns, ({ machine }) => machine),
    groupBy(history.statuses, ({ machine }) => machine),
  ];
  return Array.from(new Set([...runs.keys(), ...breakdowns.keys(), ...statuses.keys()]), (machine) => ({
    runs: runs.get(machine) ?? [],
    breakdowns: breakdowns.get(machine) ?? [],
    statuses: statuses.get(machine) ?? [],
  }));
}

function extentOf({ runs, breakdowns, statuses }: History): Span {
  const spans = [...runs, ...breakdowns, ...statuses.map(({ time }) => ({ start: time, end: time }))];
  return {
    start: spans.reduce((least, { start }) => Math.min(least, start), spans[0]?.start ?? 0),
    end: spans.reduce((most, { end }) => Math.max(most, end), -Infinity),
  };
}

export function machineLogs(history: History, scenario: Shop | undefined): MachineLog[] {
  const { start, end } = extentOf(history);
  const shop = beginningAt(withOutages(scenario ?? bareShop(history), history.outages), start);
  const identify = identifier(shop);
  const logs = strandsOf(history, shop).flatMap((strand) => replay(strand, start, shop, identify));
  for (const log of logs) log.close(end - start);
  return logs;
}

/** The shop's hour 0 is the history's time `first`. */
function replay(strand: Strand, first: number, shop: Shop, identify: Identify): MachineLog[] {
  const paused = new Map<RecordedRun, Progress>();
  const logs = new Map<string, MachineLog>();
  let now = 0;
  for (const { time, kind, subject } of momentsOf(strand)) {
    if (shop.crews.length > 0 && time - first > now) {
      const records = [...logs.values()].flatMap((log) => log.records);
      assignCrews(shop, records, now);
      followCrews(shop, records, now, time - first);
    }
    now = time - first;
    let log = logs.get(subject.machine);
    if (!log) {
      log = new MachineLog(subject.machine, shop, identify, paused);
      logs.set(subject.machine, log);
    }
    if (kind === START || kind === PASS_THROUGH) log.start(subject as RecordedRun, now);
    if (kind === FINISH || kind === PASS_THROUGH) log.finish(subject as RecordedRun, now);
    if (kind === STAND_STILL || kind === GO_ON) log.report(subject as StatusReport, now);
    if (kind === BREAK_DOWN) log.breakDown(now);
    if (kind === REPAIR) log.repair(now);
  }
  return [...logs.values()];
}

/** With no scenario, only the machines that have planned outages need a place in a shop. */
function bareShop({ outages }: History): Shop {
  const machines = [...new Set(['-', ...outages.map(({ machine }) => machine)])];
  return compileShop({ version: 1, machines, products: {}, orders: [] });
}

function withOutages(shop: Shop, announced: readonly Stop[]): Shop {
  const added = announced
    .map(({ machine, start, end }) => ({ machine: shop.machines.indexOf(machine), from: start, to: end }))
    .filter(({ machine, from, to }) => machine !== NONE && from < to);
  return { ...shop, outages: [...shop.outages, ...added].sort((a, b) => a.from - b.from) };
}

/** Calendars begin at hour 0, which a history usually precedes. In this shop they begin with the history. */
const beginningAt = (shop: Shop, time: number): Shop => ({
  ...shop,
  clock: { ...shop.clock, origin: shop.clock.origin + time },
  shifts: [...shop.shifts],
  crews: [...shop.crews],
  outages: shop.outages.map(({ machine, from, to }) => ({ machine, from: from - time, to: to - time })),
});

/** Finds a run's product by its own word, by its job, or because only one product has its step. */
function identifier(shop: Shop): Identify {
  const { products, jobs } = shop;
  const lotOfOrder = new Map(jobs.map(({ order, product }) => [order, products[product]]));
  const stepsNamed = groupBy(
    routesOf(shop).flatMap(({ steps }) => steps),
    (step) => step.name,
  );
  return ({ job = '', product: said, lotSize, step }) => {
    const steps = stepsNamed.get(step) ?? [];
    const only = steps.length === 1 ? products[steps[0].product].name : null;
    const lot = jobs.length === 0 ? undefined : (lotOfOrder.get(job) ?? lotOfOrder.get(orderOf(job)));
    const product = said ?? lot?.name ?? only;
    const known = steps.find((own) => products[own.product].name === product);
    return { product, known, lotSize: lotSize ?? lot?.lotSize ?? 1 };
  };
}
