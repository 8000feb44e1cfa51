import type { Findings } from '../annealing/anneal.js';
import { type BudgetMeter, SIMULATION_COST } from '../budget.js';
import { type Relinking, relinked } from '../elites/relink.js';
import type { PlanEvaluator } from '../evaluation/plan-evaluator.js';
import { copyDraft, PrecedenceGraph, sortBy } from '../graph/precedence-graph.js';
import { Timetable } from '../graph/timetable.js';
import type { Random } from '../random.js';
import { CalendarGraph, clocksOf } from './calendar-graph.js';
import { DisjunctiveGraph } from './disjunctive-graph.js';
import { TabuNeighborhood } from './neighborhood.js';

/**
 * Tabu search for the makespan, from a point on the path between two good plans. Until it keeps all deadlines, it
 * works on the one that it misses most.
 */
export function tabuSearch(
  evaluator: PlanEvaluator,
  relinking: Relinking,
  meter: BudgetMeter,
  random: Random,
): Findings {
  const graph = new PrecedenceGraph(evaluator.problem, relinking.start);
  const timetable = new Timetable(graph);
  const draft = relinked(timetable, relinking, random);
  const disjunctive = disjunctiveGraphOf(graph).load(draft);
  const neighborhood = new TabuNeighborhood(disjunctive, random);
  const best = graph.draft();
  const { deadlines } = disjunctive;
  // While a deadline is missed, the horizon lies so far off that no path to it is critical.
  const farOff = 2 * disjunctive.makespan;
  let [overdue, makespan] = [Infinity, Infinity];
  while (true) {
    const change = deadlines.overdue - overdue || disjunctive.makespan - makespan;
    if (change <= 0) {
      [overdue, makespan] = [deadlines.overdue, disjunctive.makespan];
      copyDraft(disjunctive, best);
      if (change < 0) disjunctive.aimAt(overdue > 0 ? farOff : makespan);
    }
    if ((overdue === 0 && makespan <= relinking.bound) || !meter.isLeft) break;
    neighborhood.visits = 0;
    if (neighborhood.find(disjunctive.horizon + overdue)) neighborhood.apply();
    meter.spent += disjunctive.retimingCost + neighborhood.visits / draft.order.length;
  }
  // Crews and places are handed out in the draft's order, so that must be the order of time.
  disjunctive.load(best);
  sortBy(
    graph.base.start.map((start, run) => (graph.isFree[run] ? disjunctive.startOf(run) : start)),
    best.order,
  );
  meter.spent += SIMULATION_COST;
  return { last: evaluator.judge(timetable, best), found: [] };
}

export const disjunctiveGraphOf = (graph: PrecedenceGraph): DisjunctiveGraph =>
  clocksOf(graph.shop).some(Boolean) ? new CalendarGraph(graph) : new DisjunctiveGraph(graph);
