import type { Schedule } from '../../shop/plan/sequence.js';
import { type BudgetMeter, SIMULATION_COST } from '../budget.js';
import { excessOver } from '../evaluation/objective-evaluator.js';
import type { PlanEvaluator } from '../evaluation/plan-evaluator.js';
import { cloneDraft, type Draft, PrecedenceGraph } from '../graph/precedence-graph.js';
import { Timetable } from '../graph/timetable.js';
import { Archive, spreadOut } from '../iphfm/archive.js';
import { type Lagrangian, penalty } from '../iphfm/lagrangian.js';
import { weightedSum } from '../iphfm/topsis.js';
import type { Candidate, Figures, Point } from '../problem.js';
import type { Random } from '../random.js';
import { MoveWheel } from './move-wheel.js';
import { Neighborhood } from './neighborhood.js';
import { movesFor, type Repertoire } from './repertoire.js';
import { Thermostat } from './thermostat.js';
import { weigher } from './weigher.js';

/** What an annealing chain minimizes: the weighted sum of its L, in milliseconds. */
export interface Aim {
  /** By objective, adding up to 1. */
  readonly weights: readonly number[];
  readonly lagrangian: Lagrangian;
  /** A further price on each millisecond of overrun. */
  readonly strictness: number;
  /**
   * The makespan and the greatest load are maxima, which most moves leave as they are. So each machine that
   * ends, or is loaded, beyond its level here counts as well. Infinity turns that off.
   */
  readonly endLevel: number;
  readonly loadLevel: number;
}

export interface Annealing extends Repertoire {
  readonly start: Schedule;
  readonly aim: Aim;
  /** At the first evaluation and at the last, in milliseconds. */
  readonly temperatures: readonly [number, number];
  /** The chain grows hotter than that, if it must, to take this share of its uphill moves. */
  readonly uphillShare: number;
  /** Has the kernel weigh every move, where a timetable is not exact. */
  readonly simulated: boolean;
  /** What is already known, and so not worth bringing back. */
  readonly front: readonly Point[];
}

export interface Findings {
  /** Where the search ended, to go on from. */
  readonly last: Candidate;
  readonly found: readonly Candidate[];
}

/** A chain has no more than this many of its finds judged, nor more than this share of its budget pays for. */
const MOST_FINDINGS = 24;
const JUDGING_SHARE = 0.1;

interface Find extends Point {
  readonly draft?: Draft;
}

/** One chain of Algorithm 1: it takes every move downhill, and one uphill with the chance exp(−Δ/T). */
export function anneal(
  evaluator: PlanEvaluator,
  annealing: Annealing,
  meter: BudgetMeter,
  random: Random,
): Findings {
  const graph = new PrecedenceGraph(evaluator.problem, annealing.start);
  const timetable = new Timetable(graph);
  const near = new Neighborhood(timetable, graph.draft(annealing.waits !== undefined));
  const wheel = new MoveWheel(movesFor(evaluator.problem, annealing));
  const figuresOf = weigher(evaluator, timetable, annealing.simulated, meter, random);
  const finds = new Archive<Find>();
  if (evaluator.samples === 0) finds.members = [...annealing.front];

  const energyOf = (draft: Draft): number => {
    const figures = figuresOf(draft);
    if (!figures) return Infinity;
    if (!finds.covers(figures))
      finds.add({ values: figures.values.slice(), overrun: figures.overrun, draft: cloneDraft(draft) });
    return energy(annealing.aim, figures) + crowding(annealing.aim, timetable);
  };

  const [hot, cold] = annealing.temperatures;
  const thermostat = new Thermostat(annealing.uphillShare);
  let current = energyOf(near.current);
  while (meter.isLeft && graph.free.length > 0) {
    if (!near.attempt(wheel.spin(random), random, meter)) continue;
    const next = energyOf(near.trial);
    if (next === Infinity) continue;
    const rise = next - current;
    if (rise > 0) {
      thermostat.note(rise);
      const temperature = Math.max(thermostat.temperature, hot + (cold - hot) * meter.progress);
      if (rise > -Math.log(random.share()) * temperature) continue;
    }
    if (rise < 0) wheel.reward();
    near.accept();
    current = next;
  }

  const verdictCost = SIMULATION_COST * (1 + evaluator.samples);
  const evaluated = (draft: Draft): Candidate => {
    meter.spent += verdictCost;
    return evaluator.judge(timetable, draft);
  };
  const worthJudging = spreadOut(
    finds.members.filter(({ draft }) => draft),
    Math.max(
      evaluator.problem.objectives.length,
      Math.min(MOST_FINDINGS, (JUDGING_SHARE * meter.spent) / verdictCost),
    ),
  );
  return {
    last: evaluated(near.current),
    found: worthJudging.flatMap(({ draft }) => (draft ? evaluated(draft) : [])),
  };
}

export const energy = (
  { weights, lagrangian, strictness }: Aim,
  { values, slips, overrun }: Figures,
): number =>
  weightedSum(values, weights) + (overrun > 0 ? penalty(lagrangian, slips) + strictness * overrun : 0);

const crowding = ({ endLevel, loadLevel }: Aim, { machineFree, load }: Timetable): number =>
  excessOver(endLevel, machineFree) + excessOver(loadLevel, load);
