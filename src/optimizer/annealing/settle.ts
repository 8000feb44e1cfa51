import type { BudgetMeter } from '../budget.js';
import type { MovedRuns } from '../evaluation/moved.js';
import { copyOf, excessOver, ObjectiveEvaluator } from '../evaluation/objective-evaluator.js';
import type { PlanEvaluator } from '../evaluation/plan-evaluator.js';
import { copyDraft, type Draft, PrecedenceGraph } from '../graph/precedence-graph.js';
import { Timetable } from '../graph/timetable.js';
import { isNowhereWorse } from '../iphfm/archive.js';
import { type Candidate, isTidier } from '../problem.js';
import type { Random } from '../random.js';
import { ALL_MOVES } from './moves.js';
import type { Move } from './neighborhood.js';
import { Neighborhood } from './neighborhood.js';

/** The way back to a standing plan may lead through plans that move this many more runs than the best so far. */
const LONGEST_DETOUR = 2;

/**
 * Tidies a plan without making it worse in anything that was asked for: it moves as few runs of the standing
 * plan as it can, or where there is none, finishes its jobs as early as it can.
 */
export function settle(
  evaluator: PlanEvaluator,
  candidate: Candidate,
  meter: BudgetMeter,
  random: Random,
): Candidate {
  const { movedRuns, problem } = evaluator;
  if (movedRuns && candidate.moved === 0) return candidate;
  const graph = new PrecedenceGraph(problem, candidate.schedule);
  if (!graph.isKnown) return candidate;
  const timetable = new Timetable(graph);
  const objectiveEvaluator = new ObjectiveEvaluator(problem);
  const near = new Neighborhood(timetable, graph.draft());
  const moves = movedRuns ? homewardMoves(movedRuns) : ALL_MOVES;
  const costOf = (draft: Draft): number => movedRuns?.count(draft) ?? excessOver(0, timetable.completion);
  const ceiling = copyOf(objectiveEvaluator.read(timetable));
  const best = graph.draft();
  let current = costOf(near.current);
  let least = current;
  while (least > 0 && graph.free.length > 0 && meter.isLeft) {
    if (!near.attempt(random.pick(moves), random, meter)) continue;
    meter.spent++;
    if (!isNowhereWorse(objectiveEvaluator.read(timetable), ceiling)) continue;
    const cost = costOf(near.trial);
    if (cost > current && (cost > least + LONGEST_DETOUR || random.below(graph.free.length) > 1)) continue;
    near.accept();
    current = cost;
    if (cost >= least) continue;
    least = cost;
    copyDraft(near.current, best);
  }
  const settled = evaluator.judge(timetable, best);
  return isNowhereWorse(settled, candidate) && isTidier(settled, candidate) ? settled : candidate;
}

/** Mostly putting runs back, and now and then any move that leaves the other runs on their machines. */
function homewardMoves(movedRuns: MovedRuns): Move[] {
  const home: Move = { edit: (near, random) => putBack(near, random, movedRuns), choice: 'kept' };
  return ALL_MOVES.filter(({ choice }) => choice === 'kept').flatMap((move) => [
    move,
    home,
    home,
    home,
    home,
  ]);
}

/** Returns a run to its standing place: alone, or with all that follows it on its machine. */
function putBack(near: Neighborhood, random: Random, { standing, rank }: MovedRuns): boolean {
  const { order, machine } = near.current;
  const from = random.below(order.length);
  const run = order[from];
  const home = standing.machine[run];
  if (machine[run] !== home && random.below(2) === 0) {
    near.tradeMachines(from, machine[run], home);
    return true;
  }
  near.trial.machine[run] = home;
  let to = from;
  for (let at = 0; at < order.length && (to >= from || at < from); at++) {
    const other = order[at];
    if (machine[other] !== home || standing.machine[other] !== home) continue;
    if (at < from ? to === from && rank[other] > rank[run] : rank[other] < rank[run]) to = at;
  }
  if (to !== from) near.shift(from, to);
  return to !== from || machine[run] !== home;
}
