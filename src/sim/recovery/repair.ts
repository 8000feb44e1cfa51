import type { Plan } from '../../shop/format/plan.js';
import { findCircle } from '../../shop/plan/circle.js';
import type { Schedule, Sequence } from '../../shop/plan/sequence.js';
import { withoutFailures } from '../../shop/rules/repair.js';
import { Supply } from '../../shop/rules/supply.js';
import { NONE } from '../../shop/shop.js';
import { hasStarted, type Situation } from '../../shop/snapshot.js';
import { nominalSchedule } from '../experiment.js';
import { ARRIVAL, EventQueue, kindOf, RELEASE, subjectOf } from '../kernel/event-queue.js';
import { Kernel } from '../kernel/kernel.js';
import type { Ledger } from '../kernel/ledger.js';
import { Replay } from '../policies/replay.js';
import { Gaps } from './gaps.js';
import { type KnownRuns, knownRuns } from './known-runs.js';

/**
 * Fits a plan to a shop whose orders have changed, keeping the way it is followed and its pins. Runs that no longer
 * exist drop out. A job that the plan does not cover goes where it is least in the way: under `sequence` into the gaps
 * where it would finish first, and otherwise behind all the others.
 */
export function repairPlan(situation: Situation, plan: Plan): Schedule {
  const known = knownRuns(situation, plan);
  const { spaces, jobs } = situation.shop;
  // Gaps know machines and crews, but not the ways in which one job can hold up another through a space or an order.
  const hasGaps = spaces.length === 0 && jobs.every(({ after }) => after.length === 0);
  const complete = plan.follow === 'priority' ? rankTheRest : hasGaps ? placeTheRest : appendTheRest;
  return nominalSchedule({ ...situation, dispatch: { plan: complete(situation, known) } });
}

/** New jobs queue by release and then by due date. A run that a ranked job lacks goes with that job's first. */
function rankTheRest({ shop }: Situation, known: KnownRuns): Sequence {
  const { machine, rank } = known;
  let last = rank.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
  for (const { firstRun, runCount } of shop.jobs.toSorted(
    (a, b) => a.release - b.release || a.due - b.due || 0,
  )) {
    const ranks = rank.subarray(firstRun, firstRun + runCount);
    const first = ranks.filter(Number.isFinite).reduce((a, b) => Math.min(a, b), Infinity);
    for (let run = firstRun; run < firstRun + runCount; run++) {
      if (Number.isNaN(rank[run])) rank[run] = first < Infinity ? first : ++last;
      if (machine[run] === NONE) machine[run] = shop.steps[shop.stepOfRun[run]].machines[0];
    }
  }
  return { ...known, order: Int32Array.from(rank.keys()), follow: 'priority' };
}

/** Where the planned order can no longer be kept, it gives way to that of a floor that goes by it as priorities. */
function appendTheRest(situation: Situation, known: KnownRuns): Sequence {
  const { order, notBefore, pinned } = known;
  const alternatives = new Map(Array.from(order, (run) => [run, []]));
  const plan = { ...rankTheRest(situation, known), alternatives };
  const played = nominalSchedule({ ...situation, dispatch: { plan } });
  const rest = played.order.filter((run) => !alternatives.has(run) && !hasStarted(situation.from, run));
  const appended = {
    order: Int32Array.from([...order, ...rest]),
    machine: played.machine,
    notBefore,
    pinned,
  };
  return findCircle(situation, appended) ? { ...appended, order: played.order } : appended;
}

function placeTheRest(situation: Situation, { order, machine, notBefore, pinned }: KnownRuns): Sequence {
  const { kept, newJobs } = keepWhatFits(situation, { order, machine: machine.slice(), notBefore });
  const placed = newJobs.size === 0 ? kept : fillGaps(withoutFailures(situation), kept, newJobs);
  return {
    ...placed,
    pinned: pinned && new Set([...pinned].filter((run) => placed.machine[run] === machine[run])),
  };
}

/** A job is kept or placed anew as a whole, so that no kept run waits for one that has no place yet. */
function keepWhatFits(situation: Situation, known: Sequence): { kept: Sequence; newJobs: Set<number> } {
  const { shop, from } = situation;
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
