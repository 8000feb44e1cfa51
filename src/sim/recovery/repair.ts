import type { Plan } from '../../shop/format/plan.js';
import { InputError } from '../../shop/input/errors.js';
import { Names } from '../../shop/names.js';
import { findCircle } from '../../shop/plan/circle.js';
import type { Schedule, Sequence } from '../../shop/plan/sequence.js';
import { withoutFailures } from '../../shop/rules/repair.js';
import { Supply } from '../../shop/rules/supply.js';
import { NONE } from '../../shop/shop.js';
import { hasStarted, type Situation } from '../../shop/snapshot.js';
import { toMs } from '../../shop/time.js';
import { nominalSchedule } from '../experiment.js';
import { ARRIVAL, EventQueue, kindOf, RELEASE, subjectOf } from '../kernel/event-queue.js';
import { Kernel } from '../kernel/kernel.js';
import type { Ledger } from '../kernel/ledger.js';
import { Replay } from '../policies/replay.js';
import { Gaps } from './gaps.js';

/**
 * Fits a plan to a shop whose orders have changed. Runs that no longer exist drop out. The runs of a job that
 * the plan does not cover go into the gaps where they would finish first, and the rest keep their order.
 */
export function repairPlan(situation: Situation, plan: Plan): Schedule {
  const { kept, newJobs } = keepWhatFits(situation, plan);
  const repaired = newJobs.size === 0 ? kept : fillGaps(withoutFailures(situation), kept, newJobs);
  return nominalSchedule({ ...situation, dispatch: { plan: repaired } });
}

/** A job is kept or placed anew as a whole, so that no kept run waits for one that has no place yet. */
function keepWhatFits(situation: Situation, plan: Plan): { kept: Sequence; newJobs: Set<number> } {
  const { shop, from } = situation;
  const known = knownRuns(situation, plan);
  const newJobs = new Set<number>();
  shop.jobOfRun.forEach((job, run) => {
    if (known.machine[run] !== NONE || hasStarted(from, run)) return;
    newJobs.add(job);
    known.machine[run] = shop.steps[shop.stepOfRun[run]].machines[0];
  });
  for (;;) {
    const kept = { ...known, order: known.order.filter((run) => !newJobs.has(shop.jobOfRun[run])) };
    // Only a job whose route has changed under the same names can close a circle.
    const circle = findCircle(situation, kept);
    if (!circle) return { kept, newJobs };
    newJobs.add(shop.jobOfRun[circle[0]]);
  }
}

/** The plan's unstarted runs that the shop still has, on machines that can still do them. */
function knownRuns({ shop, from }: Situation, { operations }: Plan): Sequence {
  const names = new Names(shop);
  const cancelled = new Set<string>();
  const order: number[] = [];
  const machine = new Int32Array(shop.runCount).fill(NONE);
  const notBefore = new Float64Array(shop.runCount);
  for (const operation of operations.toSorted((a, b) => a.start - b.start)) {
    if (cancelled.has(operation.job)) continue;
    try {
      const [run, planned] = [names.run(operation), names.machine(operation.machine)];
      const eligible = shop.steps[shop.stepOfRun[run]].time[planned] !== NONE;
      if (!eligible || hasStarted(from, run) || machine[run] !== NONE) continue;
      [machine[run], notBefore[run]] = [planned, toMs(operation.notBefore ?? 0)];
      order.push(run);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.problems[0].path?.[0] === 'job') cancelled.add(operation.job);
    }
  }
  return { order: Int32Array.from(order), machine, notBefore };
}

/** Books each new run as it becomes ready. Ordered by start, every run then comes after all that it waits for. */
function fillGaps(situation: Situation, kept: Sequence, newJobs: ReadonlySet<number>): Sequence {
  const { shop, from } = situation;
  const ledger = playKept(situation, kept);
  const schedule = ledger.schedule(kept.notBefore);
  const gaps = new Gaps(situation, schedule);
  const order = [...schedule.order];
  const events = new EventQueue();
  let now = 0;
  const supply = new Supply(shop, {
    becameReady(run) {
      if (hasStarted(from, run)) return;
      const { machines, transfer } = shop.steps[shop.stepOfRun[run]];
      const [slot] = gaps.slots(run, machines, Math.max(now, kept.notBefore[run]), false);
      gaps.book(run, slot);
      order.push(run);
      events.push(slot.end + transfer, ARRIVAL, run);
    },
  });
  for (const job of newJobs) events.push(shop.jobs[job].release, RELEASE, job);
  for (const run of schedule.order)
    if (newJobs.has(shop.jobOfRun[run])) events.push(ledger.arrival[run], ARRIVAL, run);
  while (events.nextTime() < Infinity) {
    now = events.nextTime();
    const event = events.pop();
    if (kindOf(event) === RELEASE) supply.release(subjectOf(event));
    else supply.arrive(subjectOf(event));
  }
  return { ...schedule, order: Int32Array.from(order.sort((a, b) => schedule.start[a] - schedule.start[b])) };
}

/** Plays the shop until only the runs with no place are left. */
function playKept(situation: Situation, kept: Sequence): Ledger {
  const { shop, from } = situation;
  const unstarted = shop.jobOfRun.filter((_, run) => !hasStarted(from, run)).length;
  const kernel = new Kernel(situation, new Replay(shop, kept));
  kernel.begin();
  while (kernel.ledger.unfinished > unstarted - kept.order.length) kernel.step();
  return kernel.ledger;
}
