import type { Sequence } from '../../shop/plan/sequence.js';
import { awaitedJobs } from '../../shop/rules/order-gates.js';
import { withoutFailures } from '../../shop/rules/repair.js';
import { Supply } from '../../shop/rules/supply.js';
import { hasStarted, type Situation } from '../../shop/snapshot.js';
import { ARRIVAL, EventQueue, kindOf, RELEASE, subjectOf } from '../kernel/event-queue.js';
import { Kernel } from '../kernel/kernel.js';
import type { Ledger } from '../kernel/ledger.js';
import { Replay } from '../policies/replay.js';
import { Gaps } from './gaps.js';

/**
 * Books each run of the new jobs as it becomes ready, in the gap of `kept` where it would finish first. Ordered by
 * start, every run then comes after all that it waits for. A run that never finds room is left with no machine.
 */
export function fillGaps(given: Situation, kept: Sequence, newJobs: ReadonlySet<number>): Sequence {
  if (newJobs.size === 0) return kept;
  const situation = withoutFailures(given);
  const { shop, from } = situation;
  const ledger = playKept(situation, kept);
  const schedule = ledger.schedule(kept.notBefore);
  const gaps = new Gaps(situation, schedule);
  const order = [...schedule.order];
  const completion = ledger.completion.slice();
  const events = new EventQueue();
  let now = 0;
  /** The runs that are ready and not booked, and since when. */
  const ready = new Map<number, number>();
  const becameReady = (run: number, supplier: number): void => {
    if (hasStarted(from, run)) return;
    const job = shop.jobOfRun[run];
    const awaited = shop.jobOfRun[supplier] === job ? [] : awaitedJobs(situation, job);
    const earliest = Math.max(now, shop.jobs[job].release, kept.notBefore[run]);
    ready.set(
      run,
      awaited.reduce((time, other) => Math.max(time, completion[other]), earliest),
    );
  };
  const supply = new Supply(shop, { becameReady }, from);

  const book = ([run, since]: [number, number]): boolean => {
    const start = gaps.roomFrom(run, since);
    if (start === Infinity) return false;
    const { machines, transfer } = shop.steps[shop.stepOfRun[run]];
    const [slot] = gaps.slots(run, kept.pinned?.has(run) ? [kept.machine[run]] : machines, start, false);
    gaps.book(run, slot);
    if (!kept.pinned?.has(run)) schedule.notBefore[run] = Math.max(schedule.notBefore[run], slot.notBefore);
    order.push(run);
    ready.delete(run);
    completion[shop.jobOfRun[run]] = Math.max(completion[shop.jobOfRun[run]], slot.end);
    supply.finish(run);
    events.push(slot.end + transfer, ARRIVAL, run);
    return true;
  };
  const bookAll = (): void => {
    while (events.nextTime() < Infinity) {
      now = events.nextTime();
      const event = events.pop();
      if (kindOf(event) === RELEASE) supply.release(subjectOf(event));
      else supply.arrive(subjectOf(event));
      // A booking may give back the places that another run waits for.
      for (let isBooking = true; isBooking; ) isBooking = [...ready].filter(book).length > 0;
    }
  };

  for (const run of schedule.order) {
    supply.finish(run);
    if (newJobs.has(shop.jobOfRun[run])) events.push(ledger.arrival[run], ARRIVAL, run);
  }
  for (const job of newJobs) {
    events.push(shop.jobs[job].release, RELEASE, job);
    // Jobs that take places go one by one, so that none is stuck behind another.
    if (shop.spaces.length > 0) bookAll();
  }
  bookAll();
  order.sort((a, b) => schedule.start[a] - schedule.start[b]);
  return { ...schedule, order: Int32Array.from(order), pinned: kept.pinned };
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
