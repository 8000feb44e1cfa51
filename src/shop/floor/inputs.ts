import { runsSupplied } from '../rules/supply.js';
import type { Shop, Step } from '../shop.js';
import { toHours } from '../time.js';
import { findJob, jobsOf } from './orders.js';
import type { Change } from './rules.js';
import type { FloorState, JobRecord } from './state.js';
import { type Named, placeOf, type Target, targetOf } from './targets.js';

/** Sends a finished run's output on its way, and returns when it is due. */
export function sendOutput(floor: FloorState, target: Target): number {
  const { job, step } = target;
  const time = floor.time + step.transfer;
  if (step.transfer === 0) receive(job, step, 1);
  else {
    const position = floor.transfers.findLastIndex((transfer) => transfer.time <= time) + 1;
    floor.transfers.splice(position, 0, { time, ...placeOf(target) });
  }
  return time;
}

/** Takes a finished run's output back, whether or not it has arrived. */
export function recallOutput(floor: FloorState, { job, step, offset }: Target): void {
  const position = transferOf(floor, job.id, offset);
  if (position >= 0) floor.transfers.splice(position, 1);
  else receive(job, step, -1);
}

const transferOf = ({ transfers }: FloorState, job: string, offset: number): number =>
  transfers.findIndex((transfer) => transfer.job === job && transfer.offset === offset);

export function arrive(change: Change, event: Named): void {
  const { shop, floor, note } = change;
  const id = findJob(floor, event.job)?.id ?? event.job;
  const target = targetOf(
    change,
    event,
    (_, offset) => transferOf(floor, id, offset) >= 0,
    (record) => record !== null && record.end !== null,
  );
  if (!target) return;
  const record = target.job.runs[target.offset];
  const position = transferOf(floor, id, target.offset);
  if (!record || record.end === null) note(`${target.label} arrived with no finish`);
  else if (position >= 0) deliver(shop, floor, position, floor.time);
}

/** Ends the transfer at `index` in the floor's list. */
export function deliver(shop: Shop, floor: FloorState, index: number, time: number): void {
  const [{ job: id, position, offset }] = floor.transfers.splice(index, 1);
  const job = floor.jobs.get(id);
  const record = job?.runs[offset];
  if (!job || !record) return;
  record.arrival = time;
  receive(job, shop.products[job.product].steps[position], 1);
}

function receive(job: JobRecord, step: Step, runs: number): void {
  for (const { counter, units } of step.outputs) job.received[counter] += runs * units;
}

/** What a stock holds. It is negative where the floor has taken more than it has reported giving. */
export function stockLevel(shop: Shop, job: JobRecord, stock: number): number {
  let level = job.received[stock];
  for (const { inputs, position } of shop.products[job.product].steps) {
    for (const { counter, units } of inputs) if (counter === stock) level -= units * job.started[position];
  }
  return level;
}

/** How a run that starts now comes too soon, in words that follow "began". */
export function unreadiness({ shop, floor }: Change, { job, step }: Target): string[] {
  const reasons: string[] = [];
  if (floor.time < job.release) reasons.push(`before its release at hour ${toHours(job.release)}`);
  const awaited = job.begun
    ? undefined
    : floor.orders
        .get(job.order)
        ?.after?.find((order) => jobsOf(floor, String(order)).some(({ completion }) => completion === null));
  if (awaited !== undefined) reasons.push(`before order ${awaited} was complete`);
  const received = Float64Array.from(job.received);
  const isShort = (taker: Step): boolean => runsSupplied(taker, received, 0) <= job.started[step.position];
  const lacking = isShort(step) && step.inputs.find((input) => isShort({ ...step, inputs: [input] }));
  if (!lacking) return reasons;
  const { counter, units } = lacking;
  const { stocks, steps } = shop.products[job.product];
  const supplier = steps.find(({ outputs }) => outputs.some((output) => output.counter === counter));
  reasons.push(
    counter < stocks.length
      ? `with ${stocks[counter]} at ${stockLevel(shop, job, counter)}, and it takes ${units}`
      : `before the output of ${supplier?.name} had arrived`,
  );
  return reasons;
}
