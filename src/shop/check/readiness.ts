import { describeRun } from '../names.js';
import { type Input, type Job, NONE, type Step } from '../shop.js';
import type { Snapshot } from '../snapshot.js';
import type { BookedPlan } from './bookings.js';
import { type Breach, breach, exactHours } from './breach.js';

const isBegun = ({ machine }: Snapshot, { firstRun, runCount }: Job): boolean =>
  machine.subarray(firstRun, firstRun + runCount).some((on) => on !== NONE);

export function* nothingStartsInThePast({ shop, past, planned }: BookedPlan): Iterable<Breach> {
  for (const { run, start } of planned) {
    if (start >= past.time) continue;
    const fault = `is planned for ${exactHours(start)}, but had not started by ${exactHours(past.time)}`;
    yield breach(shop, 'past', [run], fault);
  }
}

/** In a job that the floor has begun regardless, a step that has its inputs may go on. */
export function* ordersAreReleased({ shop, past, planned }: BookedPlan): Iterable<Breach> {
  for (const { run, step, start } of planned) {
    const job = shop.jobs[shop.jobOfRun[run]];
    const { release } = job;
    if (start >= release || (step.inputs.length > 0 && isBegun(past, job))) continue;
    const fault = `starts at ${exactHours(start)}, before its order's release at ${exactHours(release)}`;
    yield breach(shop, 'release', [run], fault);
  }
}

/** A job that the floor has begun regardless no longer waits. */
export function* awaitedOrdersAreComplete({ shop, past, start, end }: BookedPlan): Iterable<Breach> {
  const runsOf = ({ firstRun, runCount }: Job): number[] =>
    Array.from({ length: runCount }, (_, k) => firstRun + k);
  const lastAwaited = new Map<string, number>();
  for (const job of shop.jobs) {
    if (job.after.length === 0 || isBegun(past, job)) continue;
    const last =
      lastAwaited.get(job.order) ??
      job.after.flatMap((other) => runsOf(shop.jobs[other])).reduce((a, b) => (end[b] > end[a] ? b : a));
    lastAwaited.set(job.order, last);
    for (const run of runsOf(job).filter((run) => start[run] < end[last])) {
      const awaited = `the order ${shop.jobs[shop.jobOfRun[last]].order} is complete at ${exactHours(end[last])}`;
      yield breach(shop, 'order', [run, last], `starts at ${exactHours(start[run])}, before ${awaited}`);
    }
  }
}

export function* waitsAreKept({ shop, planned, notBefore }: BookedPlan): Iterable<Breach> {
  for (const { run, start } of planned) {
    if (start >= notBefore[run]) continue;
    const fault = `starts at ${exactHours(start)}, before its notBefore of ${exactHours(notBefore[run])}`;
    yield breach(shop, 'notBefore', [run], fault);
  }
}

/** One run's output on its way to a stock or to the next step. */
interface Delivery {
  readonly run: number;
  readonly units: number;
  readonly arrival: number;
}

/** What a run needs of earlier steps, or of its stocks, has been made and has come through transfer. */
export function* inputsHaveArrived(booked: BookedPlan): Iterable<Breach> {
  for (const job of booked.shop.jobs) {
    const deliveries = deliveriesOf(booked, job);
    for (const step of booked.shop.products[job.product].steps) {
      for (const input of step.inputs) yield* earlyRuns(booked, job, step, input, deliveries[input.counter]);
    }
  }
}

/** By counter, in order of arrival. */
function deliveriesOf({ shop, past, end }: BookedPlan, job: Job): Delivery[][] {
  const deliveries = Array.from({ length: shop.products[job.product].counterCount }, (): Delivery[] => []);
  for (let run = job.firstRun; run < job.firstRun + job.runCount; run++) {
    const { outputs, transfer } = shop.steps[shop.stepOfRun[run]];
    const arrival = past.end[run] === NONE ? end[run] + transfer : past.arrival[run];
    for (const { counter, units } of outputs) deliveries[counter].push({ run, units, arrival });
  }
  return deliveries.map((list) => list.sort((a, b) => a.arrival - b.arrival));
}

function* earlyRuns(
  { shop, past, start, end }: BookedPlan,
  job: Job,
  step: Step,
  input: Input,
  deliveries: readonly Delivery[],
): Iterable<Breach> {
  const stock = shop.products[job.product].stocks.at(input.counter);
  let [delivered, received] = [0, 0];
  for (let number = 1; number <= step.runs; number++) {
    const needed = Math.ceil((number * input.units) / input.perRuns);
    while (received < needed) received += deliveries[delivered++].units;
    const run = job.firstRun + step.firstRun + number - 1;
    const { run: supplier, arrival } = deliveries[delivered - 1];
    if (past.machine[run] !== NONE || start[run] >= arrival) continue;

    const [runs, name] = [[run, supplier], describeRun(shop, supplier)];
    const starts = `starts at ${exactHours(start[run])}`;
    const arrives = exactHours(arrival);
    if (start[run] >= end[supplier]) {
      yield breach(shop, 'transfer', runs, `${starts}, but ${name} is in transfer until ${arrives}`);
    } else if (stock === undefined) {
      yield breach(
        shop,
        'previousStep',
        runs,
        `${starts}, before ${name} ends at ${exactHours(end[supplier])}`,
      );
    } else {
      const supply = `the stock ${stock} has received ${needed} only at ${arrives}, from ${name}`;
      yield breach(shop, 'stock', runs, `${starts}, but ${supply}`);
    }
  }
}
