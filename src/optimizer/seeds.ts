import { shortestTime } from '../shop/shop.js';
import { nominalSchedule } from '../sim/experiment.js';
import type { RuleName } from '../sim/rules.js';
import { Graph } from './graph/graph.js';
import { Timetable } from './graph/timetable.js';
import type { Judge } from './judge.js';
import type { Candidate, Problem } from './problem.js';

/** The standing plan, and what the rules give. They know nothing of a freeze window, so with one they are left out. */
export function startingPlans(judge: Judge, rules: readonly RuleName[]): Candidate[] {
  const { shop, from, standing, frozenUntil } = judge.problem;
  const ruled =
    frozenUntil > 0 ? [] : rules.map((rule) => nominalSchedule({ shop, from, dispatch: { rule } }));
  return (standing ? [standing, ...ruled] : ruled).map((plan) => judge.judge(plan));
}

/** The same order with each run where it ends first: among all its machines, and among its fastest. */
export function reassigned(judge: Judge, { schedule }: Candidate): Candidate[] {
  const graph = new Graph(judge.problem, schedule);
  const timetable = new Timetable(graph);
  const [soonest, fastest] = [graph.draft(), graph.draft()];
  for (const run of graph.free) fastest.machine[run] = graph.step[run].machines[0];
  return [
    judge.judge(timetable.time(soonest, 'any').sequence(soonest)),
    judge.judge(timetable.time(fastest, 'equally fast').sequence(fastest)),
  ];
}

/** The mean time of a run, to which temperatures and penalties are scaled. */
export function typicalTime({ shop }: Problem): number {
  let sum = 0;
  for (let run = 0; run < shop.runCount; run++) sum += shortestTime(shop.steps[shop.stepOfRun[run]]);
  return Math.max(1, sum / Math.max(1, shop.runCount));
}
