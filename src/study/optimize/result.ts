import type { Weights } from '../../optimizer/iphfm/topsis.js';
import type { Violation } from '../../shop/check/check.js';
import type { Plan } from '../../shop/format/plan.js';
import type { RunName } from '../../shop/names.js';
import type { ObjectiveName, Objectives } from '../../shop/objectives.js';
import type { Clock } from '../../shop/time.js';
import type { Summary } from '../statistics/summary.js';

/** Hours, for the objectives that were optimized. */
export type Scores = Partial<Objectives>;

export interface FrontPlan {
  /** Nominal, as the plan replays. */
  objectives: Objectives;
  /** What it is ranked on: its objectives, or for a robust plan, its figures in the search's replications. */
  scores: Scores;
  /** TOPSIS closeness to the ideal, from 0 to 1. */
  closeness: number;
}

/** A plan on paper, and under slack, rework and failures. */
export interface SampledFigures {
  objectives: Objectives;
  makespan: Summary;
  totalLoad: Summary;
  /** The mean. */
  totalCompletion: number;
}

/** The best plans that a search found. Times are hours. */
export interface OptimizeResult {
  /** Turns the hours into dates. */
  clock: Clock;
  /** The first of the front. */
  plan: Plan;
  objectives: Objectives;
  /** No plan has a shorter nominal makespan. */
  lowerBound: number;
  /** The plans that no other beats in every objective, best first. */
  front: FrontPlan[];
  violations: Violation[];
  criticalPath: RunName[];
  optimized: ObjectiveName[];
  /** For each objective optimized. They add up to 1. */
  weights: Weights;
  /** The weights over which the plan stays first, changing one at a time while the others keep their ratios. */
  weightRanges: Partial<Record<ObjectiveName, [number, number]>>;
  baseline: { name: string; objectives: Objectives };
  /** Of a robust search: replications that it never saw, for its plan and for the nominal optimum. */
  robust: { replications: number; plan: SampledFigures; nominal: SampledFigures } | null;
  /** The runs that left their place in the standing plan; null if there was none. */
  moved: number | null;
  /** Each objective's best so far: at the start, at each gain, and at the end. */
  history: { evaluations: number; best: Scores }[];
  evaluations: number;
  seed: number;
  /** `optimal` means that the plan is proven best in everything optimized. */
  stopped: 'optimal' | 'budget' | 'aborted';
}

export interface OptimizeProgress {
  /** The share of the budget that is spent. */
  share: number;
  evaluations: number;
  /** A robust search plans nominally, then with mean times, then under sampled slack and failures. */
  phase: 'nominal' | 'expected' | 'sampled';
  /** Each objective's best so far, in this phase's terms. */
  best: Scores;
  lowerBound: number;
  /** How far the best nominal makespan lies above the bound, as a share of it; null where that is not sought. */
  gap: number | null;
}
