import type { Product, Step } from '../shop.js';
import { recallOutput } from './inputs.js';
import { NO_WORK } from './machines.js';
import { reviewOrder } from './orders.js';
import type { Change } from './rules.js';
import { setAside } from './runs.js';
import { recountPlaces } from './spaces.js';
import type { RunRecord } from './state.js';
import { isUnderWay, type Named, offsetsOf, type Target, targetAt, targetOf } from './targets.js';

/** The positions of `from` and of every step that it feeds, directly or through others. */
export function stepsFedBy({ steps }: Product, from: string): Set<number> {
  const fed = new Set<number>();
  for (const { name, position, suppliers } of steps)
    if (name === from || suppliers.some((supplier) => fed.has(supplier))) fed.add(position);
  return fed;
}

/** With no number, the run is the step's last to finish, as faults are mostly found after the work. */
export function scrap(change: Change, event: Named & { from?: string }): void {
  const { shop, floor, note } = change;
  const target = targetOf(
    change,
    event,
    (record) => record?.end ?? false,
    (record) => record !== null && record.aside?.cause !== 'scrapped',
  );
  if (!target) return;
  const { job, offset, label } = target;
  const record = job.runs[offset];
  if (!record) {
    note(`${label} was scrapped with no start`);
    return;
  }
  const route = shop.products[job.product];
  const feeders = event.from === undefined ? [] : feedersOf(route, target, stepsFedBy(route, event.from));
  if (record.aside?.cause === 'scrapped') {
    if (feeders.length === 0) note(`${label} had already been scrapped`);
  } else {
    const { output } = floor.machines[record.machine];
    if (record.end === null) output.made += job.lotSize;
    output.scrapped += job.lotSize;
    undo(change, target, record);
  }
  if (feeders.length > 0) goBack(change, target, feeders);
  recountPlaces(shop, floor, job);
}

/** The scrapped run and those that fed it are then as if they had never started. */
function goBack(change: Change, target: Target, feeders: readonly Target[]): void {
  const { job } = target;
  for (const feeder of feeders) {
    const done = job.runs[feeder.offset];
    if (done) undo(change, feeder, done);
  }
  for (const run of [target, ...feeders]) {
    job.runs[run.offset] = null;
    job.started[run.step.position]--;
  }
  for (const machine of change.floor.machines)
    if (machine.last?.job === job.id && job.runs[machine.last.offset] === null) machine.last = null;
}

/** The finished runs, of the steps at `within`, whose output made the target ready, and theirs in turn. */
function feedersOf(route: Product, target: Target, within: ReadonlySet<number>): Target[] {
  const found = new Map([[target.offset, target]]);
  for (const taker of found.values()) {
    for (const { counter, units, perRuns } of taker.step.inputs) {
      const [first, last] = [taker.name.run - 1, taker.name.run].map((runs) => (runs * units) / perRuns);
      let received = 0;
      for (const giver of arrivalsAt(route, target, counter)) {
        const before = received;
        received += unitsTo(giver.step, counter);
        if (before < last && received > first && within.has(giver.step.position))
          found.set(giver.offset, giver);
      }
    }
  }
  return [...found.values()].slice(1);
}

const unitsTo = ({ outputs }: Step, counter: number): number =>
  outputs.find((output) => output.counter === counter)?.units ?? 0;

/** The job's finished runs that give to a counter, in the order in which they arrive. */
function arrivalsAt({ steps }: Product, { job }: Target, counter: number): Target[] {
  const arrival = ({ offset }: Target): number => job.runs[offset]?.arrival ?? Infinity;
  return steps
    .filter((step) => unitsTo(step, counter) > 0)
    .flatMap((step) => offsetsOf(step).map((offset) => targetAt(job, step, offset)))
    .filter((giver) => arrival(giver) < Infinity)
    .sort((a, b) => arrival(a) - arrival(b));
}

/** Throws a run's work away. It still counts as started, and so keeps what it took. */
function undo(change: Change, target: Target, record: RunRecord): void {
  const { floor } = change;
  const { job, step, offset } = target;
  if (isUnderWay(record)) setAside(change, record.machine, 'scrapped');
  if (record.end !== null) {
    recallOutput(floor, target);
    job.finished[step.position]--;
  }
  const aside = { cause: 'scrapped', since: floor.time, ...NO_WORK } as const;
  job.runs[offset] = { machine: record.machine, start: floor.time, end: null, arrival: null, aside };
  job.scraps.push(offset);
  if (job.completion === null) return;
  job.completion = null;
  floor.totals.completed--;
  floor.totals.inProgress++;
  reviewOrder(change, job.order);
}
