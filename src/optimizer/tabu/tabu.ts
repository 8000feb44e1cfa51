import type { Schedule } from '../../shop/plan/sequence.js';
import { availabilityOf } from '../../shop/rules/availability.js';
import type { Findings } from '../annealing/anneal.js';
import { type BudgetMeter, SIMULATION_COST } from '../budget.js';
import type { PlanEvaluator } from '../evaluation/plan-evaluator.js';
import { copyDraft, type Draft, PrecedenceGraph, sortBy } from '../graph/precedence-graph.js';
import { Timetable } from '../graph/timetable.js';
import type { Random } from '../random.js';
import { CalendarGraph } from './calendar-graph.js';
import { DisjunctiveGraph } from './disjunctive-graph.js';
import { TabuNeighborhood } from './neighborhood.js';

export interface Relinking {
  readonly start: Schedule;
  /** The search sets out from halfway to this plan; without one, from `start` itself. */
  readonly guide: Schedule | 'random' | undefined;
  /** A makespan that cannot be beaten. */
  readonly bound: number;
}

/** Tabu search for the makespan, from a point on the path between two good plans. */
export function tabuSearch(
  evaluator: PlanEvaluator,
  { start, guide, bound }: Relinking,
  meter: BudgetMeter,
  random: Random,
): Findings {
  const graph = new PrecedenceGraph(evaluator.problem, start);
  const timetable = new Timetable(graph);
  const draft = graph.draft();
  if (guide === 'random') scramble(timetable, draft, random);
  else if (guide) relink(graph, draft, guide, random);
  const disjunctive = disjunctiveGraphOf(graph).load(draft);
  const neighborhood = new TabuNeighborhood(disjunctive, random);
  const best = graph.draft();
  let record = Infinity;
  while (true) {
    if (disjunctive.makespan <= record) {
      if (disjunctive.makespan < record) disjunctive.aimAt(disjunctive.makespan);
      record = disjunctive.makespan;
      copyDraft(disjunctive, best);
    }
    if (record <= bound || !meter.isLeft) break;
    neighborhood.visits = 0;
    if (neighborhood.find(record)) neighborhood.apply();
    // Retiming heads and tails is about one pass over the plan, and the neighborhood's visits come on top.
    meter.spent += 1 + neighborhood.visits / draft.order.length;
  }
  meter.spent += SIMULATION_COST;
  return { last: evaluator.judge(timetable, best), found: [] };
}

export const disjunctiveGraphOf = (graph: PrecedenceGraph): DisjunctiveGraph =>
  availabilityOf(graph.shop).some(Boolean) ? new CalendarGraph(graph) : new DisjunctiveGraph(graph);

/**
 * Takes the draft part of the way to `guide`: each run's start is blended with its start there, which keeps
 * every order that the two plans agree on, and its machine comes from one or the other.
 */
function relink(graph: PrecedenceGraph, draft: Draft, guide: Schedule, random: Random): void {
  const share = 0.3 + 0.2 * random.share();
  const key = graph.base.start.map((start, run) => start + share * (guide.start[run] - start));
  for (const run of draft.order) if (random.share() < share) draft.machine[run] = guide.machine[run];
  reorder(graph, draft, key);
}

/** A new plan: the jobs come in a random order, and each run takes the machine that ends it first. */
function scramble(timetable: Timetable, draft: Draft, random: Random): void {
  const { graph } = timetable;
  const { jobs, jobOfRun } = graph.shop;
  const { makespan } = timetable.time(draft);
  const delays = jobs.map(() => random.share() * makespan);
  const key = graph.base.start.map((start, run) => start + delays[jobOfRun[run]]);
  reorder(graph, draft, key);
  timetable.time(draft, 'any');
}

/** Sorts the draft by `key`, raised where it would put a run before its supplier. */
function reorder({ suppliers: { first, runs } }: PrecedenceGraph, { order }: Draft, key: Float64Array): void {
  for (const run of order) {
    for (let arc = first[run]; arc < first[run + 1]; arc++) key[run] = Math.max(key[run], key[runs[arc]]);
  }
  sortBy(key, order);
}
