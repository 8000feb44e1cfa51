import { setupBetween } from '../rules/setup.js';
import { NONE, type Shop, timeOn } from '../shop.js';
import { sendOutput, unreadiness } from './inputs.js';
import { load, NO_WORK, progressAfter, reportStatus, unload } from './machines.js';
import { reviewOrder } from './orders.js';
import { withRecent } from './recent.js';
import type { Change } from './rules.js';
import { recountPlaces } from './spaces.js';
import type { Aside, FloorState, Progress, RunPlace, RunRecord } from './state.js';
import { holds, isUnderWay, type Named, placeOf, type Target, targetOf } from './targets.js';
import { book, workedAtEnd } from './work.js';

const TIMINGS_KEPT = 40;

const isWaiting = (record: RunRecord | null): boolean =>
  !!record?.aside && record.aside.cause !== 'displaced';

/** What a run has to do on a machine whose last run was `previous`, if it starts or goes on there now. */
export function progressOn(
  shop: Shop,
  floor: FloorState,
  machine: number,
  previous: RunPlace | null,
  { job, step, offset }: Target,
): Progress {
  const work = timeOn(step, machine) * job.lotSize;
  const lastJob = previous && floor.jobs.get(previous.job);
  const lastStep = previous && lastJob ? shop.products[lastJob.product].steps[previous.position] : null;
  const setupLeft = setupBetween(shop, machine, lastStep, step, previous?.job === job.id);
  const aside = job.runs[offset]?.aside;
  const fresh = { setupLeft, work, worked: 0 };
  const wasLast = previous?.job === job.id && previous.offset === offset;
  return aside?.cause === 'paused' ? progressAfter(aside, fresh, wasLast) : fresh;
}

export function start(change: Change, event: Named, index: number): void {
  const { shop, floor, note } = change;
  const machine = floor.machines[index];
  const target = targetOf(
    change,
    event,
    (record) => isWaiting(record) && record?.machine === index,
    (record) => record === null,
    isWaiting,
  );
  const name = target?.name ?? { job: event.job, step: event.step, run: event.run ?? 1 };
  if (machine.stop) note(`${shop.machines[index]} started a run while it was down`);
  if (holds(floor, index, name)) {
    reportStatus(shop, machine, 'working', floor.time);
    if (target) note(`${target.label} had already started`);
    return;
  }
  displace(change, index);
  const progress = target ? progressOn(shop, floor, index, machine.last, target) : NO_WORK;
  load(shop, machine, name, target?.step, progress, floor.time);
  if (!target) return;

  const { job, offset, label } = target;
  const record = job.runs[offset];
  if (!record) {
    begin(change, target, index);
  } else if (record.aside?.cause === 'paused') {
    Object.assign(record, { machine: index, aside: null });
  } else if (record.end === null) {
    if (!isWaiting(record))
      note(`${label} started again, after its start on ${shop.machines[record.machine]}`);
    if (isUnderWay(record)) unload(shop, floor.machines[record.machine], floor.time);
    job.runs[offset] = newRun(index, floor.time);
  } else {
    note(`${label} started again, after its finish`);
  }
  machine.last = placeOf(target);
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
  const worked = held && workedAtEnd(shop, machine, floor.time);
  if (held) machine.output.earned += Math.max(0, held.work - held.worked);
  if (held || !machine.run) unload(shop, machine, floor.time);
  if (!target) return;

  const { job, step, label } = target;
  let record = job.runs[target.offset];
  if (!record) {
    note(`${label} finished with no start`);
    record = begin(change, target, index);
  } else if (record.end !== null) {
    if (!held) note(`${label} had already finished`);
    return;
  } else if (record.machine !== index) {
    note(`${label} finished on ${shop.machines[index]}, but started on ${shop.machines[record.machine]}`);
    if (isUnderWay(record)) unload(shop, floor.machines[record.machine], floor.time);
    record.machine = index;
  } else if (isWaiting(record)) {
    note(`${label} finished with no start since it was ${record.aside?.cause}`);
  }
  machine.output.made += job.lotSize;
  if (worked !== null) {
    const { name: product } = shop.products[job.product];
    const timing = { product, step: step.name, lotSize: job.lotSize, worked, end: floor.time };
    machine.timings = withRecent(machine.timings, timing, TIMINGS_KEPT);
  }
  complete(change, target, record);
}

export function pause(change: Change, event: Named, index: number): void {
  const { shop, floor, note } = change;
  const machine = floor.machines[index];
  const held = holds(floor, index, event) ? machine.run : null;
  const target = targetOf(change, held ?? event, (record) => record?.aside?.cause === 'displaced');
  const record = target?.job.runs[target.offset];
  if (held) {
    workedAtEnd(shop, machine, floor.time);
    setAside(change, index, 'paused');
  } else if (record?.aside?.cause === 'displaced' && record.machine === index) {
    record.aside.cause = 'paused';
  } else if (target) {
    note(`${target.label} was paused, but was not under way on ${shop.machines[index]}`);
  }
}

/** Takes the machine's run off it, unfinished. */
export function setAside({ shop, floor }: Change, index: number, cause: Aside['cause']): void {
  const machine = floor.machines[index];
  book(shop, machine, floor.time);
  const { run, last } = machine;
  const record = last && floor.jobs.get(last.job)?.runs[last.offset];
  if (run && record && isUnderWay(record) && record.machine === index)
    record.aside = { cause, since: floor.time, setupLeft: run.setupLeft, work: run.work, worked: run.worked };
  unload(shop, machine, floor.time);
}

const newRun = (machine: number, time: number): RunRecord => ({
  machine,
  start: time,
  end: null,
  arrival: null,
  aside: null,
});

function begin(change: Change, target: Target, index: number): RunRecord {
  const { shop, floor, note } = change;
  const { job, step, label } = target;
  const machine = shop.machines[index];
  const planned = change.plannedMachine(target.name, floor.time, machine) ?? machine;
  if (step.time[index] === NONE) note(`${label} ran on ${machine}, which the scenario does not list for it`);
  // A later scenario may have taken the step from the machine that the plan gave it.
  else if (planned !== machine && step.machines.includes(shop.machines.indexOf(planned)))
    note(`${label} ran on ${machine}, but was planned on ${planned}`);
  for (const reason of unreadiness(change, target)) note(`${label} began ${reason}`);
  if (!job.begun) floor.totals.inProgress++;
  job.begun = true;
  job.started[step.position]++;
  recountPlaces(shop, floor, job);
  const record = newRun(index, floor.time);
  job.runs[target.offset] = record;
  return record;
}

function complete(change: Change, target: Target, record: RunRecord): void {
  const { floor, shop } = change;
  const { job, step } = target;
  record.end = floor.time;
  record.arrival = sendOutput(floor, target);
  record.aside = null;
  job.finished[step.position]++;
  if (shop.products[job.product].steps.some(({ runs, position }) => job.finished[position] < runs)) return;
  job.completion = floor.time;
  floor.totals.inProgress--;
  floor.totals.completed++;
  recountPlaces(shop, floor, job);
  reviewOrder(change, job.order);
}

/** A machine does one run at a time, so a start pushes out any run that it still has. That run stays unfinished. */
function displace(change: Change, index: number): void {
  const { run } = change.floor.machines[index];
  if (!run) return;
  change.note(`${change.shop.machines[index]} started a run with no finish of ${run.job} ${run.step}`);
  setAside(change, index, 'displaced');
}
