import type { Allowance } from '../allowance.js';
import { isNowhereWorse } from '../frame/archive.js';
import { copyOf, Gauge } from '../gauge.js';
import { copyDraft, Graph } from '../graph/graph.js';
import { Timetable } from '../graph/timetable.js';
import type { Judge } from '../judge.js';
import type { MovedRuns } from '../moved.js';
import type { Candidate } from '../problem.js';
import type { Random } from '../random.js';
import { ALL_MOVES } from './moves.js';
import { Neighborhood } from './neighborhood.js';

const DETOURS = ALL_MOVES.filter(({ choice }) => choice === 'kept');
const LONGEST_DETOUR = 2;

/** Brings a plan as near to the standing one as it can without making it worse in anything. */
export function settle(judge: Judge, candidate: Candidate, allowance: Allowance, random: Random): Candidate {
  const { movedRuns, problem } = judge;
  if (!movedRuns || candidate.moved === 0) return candidate;
  const graph = new Graph(problem, candidate.schedule);
  const timetable = new Timetable(graph);
  const gauge = new Gauge(problem);
  const near = new Neighborhood(graph, graph.draft());
  const ceiling = copyOf(gauge.read(timetable.time(near.current)));
  const best = graph.draft();
  let moved = movedRuns.count(near.current);
  let fewest = moved;
  while (fewest > 0 && allowance.isLeft) {
    allowance.spent += 1 / 4;
    near.beginTrial();
    const edited =
      random.below(4) === 0 ? random.pick(DETOURS).edit(near, random) : putBack(near, random, movedRuns);
    if (!edited) continue;
    const count = movedRuns.count(near.trial);
    // The way back may lead through a plan that moves more, but seldom far above the best.
    if (count > moved && (count > fewest + LONGEST_DETOUR || random.below(graph.free.length) > 1)) continue;
    allowance.spent++;
    if (!isNowhereWorse(gauge.read(timetable.time(near.trial)), ceiling)) continue;
    near.accept(timetable.start);
    moved = count;
    if (moved >= fewest) continue;
    fewest = moved;
    copyDraft(near.current, best);
  }
  const settled = judge.judge(timetable.time(best).sequence(best));
  return isNowhereWorse(settled, candidate) && settled.moved < candidate.moved ? settled : candidate;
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
