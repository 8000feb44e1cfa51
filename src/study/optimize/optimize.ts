import { limitsOf, slipOf } from '../../optimizer/evaluation/limits.js';
import { expectedShop, isStochastic } from '../../optimizer/expected-shop.js';
import { spreadOut } from '../../optimizer/iphfm/archive.js';
import { DEFAULT_WEIGHTS, shares, topsis, weightRanges } from '../../optimizer/iphfm/topsis.js';
import { type Candidate, type Problem, problemOf } from '../../optimizer/problem.js';
import type { Search } from '../../optimizer/search.js';
import type { Violation } from '../../shop/check/check.js';
import { nameOfRun } from '../../shop/names.js';
import type { ObjectiveName, Objectives } from '../../shop/objectives.js';
import { type Schedule, type Sequence, toPlan } from '../../shop/plan/sequence.js';
import type { Situation } from '../../shop/snapshot.js';
import { toHours } from '../../shop/time.js';
import { nominalSchedule } from '../../sim/experiment.js';
import { criticalPath, objectivesOf } from '../../sim/outcome.js';
import { validateExperiment } from '../validate/validate.js';
import { byName, type OptimizeSettings, Phases, type SearchContext } from './phases.js';
import type { OptimizeResult, SampledFigures } from './result.js';

export type { OptimizeSettings } from './phases.js';
export type { OptimizeProgress, OptimizeResult } from './result.js';

export const DEFAULT_OBJECTIVES: readonly ObjectiveName[] = ['makespan', 'totalLoad', 'totalCompletion'];

/** The shares of a robust search's budget. */
const PHASES = { nominal: 0.25, expected: 0.4, sampled: 0.35 };
/** The plans for mean times from which the search under uncertainty sets out. */
const CARRIED_OVER = 8;
/** By default a robust plan is tried this often, and less in a shop so large that it would eat the budget. */
const FRESH = { replications: 1000, runs: 1_000_000, least: 30 };

/** Searches for the front and ranks it. The schedules are in the order of the result's `front`. */
export async function optimizeSituation(
  situation: Situation,
  settings: OptimizeSettings,
  context: SearchContext,
): Promise<{ result: OptimizeResult; schedules: Schedule[] }> {
  const { seed, objectives = DEFAULT_OBJECTIVES, standing, freeze } = settings;
  const problem = problemOf(situation, objectives, standing, freeze);
  const weights = shares(objectives.map((name) => (settings.weights ?? DEFAULT_WEIGHTS)[name] ?? 0));
  const phases = new Phases(problem, settings, context);
  const choice = (search: Search): Candidate => ranked(search.front, weights)[0].candidate;

  const seeksRobust = settings.robust && isStochastic(problem.shop);
  const nominal = await phases.search('nominal', problem, seeksRobust ? PHASES.nominal : 1);
  phases.settle(nominal, choice(nominal));
  const optimum = choice(nominal).schedule;
  const tryOut = (plan: Schedule): Promise<Trial | undefined> => trial(nominal, plan, settings, context);
  const optimumTried = settings.robust ? await phases.reservingAsLong(() => tryOut(optimum)) : undefined;
  const search = seeksRobust ? await searchUnderUncertainty(phases, problem, optimum, seed) : nominal;
  const front = ranked(search.front, weights);
  const chosenTried = optimumTried && (await tryOut(front[0].candidate.schedule));

  const result: OptimizeResult = {
    ...describe(search, front, weights, settings),
    lowerBound: phases.lowerBound,
    robust:
      optimumTried && chosenTried
        ? { replications: chosenTried.replications, plan: chosenTried.figures, nominal: optimumTried.figures }
        : null,
    history: phases.history,
    evaluations: phases.evaluations,
    seed,
    stopped: search.isOptimal ? 'optimal' : context.signal?.aborted ? 'aborted' : 'budget',
  };
  return { result, schedules: front.map(({ candidate }) => candidate.schedule) };
}

/** Mean times are cheap to search with, and give most of the gain. Sampling then leaves room for the spread. */
async function searchUnderUncertainty(
  phases: Phases,
  problem: Problem,
  optimum: Schedule,
  seed: number,
): Promise<Search> {
  const meanTimes = { ...problem, shop: expectedShop(problem.shop) };
  const { front } = await phases.search('expected', meanTimes, PHASES.expected, [optimum]);
  const known = [optimum, ...spreadOut([...front], CARRIED_OVER).map(({ schedule }) => schedule)];
  return phases.search('sampled', { ...problem, sampleSeed: `search ${seed}` }, PHASES.sampled, known);
}

interface Trial {
  readonly replications: number;
  readonly figures: SampledFigures;
}

/** The plan in the replications that `validate` would use, which no search sees; undefined after an abort. */
async function trial(
  { problem: { shop, from }, evaluator }: Search,
  plan: Schedule,
  settings: OptimizeSettings,
  { runner, signal }: SearchContext,
): Promise<Trial | undefined> {
  const affordable = Math.max(FRESH.least, Math.ceil(FRESH.runs / shop.runCount));
  const { seed, replications = Math.min(FRESH.replications, affordable) } = settings;
  try {
    const experiment = { shop, from, dispatch: { plan } };
    const { makespan, totalLoad, jobs } = await validateExperiment(
      experiment,
      { seed, replications },
      { runner, signal },
    );
    const totalCompletion = jobs.reduce((sum, { completion }) => sum + completion.mean, 0);
    const objectives = objectivesOf(shop, evaluator.replayed(plan));
    return { replications, figures: { objectives, makespan, totalLoad, totalCompletion } };
  } catch (error) {
    if (signal?.aborted) return undefined;
    throw error;
  }
}

interface Ranked {
  readonly candidate: Candidate;
  readonly closeness: number;
}

/** Best first. Ties go to the plan that is better in the first objective that tells them apart. */
function ranked(front: readonly Candidate[], weights: readonly number[]): Ranked[] {
  const closeness = topsis(
    front.map(({ values }) => values),
    weights,
  );
  const difference = (a: Candidate, b: Candidate): number =>
    a.values.map((value, i) => value - b.values[i]).find(Boolean) ?? 0;
  return front
    .map((candidate, index) => ({ candidate, closeness: closeness[index] }))
    .sort((a, b) => b.closeness - a.closeness || difference(a.candidate, b.candidate));
}

type Description = Omit<
  OptimizeResult,
  'lowerBound' | 'robust' | 'history' | 'evaluations' | 'seed' | 'stopped'
>;

function describe(
  { problem, evaluator }: Search,
  front: readonly Ranked[],
  weights: readonly number[],
  settings: OptimizeSettings,
): Description {
  const { shop, from, objectives, standing } = problem;
  const { schedule, moved } = front[0].candidate;
  const nominalOf = (plan: Sequence): Objectives => objectivesOf(shop, evaluator.replayed(plan));
  const baseline = settings.baseline ?? {
    name: standing ? 'standing plan' : 'fifo',
    plan: standing ?? nominalSchedule({ shop, from, dispatch: { rule: 'fifo' } }),
  };
  const timing = evaluator.replayed(schedule);
  const path = criticalPath(shop, timing).map((run) => nameOfRun(shop, run));
  const violations = limitsOf(problem).flatMap((limit): Violation[] => {
    const { job, step, run } = nameOfRun(shop, limit.run);
    const { constraint } = limit;
    const by = toHours(slipOf(shop, limit, timing));
    return by > 0 ? [{ job, constraint, by, ...(constraint === 'pinned' && { step, run }) }] : [];
  });
  const points = front.map(({ candidate }) => candidate.values);
  return {
    clock: shop.clock,
    plan: toPlan(shop, schedule),
    objectives: nominalOf(schedule),
    front: front.map(({ candidate, closeness }) => ({
      objectives: nominalOf(candidate.schedule),
      scores: byName(objectives, candidate.values.map(toHours)),
      closeness,
    })),
    violations,
    criticalPath: path,
    optimized: [...objectives],
    weights: byName(objectives, weights),
    weightRanges: byName(objectives, weightRanges(points, weights, 0)),
    baseline: { name: baseline.name, objectives: nominalOf(baseline.plan) },
    moved: standing ? moved : null,
  };
}
