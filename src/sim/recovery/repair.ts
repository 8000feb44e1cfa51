import type { Plan } from '../../shop/format/plan.js';
import { findCircle } from '../../shop/plan/circle.js';
import { isWhole, type Schedule, type Sequence } from '../../shop/plan/sequence.js';
import { awaitedJobs } from '../../shop/rules/order-gates.js';
import { NONE } from '../../shop/shop.js';
import { hasStarted, type Situation } from '../../shop/snapshot.js';
import { nominalSchedule } from '../experiment.js';
import { fillGaps } from './fill-gaps.js';
import { type KnownRuns, knownRuns } from './known-runs.js';

/**
 * Fits a plan to a shop whose orders have changed, keeping the way it is followed and its pins. Runs that no longer
 * exist drop out. A job that the plan does not cover goes where it is least in the way: under `sequence` into the gaps
 * where it would finish first, and under `priority` behind all the others.
 */
export function repairPlan(situation: Situation, plan: Plan): Schedule {
  const known = knownRuns(situation, plan);
  const repaired =
    plan.follow === 'priority' ? rankTheRest(situation, known) : placeTheRest(situation, known);
  return nominalSchedule({ ...situation, dispatch: { plan: repaired } });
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

/** A job is kept or placed anew as a whole, so that no kept run waits for one that has no place yet. */
function placeTheRest(situation: Situation, known: KnownRuns): Sequence {
  const { shop, from } = situation;
  const { order, notBefore, pinned } = known;
  const newJobs = new Set(
    shop.jobOfRun.filter((_, run) => known.machine[run] === NONE && !hasStarted(from, run)),
  );
  const ranked = rankTheRest(situation, known);
  const keep = (): Sequence => {
    addThoseThatWait(situation, newJobs);
    return {
      order: order.filter((run) => !newJobs.has(shop.jobOfRun[run])),
      machine: ranked.machine,
      notBefore,
      pinned,
    };
  };
  if (shop.spaces.length > 0) return placeWithRoom(situation, ranked, keep(), newJobs);
  for (;;) {
    const kept = keep();
    // Only a job whose route has changed under the same names can close a circle.
    const circle = findCircle(situation, kept);
    if (!circle) return fillGaps(situation, kept, newJobs);
    newJobs.add(shop.jobOfRun[circle.find((run) => !newJobs.has(shop.jobOfRun[run])) ?? circle[0]]);
  }
}

function addThoseThatWait(situation: Situation, newJobs: Set<number>): void {
  for (let known = 0; known < newJobs.size; ) {
    known = newJobs.size;
    for (const job of situation.shop.jobs.keys())
      if (awaitedJobs(situation, job).some((other) => newJobs.has(other))) newJobs.add(job);
  }
}

/**
 * Where places are scarce, gaps may lead a new job into a corner, and it then goes after the kept runs. If even that
 * sticks, the order is that of a floor which takes the plan as priorities, since dispatch never does.
 */
function placeWithRoom(
  situation: Situation,
  ranked: Sequence,
  kept: Sequence,
  newJobs: ReadonlySet<number>,
): Sequence {
  const { shop, from } = situation;
  const alternatives = new Map(Array.from(kept.order, (run) => [run, []]));
  const { order, machine } = nominalSchedule({
    ...situation,
    dispatch: { plan: { ...ranked, alternatives } },
  });
  const newRuns = order.filter((run) => newJobs.has(shop.jobOfRun[run]));
  const appended = { ...kept, order: Int32Array.from([...kept.order, ...newRuns]), machine };
  if (findCircle(situation, appended)) return { ...appended, order };
  // The kept runs may need the places of a new job that has begun, and so cannot be played alone.
  if (newRuns.some((run) => hasStarted(from, run))) return appended;
  const filled = fillGaps(situation, kept, newJobs);
  return isWhole(situation, filled) && !findCircle(situation, filled) ? filled : appended;
}
