import { type Shop, shortestTime } from '../../shop/shop.js';
import { spansOf } from '../../sim/policies/dynamic-rules.js';

/** How many times the span of the work left, and a run's own time, move its date: earlier and later. */
const ALLOWANCES = [
  { forWorkLeft: 1.5, forOwnTime: 2 },
  { forWorkLeft: 2.2, forOwnTime: 5 },
  { forWorkLeft: 3.5, forOwnTime: 8 },
];
/** How many jobs are under way at once when they follow each other through the shop. */
const OVERLAPS = [1.5, 3];

/**
 * Two families of ranks that no rule gives. Unlike an order of starts, they stay right when the floor falls behind.
 * In the first, a run is due as long before its job as the rest will take with its waits, and short runs go a little
 * ahead, much as under `atc`. In the second, jobs go one after another in the order of their dates, which suits a
 * floor with room for few.
 */
export function ranksByDueDate(shop: Shop): Float64Array[] {
  const { jobs, jobOfRun, steps, stepOfRun } = shop;
  const { later, whole } = spansOf(shop);
  const wanted = datesWanted(shop, whole);
  const operationDueDates = ALLOWANCES.map(({ forWorkLeft, forOwnTime }) =>
    later.map((span, run) => {
      const [job, time] = [jobOfRun[run], shortestTime(steps[stepOfRun[run]])];
      return wanted[job] - forWorkLeft * (span + time) + (forOwnTime * time) / jobs[job].priority;
    }),
  );
  const place = new Int32Array(jobs.length);
  const inOrder = [...jobs.keys()].sort((a, b) => wanted[a] - wanted[b] || whole[a] - whole[b]);
  for (const [index, job] of inOrder.entries()) place[job] = index;
  const jobByJob = OVERLAPS.map((overlap) =>
    later.map((span, run) => place[jobOfRun[run]] - (overlap * span) / Math.max(1, whole[jobOfRun[run]])),
  );
  return jobs.some(({ due }) => due < Infinity) ? [...operationDueDates, ...jobByJob] : jobByJob;
}

/** By job: its due date, or sooner if another job waits for it. One with no date is wanted well after all others. */
function datesWanted({ jobs }: Shop, spans: Float64Array): Float64Array {
  const lastDue = jobs.reduce((last, { due }) => (due < Infinity ? Math.max(last, due) : last), 0);
  const afterAll = lastDue + 4 * spans.reduce((a, b) => Math.max(a, b), 0);
  const wanted = Float64Array.from(jobs, ({ due }) => Math.min(due, afterAll));
  const toPassOn = new Set(jobs.keys());
  for (const job of toPassOn) {
    toPassOn.delete(job);
    for (const awaited of jobs[job].after) {
      if (wanted[awaited] <= wanted[job] - spans[job]) continue;
      wanted[awaited] = wanted[job] - spans[job];
      toPassOn.add(awaited);
    }
  }
  return wanted;
}
