import type { Shop } from '../shop/shop.js';
import type { Outcome } from './outcome.js';

/** When the work began and ended, in a replication or in a policy's outlook. */
export type Finishes = Pick<Outcome, 'makespan' | 'completion' | 'startOf'>;

/** How far a job's span from first start to last finish passes its `maxLeadTime`; 0 where it keeps it, or has none. */
export function leadTimeOverrunOf(shop: Shop, finishes: Finishes, job: number): number {
  const { firstRun, runCount, maxLeadTime } = shop.jobs[job];
  if (maxLeadTime === Infinity) return 0;
  let began = Infinity;
  for (let run = firstRun; run < firstRun + runCount; run++) began = Math.min(began, finishes.startOf(run));
  return Math.max(0, finishes.completion[job] - began - maxLeadTime);
}

/** The time past due dates, each weighed by its order's priority, and past lead times. In whole milliseconds. */
export function overdueOf(shop: Shop, finishes: Finishes): number {
  let overdue = 0;
  for (let job = 0; job < shop.jobs.length; job++) {
    const { due, priority } = shop.jobs[job];
    overdue +=
      priority * Math.max(0, finishes.completion[job] - due) + leadTimeOverrunOf(shop, finishes, job);
  }
  return Math.round(overdue);
}
