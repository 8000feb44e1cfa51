import { circleFrom } from '../rules/circle-from.js';
import { awaitedJobs } from '../rules/order-gates.js';
import { Supply } from '../rules/supply.js';
import { NONE } from '../shop.js';
import { hasStarted, type Situation } from '../snapshot.js';
import type { Sequence } from './sequence.js';

/**
 * Runs that each wait for the next, and the last for the first; undefined if the sequence can be finished.
 * Durations never decide this, so the plan is walked with no clock.
 */
export function findCircle(situation: Situation, sequence: Sequence): number[] | undefined {
  const { shop, from } = situation;
  const { before, after } = queueLinks(situation, sequence);
  const waitsLeft = Int32Array.from(before, (runs) => runs.length + 1);
  const done = new Uint8Array(shop.runCount);
  const doable = [...done.keys()].filter((run) => hasStarted(from, run));
  const relieve = (run: number): void => {
    if (--waitsLeft[run] === 0 && !hasStarted(from, run)) doable.push(run);
  };
  const supply = new Supply(shop, { becameReady: relieve }, from);
  for (const job of shop.jobs.keys()) supply.release(job);
  for (const run of doable) {
    done[run] = 1;
    supply.arrive(run);
    after[run].forEach(relieve);
  }
  if (doable.length === shop.runCount) return undefined;

  const awaited = (run: number): number =>
    before[run].find((other) => !done[other]) ?? missingSupplier(situation, run, done);
  return circleFrom(done.indexOf(0), awaited);
}

/** Each unstarted run's neighbors in the queues of its machine and its crews. */
function queueLinks(
  { shop, from }: Situation,
  { order, machine }: Sequence,
): { before: number[][]; after: number[][] } {
  const before = Array.from(shop.jobOfRun, (): number[] => []);
  const after = Array.from(shop.jobOfRun, (): number[] => []);
  const last = new Int32Array(shop.machines.length + shop.crews.length).fill(NONE);
  for (const run of order) {
    if (hasStarted(from, run)) continue;
    const crews = shop.steps[shop.stepOfRun[run]].needs.map(({ crew }) => shop.machines.length + crew);
    for (const queue of [machine[run], ...crews]) {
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
