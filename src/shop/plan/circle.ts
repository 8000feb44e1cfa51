import { circleFrom } from '../rules/circle-from.js';
import { awaitedJobs } from '../rules/order-gates.js';
import { Occupancy } from '../rules/spaces/occupancy.js';
import { placesIn } from '../rules/spaces/places.js';
import { Supply } from '../rules/supply.js';
import { NONE, type Shop } from '../shop.js';
import { hasStarted, type Situation } from '../snapshot.js';
import { sharedQueueCount, sharedQueuesOf } from './queues.js';
import type { Sequence } from './sequence.js';

/** A run that can never start. */
export interface Wait {
  readonly run: number;
  /** The space in which it waits for a place that the next run would give back, or else NONE. */
  readonly space: number;
}

/**
 * Runs that each wait for the next, and the last for the first; undefined if the sequence can be finished.
 * Durations never decide this, as places too are taken in the plan's order. So the plan is walked with no clock.
 */
export function findWaits(situation: Situation, sequence: Sequence): Wait[] | undefined {
  const { shop, from } = situation;
  const { before, after } = queueLinks(situation, sequence);
  const waitsLeft = Int32Array.from(before, (runs) => runs.length + 1);
  const done = new Uint8Array(shop.runCount);
  const doable = [...done.keys()].filter((run) => hasStarted(from, run));
  const occupancy = new Occupancy(situation);
  /** Runs that wait for room alone. Each is first in the queue of a space, so they are few. */
  const blocked: number[] = [];
  const relieve = (run: number): void => {
    if (--waitsLeft[run] === 0 && !hasStarted(from, run)) doable.push(run);
  };
  const supply = new Supply(shop, { becameReady: relieve }, from);
  for (const job of shop.jobs.keys()) supply.release(job);
  for (const run of doable) {
    if (!hasStarted(from, run)) {
      if (!occupancy.hasRoom(run) && !from?.exempt?.has(shop.jobOfRun[run])) {
        blocked.push(run);
        continue;
      }
      occupancy.start(run);
    }
    if (!from || from.end[run] === NONE) occupancy.finish(run);
    done[run] = 1;
    supply.arrive(run);
    after[run].forEach(relieve);
    for (let i = blocked.length - 1; i >= 0; i--)
      if (occupancy.hasRoom(blocked[i])) doable.push(...blocked.splice(i, 1));
  }
  if (!done.includes(0)) return undefined;

  const lackOf = (run: number): number =>
    (blocked.includes(run)
      ? shop.steps[shop.stepOfRun[run]].room.find(({ space, places }) => places > occupancy.free[space])
          ?.space
      : undefined) ?? NONE;
  const awaited = (run: number): number =>
    lackOf(run) === NONE
      ? (before[run].find((other) => !done[other]) ?? missingSupplier(situation, run, done))
      : missingVacater(shop, run, lackOf(run), done);
  return circleFrom(done.indexOf(0), awaited).map((run) => ({ run, space: lackOf(run) }));
}

/** The same circle, as its runs alone. */
export const findCircle = (situation: Situation, sequence: Sequence): number[] | undefined =>
  findWaits(situation, sequence)?.map(({ run }) => run);

/** Each unstarted run's neighbors in the queues of its machine, its crews and its spaces. */
function queueLinks(
  { shop, from }: Situation,
  { order, machine }: Sequence,
): { before: number[][]; after: number[][] } {
  const before = Array.from(shop.jobOfRun, (): number[] => []);
  const after = Array.from(shop.jobOfRun, (): number[] => []);
  const last = new Int32Array(shop.machines.length + sharedQueueCount(shop)).fill(NONE);
  const shared = sharedQueuesOf(shop).map((queues) => queues.map((queue) => shop.machines.length + queue));
  for (const run of order) {
    if (hasStarted(from, run)) continue;
    for (const queue of [machine[run], ...shared[shop.stepOfRun[run]]]) {
      if (last[queue] !== NONE) {
        before[run].push(last[queue]);
        after[last[queue]].push(run);
      }
      last[queue] = run;
    }
  }
  return { before, after };
}

function missingSupplier(situation: Situation, run: number, done: Uint8Array): number {
  const { shop } = situation;
  for (const job of awaitedJobs(situation, shop.jobOfRun[run])) {
    const { firstRun, runCount } = shop.jobs[job];
    const undone = done.subarray(firstRun, firstRun + runCount).indexOf(0);
    if (undone !== NONE) return firstRun + undone;
  }
  const { firstRun, runCount } = shop.jobs[shop.jobOfRun[run]];
  const { suppliers } = shop.steps[shop.stepOfRun[run]];
  for (let other = firstRun; other < firstRun + runCount; other++) {
    const supplies = suppliers.includes(shop.steps[shop.stepOfRun[other]].position);
    if (supplies && !done[other] && other !== run) return other;
  }
  return run;
}

/** A run that would give back places of `space`, by vacating them or by completing a job that holds some. */
function missingVacater(shop: Shop, waiting: number, space: number, done: Uint8Array): number {
  const vacated = (run: number): number => placesIn(shop.steps[shop.stepOfRun[run]].vacates, space);
  const occupied = (run: number): number => placesIn(shop.steps[shop.stepOfRun[run]].occupies, space);
  const own = shop.jobs[shop.jobOfRun[waiting]];
  for (const { firstRun, runCount } of [...shop.jobs.filter((job) => job !== own), own]) {
    const runs = Array.from({ length: runCount }, (_, k) => firstRun + k);
    const held = runs.reduce((sum, run) => sum + done[run] * (occupied(run) - vacated(run)), 0);
    const left = runs.filter((run) => !done[run]);
    if (held > 0 && left.length > 0) return left.find(vacated) ?? left[left.length - 1];
  }
  return waiting;
}
