import type { RunName } from '../names.js';
import { setupTime } from '../rules/setup.js';
import { runsSupplied } from '../rules/supply.js';
import { NONE, type Shop, type Step } from '../shop.js';
import { toHours } from '../time.js';
import { load, reportStatus, unload } from './machines.js';
import { findJob, retireAfter } from './orders.js';
import type { FloorState, JobRecord, RunRecord } from './state.js';
import { workedAtEnd } from './work.js';

/** What a fold knows besides the events. */
export interface Rules {
  readonly shop: Shop;
  readonly machineIndex: ReadonlyMap<string, number>;
  readonly scenarioOrders: ReadonlySet<string>;
  /** The machine that the plan in force at `time` gave the run, if it gave one. */
  plannedMachine(run: RunName, time: number): string | undefined;
}

/** One event being applied to a draft of the floor. */
export interface Change extends Rules {
  readonly floor: FloorState;
  note(reason: string): void;
}

/** A run as an event names it. */
type Named = Omit<RunName, 'run'> & { run?: number };

/** A run that an event names, with its number settled. */
interface Target {
  readonly job: JobRecord;
  readonly step: Step;
  readonly offset: number;
  readonly name: RunName;
  readonly label: string;
}

/** `preferences` choose among the step's runs where the event gives no number; the last run is the last resort. */
function targetOf(
  { shop, floor, note }: Change,
  event: Named,
  ...preferences: ((record: RunRecord | null, offset: number) => boolean)[]
): Target | undefined {
  const job = findJob(floor, event.job);
  const step = job && shop.products[job.product].steps.find(({ name }) => name === event.step);
  if (!job || !step || (event.run ?? 1) > step.runs) {
    note(`no order at this time has ${event.job} ${event.step}`);
    return undefined;
  }
  let run = event.run;
  for (const fits of preferences) {
    for (let k = 0; run === undefined && k < step.runs; k++)
      if (fits(job.runs[step.firstRun + k], step.firstRun + k)) run = k + 1;
  }
  run ??= step.runs;
  const label = `${job.id} ${step.name}${step.runs > 1 ? ` run ${run}` : ''}`;
  return { job, step, offset: step.firstRun + run - 1, name: { job: job.id, step: step.name, run }, label };
}

/** Whether the machine has the run that the event names. */
export function holds(floor: FloorState, machine: number, event: Named): boolean {
  const { run } = floor.machines[machine];
  if (!run || run.step !== event.step || (event.run ?? run.run) !== run.run) return false;
  return run.job === event.job || run.job === findJob(floor, event.job)?.id;
}

export function start(change: Change, event: Named, index: number): void {
  const { shop, floor, note } = change;
  const machine = floor.machines[index];
  const target = targetOf(change, event, (record) => record === null);
  const name = target?.name ?? { job: event.job, step: event.step, run: event.run ?? 1 };
  if (machine.stop) note(`${shop.machines[index]} started a run while it was down`);
  if (holds(floor, index, name)) {
    reportStatus(shop, machine, 'working', floor.time);
    if (target) note(`${target.label} had already started`);
    return;
  }
  displace(change, index);
  const previous = machine.last && shop.steps[machine.last.step];
  const setup = target && previous ? setupTime(shop, index, previous, target.step) : 0;
  load(shop, machine, { name, step: target?.step, setup }, floor.time);
  if (!target) return;

  const { job, step, offset } = target;
  const record = job.runs[offset];
  if (!record) {
    begin(change, target, index);
  } else if (record.end === null) {
    note(`${target.label} started again, after its start on ${shop.machines[record.machine]}`);
    if (record.displaced === null) unload(shop, floor.machines[record.machine], floor.time);
    job.runs[offset] = newRun(index, floor.time);
  } else {
    note(`${target.label} started again, after its finish`);
  }
  machine.last = { job: job.id, offset, step: step.index };
}

export function finish(change: Change, event: Named, index: number): void {
  const { shop, floor, note } = change;
  const machine = floor.machines[index];
  const held = holds(floor, index, event) ? machine.run : null;
  const target = targetOf(
    change,
    held ?? event,
    (record) => record?.end === null && record.machine === index,
    (record) => record === null,
    (record) => record?.end === null,
  );
  if (held) workedAtEnd(shop, machine, floor.time);
  if (held || !machine.run) unload(shop, machine, floor.time);
  if (!target) return;

  let record = target.job.runs[target.offset];
  if (!record) {
    note(`${target.label} finished with no start`);
    record = begin(change, target, index);
  } else if (record.end !== null) {
    if (!held) note(`${target.label} had already finished`);
    return;
  } else if (record.machine !== index) {
    note(
      `${target.label} finished on ${shop.machines[index]}, but started on ${shop.machines[record.machine]}`,
    );
    if (record.displaced === null) unload(shop, floor.machines[record.machine], floor.time);
    record.machine = index;
  }
  complete(change, target, record);
}

export function arrive(change: Change, event: Named): void {
  const { floor, note } = change;
  const id = findJob(floor, event.job)?.id;
  const place = (offset: number): number =>
    floor.transfers.findIndex((transfer) => transfer.job === id && transfer.offset === offset);
  const target = targetOf(
    change,
    event,
    (_, offset) => place(offset) >= 0,
    (record) => record !== null && record.end !== null,
  );
  if (!target) return;
  const record = target.job.runs[target.offset];
  if (!record || record.end === null) note(`${target.label} arrived with no finish`);
  else if (place(target.offset) >= 0) deliver(change.shop, floor, place(target.offset), floor.time);
}

/** Ends the transfer at `position` in the floor's list. */
export function deliver(shop: Shop, floor: FloorState, position: number, time: number): void {
  const [{ job: id, step, offset }] = floor.transfers.splice(position, 1);
  const job = floor.jobs.get(id);
  const record = job?.runs[offset];
  if (!job || !record) return;
  record.arrival = time;
  receive(job, shop.steps[step]);
}

const newRun = (machine: number, time: number): RunRecord => ({
  machine,
  start: time,
  end: null,
  arrival: null,
  displaced: null,
});

function receive(job: JobRecord, step: Step): void {
  for (const { counter, units } of step.outputs) job.received[counter] += units;
}

/** What a stock holds. It is negative where the floor has taken more than it has reported giving. */
export function stockLevel(shop: Shop, job: JobRecord, stock: number): number {
  let level = job.received[stock];
  for (const { inputs, position } of shop.products[job.product].steps) {
    for (const { counter, units } of inputs) if (counter === stock) level -= units * job.started[position];
  }
  return level;
}

function begin(change: Change, target: Target, index: number): RunRecord {
  const { shop, floor, note } = change;
  const { job, step, label } = target;
  const machine = shop.machines[index];
  const planned = change.plannedMachine(target.name, floor.time) ?? machine;
  if (step.time[index] === NONE) note(`${label} ran on ${machine}, which the scenario does not list for it`);
  else if (planned !== machine) note(`${label} ran on ${machine}, but was planned on ${planned}`);
  if (floor.time < job.release) note(`${label} began before its release at hour ${toHours(job.release)}`);
  if (runsSupplied(step, Float64Array.from(job.received), 0) <= job.started[step.position])
    note(`${label} began ${shortage(shop, target)}`);
  job.started[step.position]++;
  const record = newRun(index, floor.time);
  job.runs[target.offset] = record;
  return record;
}

function shortage(shop: Shop, { job, step }: Target): string {
  const { stocks, steps } = shop.products[job.product];
  for (const { counter, units } of step.inputs) {
    const level = counter < stocks.length ? stockLevel(shop, job, counter) : units;
    if (level < units) return `with ${stocks[counter]} at ${level}, and it takes ${units}`;
  }
  return `before the output of ${steps[step.position - 1].name} had arrived`;
}

function complete({ floor, scenarioOrders, shop }: Change, target: Target, record: RunRecord): void {
  const { job, step, offset } = target;
  const arrival = floor.time + step.transfer;
  record.end = floor.time;
  record.arrival = arrival;
  job.finished[step.position]++;
  if (step.transfer === 0) {
    receive(job, step);
  } else {
    const position = floor.transfers.findLastIndex(({ time }) => time <= arrival) + 1;
    floor.transfers.splice(position, 0, { time: arrival, job: job.id, step: step.index, offset });
  }
  if (shop.products[job.product].steps.some(({ runs, position }) => job.finished[position] < runs)) return;
  job.completion = floor.time;
  if (!scenarioOrders.has(job.order)) retireAfter(floor, job);
}

/** A machine does one run at a time, so a start pushes out any run that it still has. That run stays unfinished. */
function displace({ shop, floor, note }: Change, index: number): void {
  const { run, last } = floor.machines[index];
  if (!run) return;
  note(`${shop.machines[index]} started a run with no finish of ${run.job} ${run.step}`);
  const record = last && floor.jobs.get(last.job)?.runs[last.offset];
  if (record?.end === null && record.machine === index) record.displaced ??= floor.time;
}
