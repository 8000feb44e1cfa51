import { supports } from '../../shop/features.js';
import type { Findings } from '../annealing/anneal.js';
import { type BudgetMeter, SERIAL_PASS_COST, SIMULATION_COST } from '../budget.js';
import { type Relinking, relinked } from '../elites/relink.js';
import type { PlanEvaluator } from '../evaluation/plan-evaluator.js';
import { SERIAL_SCHEME_FEATURES } from '../fast-paths.js';
import { cloneDraft, copyDraft, type Draft, PrecedenceGraph } from '../graph/precedence-graph.js';
import { SerialScheme } from '../graph/serial-scheme.js';
import { Shifter } from '../graph/shifter.js';
import { Timetable } from '../graph/timetable.js';
import type { Random } from '../random.js';
import { typicalTime } from '../seeds.js';

/** In typical run times. */
const TEMPERATURE = 0.08;
/** A move that lengthens the plan by more than this many typical run times is not worth justifying. */
const HOPELESS = 1;
/** A run moves past up to this many others for each machine. */
const FARTHEST = 8;

/**
 * Annealing for the makespan where crews are scarce. After each move the plan is justified: its runs are packed
 * against its other end, which closes the gaps that the move has left. So the search works forward and backward in turn.
 */
export function justifiedSearch(
  evaluator: PlanEvaluator,
  relinking: Relinking,
  meter: BudgetMeter,
  random: Random,
): Findings {
  const graph = new PrecedenceGraph(evaluator.problem, relinking.start);
  const timetable = new Timetable(graph);
  const scheme = new SerialScheme(graph);
  const shifter = new Shifter(graph.shop);
  const typical = typicalTime(evaluator.problem);
  // A bound that counts what the scheme leaves out says nothing of the scheme's makespans.
  const bound = supports(SERIAL_SCHEME_FEATURES, evaluator.problem) ? relinking.bound : 0;
  let current = relinked(timetable, relinking, random);
  let trial = cloneDraft(current);
  let isBackward = false;
  let length = scheme.pass(current, isBackward);
  const best = { draft: cloneDraft(current), isBackward, length };

  const move = ({ order, machine }: Draft): void => {
    const from = random.below(order.length);
    const way = random.below(2) * 2 - 1;
    const to = Math.max(
      0,
      Math.min(order.length - 1, from + way * (1 + random.below(FARTHEST * graph.shop.machines.length))),
    );
    if (random.below(2) === 0) machine[order[from]] = random.pick(graph.step[order[from]].machines);
    shifter.shift(order, from, to, to > from !== isBackward ? graph.takers : graph.suppliers);
  };
  while (meter.isLeft && graph.free.length > 0 && best.length > bound) {
    copyDraft(current, trial);
    move(trial);
    const allowed = length - Math.log(random.share()) * TEMPERATURE * typical;
    meter.spent += SERIAL_PASS_COST;
    if (scheme.pass(trial, isBackward, allowed + HOPELESS * typical) === Infinity) continue;
    meter.spent += SERIAL_PASS_COST;
    scheme.turn(trial.order);
    const justified = scheme.pass(trial, !isBackward, allowed);
    if (justified === Infinity) continue;
    scheme.sort(trial.order);
    [current, trial, isBackward, length] = [trial, current, !isBackward, justified];
    if (length > best.length) continue;
    copyDraft(current, best.draft);
    Object.assign(best, { isBackward, length });
  }

  scheme.pass(best.draft, best.isBackward);
  if (best.isBackward) {
    scheme.turn(best.draft.order);
    scheme.pass(best.draft, false);
  }
  scheme.sort(best.draft.order);
  meter.spent += SIMULATION_COST;
  return { last: evaluator.judge(timetable, best.draft), found: [] };
}
