import type { Schedule } from '../../shop/plan/sequence.js';
import { awaitedJobs } from '../../shop/rules/order-gates.js';
import { type Job, NONE, type Shop } from '../../shop/shop.js';
import { isFixed, type Problem } from '../problem.js';

/** `taker` may not start before the output of `giver` has arrived. */
export interface Arc {
  readonly giver: number;
  readonly taker: number;
}

/** The runs linked to `run` are `runs[first[run]]` up to, but not including, `runs[first[run + 1]]`. */
export interface Links {
  readonly first: Int32Array;
  readonly runs: Int32Array;
}

export function linksOf(runCount: number, arcs: readonly Arc[], owner: keyof Arc, linked: keyof Arc): Links {
  const first = new Int32Array(runCount + 1);
  for (const arc of arcs) first[arc[owner]]++;
  for (let run = 1; run <= runCount; run++) first[run] += first[run - 1];
  const runs = new Int32Array(arcs.length);
  for (const arc of arcs) runs[--first[arc[owner]]] = arc[linked];
  return { first, runs };
}

/** When the run's output arrives in `base`. */
export function arrivalIn({ shop, from }: Problem, base: Schedule, run: number): number {
  const known = from?.arrival[run] ?? NONE;
  return known === NONE ? base.end[run] + shop.steps[shop.stepOfRun[run]].transfer : known;
}

/** Binds each free run to its suppliers, handing out each counter's units in the order of their arrival in `base`. */
export function supplyArcs(problem: Problem, base: Schedule): Arc[] {
  const { shop } = problem;
  const arcs: Arc[] = [];
  const deliveries = deliveriesIn(problem, base);
  for (const job of shop.jobs) {
    for (const step of shop.products[job.product].steps) {
      const firstRun = job.firstRun + step.firstRun;
      const isNumbered = keepsNumber(problem, firstRun);
      for (const { counter, units, perRuns } of step.inputs) {
        const queue = deliveries[job.firstCounter + counter];
        // A real floor may start a run before its supply. Those numbered after it still wait for that.
        const owed: number[] = [];
        for (let k = 1, next = 0; k <= step.runs; k++) {
          const taker = firstRun + k - 1;
          const isFree = !isFixed(problem, taker);
          const bound = owed.slice();
          while (queue[next].total * perRuns < k * units) bound.push(queue[next++].run);
          bound.push(queue[next].run);
          if (queue[next].total * perRuns === k * units) next++;
          for (const giver of bound) {
            if (isFree) arcs.push({ giver, taker });
            if ((isNumbered || (!isFree && !isFixed(problem, giver))) && !owed.includes(giver))
              owed.push(giver);
          }
        }
      }
    }
  }
  return arcs;
}

/** The runs of one step of one job are alike, and may be numbered anew, unless one of them is pinned. */
export function keepsNumber({ shop, pins }: Problem, run: number): boolean {
  if (pins.size === 0) return false;
  const { firstRun, runs } = shop.steps[shop.stepOfRun[run]];
  const first = shop.jobs[shop.jobOfRun[run]].firstRun + firstRun;
  for (let k = 0; k < runs; k++) if (pins.has(first + k)) return true;
  return false;
}

/** By counter: the runs that give to it in the order of arrival, each with the units received by then. */
function deliveriesIn(problem: Problem, base: Schedule): { run: number; total: number }[][] {
  const { shop } = problem;
  const deliveries: { run: number; total: number }[][] = [];
  for (let counter = 0; counter < shop.counterCount; counter++) deliveries.push([]);
  for (const run of base.order) {
    const { firstCounter } = shop.jobs[shop.jobOfRun[run]];
    for (const { counter, units } of shop.steps[shop.stepOfRun[run]].outputs)
      deliveries[firstCounter + counter].push({ run, total: units });
  }
  for (const queue of deliveries) {
    if (queue.length > 1)
      queue.sort((a, b) => arrivalIn(problem, base, a.run) - arrivalIn(problem, base, b.run));
    for (let i = 1; i < queue.length; i++) queue[i].total += queue[i - 1].total;
  }
  return deliveries;
}

/** From each run of an awaited job that `isLast`, to each run with which a job that waits for it may begin. */
export function orderArcs(problem: Problem, isLast: (run: number) => boolean): Arc[] {
  const { shop } = problem;
  const lastRuns = ({ firstRun, runCount }: Job): number[] =>
    Array.from({ length: runCount }, (_, k) => firstRun + k).filter(isLast);
  return shop.jobs.flatMap((_, job) => {
    const givers = awaitedJobs(problem, job).flatMap((other) => lastRuns(shop.jobs[other]));
    return givers.length === 0
      ? []
      : entryRuns(shop, job).flatMap((taker) => givers.map((giver) => ({ giver, taker })));
  });
}

/** The runs of a job that wait for no other of its runs. */
export function entryRuns({ jobs, products }: Shop, job: number): number[] {
  const { steps, entries } = products[jobs[job].product];
  return entries.flatMap((position) =>
    Array.from({ length: steps[position].runs }, (_, k) => jobs[job].firstRun + steps[position].firstRun + k),
  );
}
