import type { Schedule } from '../shop/plan/sequence.js';
import { type Shop, shortestTime } from '../shop/shop.js';
import { Kernel } from '../sim/kernel/kernel.js';
import { type Rank, rankBy, STATIC_RULES, workRemaining } from '../sim/policies/dispatch-rules.js';
import { Dispatcher } from '../sim/policies/dispatcher.js';
import type { PlanEvaluator } from './evaluation/plan-evaluator.js';
import { PrecedenceGraph } from './graph/precedence-graph.js';
import { Timetable } from './graph/timetable.js';
import type { Candidate, Problem } from './problem.js';

/** The standing plan, and what each rule gives. Rules know nothing of a freeze window, so one leaves them out. */
export function startingPlans(evaluator: PlanEvaluator, rules: readonly (Rank | null)[]): Candidate[] {
  const { problem } = evaluator;
  const { standing, frozenUntil } = problem;
  const ruled = frozenUntil > 0 ? [] : rules.map((rank) => ruledPlan(problem, rank));
  return (standing ? [standing, ...ruled] : ruled).map((plan) => evaluator.evaluate(plan));
}

/** What a rule gives. It keeps each pinned run for its machine and its time, though it reserves nothing for it. */
export function ruledPlan(problem: Problem, rank: Rank | null): Schedule {
  const { shop, pins } = problem;
  const pinning =
    pins.size === 0
      ? undefined
      : {
          order: new Int32Array(),
          machine: shop.stepOfRun.map((step, run) => pins.get(run)?.machine ?? shop.steps[step].machines[0]),
          notBefore: Float64Array.from(shop.stepOfRun, (_, run) => pins.get(run)?.start ?? 0),
          pinned: new Set(pins.keys()),
        };
  return new Kernel(problem, new Dispatcher(shop, rank, pinning)).run().schedule(pinning?.notBefore);
}

/** The dispatch rules, and one for total completion: job after job, the one with the least work first. */
export function everyRule(shop: Shop): (Rank | null)[] {
  const { jobs, jobOfRun } = shop;
  const work = workRemaining(shop);
  const jobByJob: Rank = (run) => work[jobs[jobOfRun[run]].firstRun] + jobOfRun[run] / jobs.length;
  return [...STATIC_RULES.map((rule) => rankBy(shop, rule)), jobByJob];
}

/** The same order, with each run on the machine that ends it first: among all, or among its fastest. */
export function reassigned(
  evaluator: PlanEvaluator,
  { schedule }: Candidate,
  among: 'all' | 'fastest',
): Candidate {
  const graph = new PrecedenceGraph(evaluator.problem, schedule);
  const draft = graph.draft();
  if (among === 'fastest') for (const run of graph.free) draft.machine[run] = graph.step[run].machines[0];
  return evaluator.judge(new Timetable(graph).time(draft, among === 'all' ? 'any' : 'equally fast'), draft);
}

/** The mean time of a run, to which temperatures and penalties are scaled. */
export function typicalTime({ shop }: Problem): number {
  let sum = 0;
  for (let run = 0; run < shop.runCount; run++) sum += shortestTime(shop.steps[shop.stepOfRun[run]]);
  return Math.max(1, sum / Math.max(1, shop.runCount));
}
