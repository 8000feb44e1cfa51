import { availabilityOf } from '../../shop/rules/availability.js';
import type { Findings } from '../annealing/anneal.js';
import { type BudgetMeter, SIMULATION_COST } from '../budget.js';
import { type Relinking, relinked } from '../elites/relink.js';
import type { PlanEvaluator } from '../evaluation/plan-evaluator.js';
import { copyDraft, PrecedenceGraph } from '../graph/precedence-graph.js';
import { Timetable } from '../graph/timetable.js';
import type { Random } from '../random.js';
import { CalendarGraph } from './calendar-graph.js';
import { DisjunctiveGraph } from './disjunctive-graph.js';
import { TabuNeighborhood } from './neighborhood.js';

/** Tabu search for the makespan, from a point on the path between two good plans. */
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
  let record = Infinity;
  while (true) {
    if (disjunctive.makespan <= record) {
      if (disjunctive.makespan < record) disjunctive.aimAt(disjunctive.makespan);
      record = disjunctive.makespan;
      copyDraft(disjunctive, best);
    }
    if (record <= relinking.bound || !meter.isLeft) break;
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
