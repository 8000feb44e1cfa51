import { Allowance } from '../optimizer/allowance.js';
import { settle } from '../optimizer/annealing/settle.js';
import { expectedShop, hasLuck } from '../optimizer/expected-shop.js';
import { spreadOut } from '../optimizer/frame/archive.js';
import { limitsOf, slipOf } from '../optimizer/gauge.js';
import type { Judge } from '../optimizer/judge.js';
import { type Candidate, problemOf } from '../optimizer/problem.js';
import { Random } from '../optimizer/random.js';
import { DEFAULT_WEIGHTS, shares, topsis, weightRanges } from '../optimizer/topsis.js';
import { nameOfRun } from '../shop/names.js';
import type { ObjectiveName, Objectives } from '../shop/objectives.js';
import { type Schedule, type Sequence, toPlan } from '../shop/sequence.js';
import type { Situation } from '../shop/snapshot.js';
import { toHours } from '../shop/time.js';
import { nominalSchedule } from '../sim/experiment.js';
import { criticalPath, objectivesOf } from '../sim/outcome.js';
import { byName, type OptimizeSettings, Phases, type SearchEffort } from './optimize-phases.js';
import type { OptimizeResult, PlanUnderLuck, Violation } from './optimize-result.js';
import { validateExperiment } from './validate.js';

export type { OptimizeSettings } from './optimize-phases.js';
export type { OptimizeProgress, OptimizeResult } from './optimize-result.js';

export const DEFAULT_OBJECTIVES: readonly ObjectiveName[] = ['makespan', 'totalLoad', 'totalCompletion'];

/** The shares of a robust search's budget. */
const PHASES = { nominal: 0.25, expected: 0.4, sampled: 0.35 };
/** The plans for mean times from which the search under luck sets out. */
const CARRIED_OVER = 8;
const SETTLING_RUNS = 2_000_000;

/** The plan that `optimize` would choose. An abort rejects, as it does the study that the plan is for. */
export async function bestSchedule(
  situation: Situation,
  settings: OptimizeSettings,
  effort: SearchEffort,
): Promise<Schedule> {
  const { schedules } = await optimizeSituation(situation, settings, effort);
  effort.signal?.throwIfAborted();
  return schedules[0];
}

/** Searches for the front and ranks it. The schedules are in the order of the result's `front`. */
export async function optimizeSituation(
  situation: Situation,
  settings: OptimizeSettings,
  effort: SearchEffort,
): Promise<{ result: OptimizeResult; schedules: Schedule[] }> {
  const { shop, from } = situation;
  const { seed, objectives = DEFAULT_OBJECTIVES, standing, freeze } = settings;
  const problem = problemOf(situation, objectives, standing, freeze);
  const weights = shares(objectives.map((name) => (settings.weights ?? DEFAULT_WEIGHTS)[name] ?? 0));
  const phases = new Phases(problem, settings, effort);
  const samples = settings.robust && hasLuck(shop);

  const nominal = await phases.search('nominal', problem, samples ? PHASES.nominal : 1);
  const nominalBest = ranked(nominal.front, weights)[0].candidate.schedule;
  let search = nominal;
  if (samples) {
    const expected = await phases.search(
      'expected',
      { ...problem, shop: expectedShop(shop) },
      PHASES.expected,
      [nominalBest],
    );
    const known = [
      nominalBest,
      ...spreadOut([...expected.front], CARRIED_OVER).map(({ schedule }) => schedule),
    ];
    search = await phases.search('sampled', { ...problem, luck: `search ${seed}` }, PHASES.sampled, known);
  } else if (standing) {
    const best = ranked(search.front, weights)[0].candidate;
    const allowance = new Allowance(
      { evaluations: SETTLING_RUNS / shop.runCount, milliseconds: Infinity },
      shop.runCount,
    );
    search.admit([settle(search.judge, best, allowance, new Random(`settle ${seed}`))]);
  }

  const front = ranked(search.front, weights);
  const { judge } = search;
  const { schedule, moved } = front[0].candidate;
  const nominalOf = (plan: Sequence): Objectives => objectivesOf(shop, judge.replayed(plan));
  const ranges = weightRanges(
    front.map(({ candidate }) => candidate.values),
    weights,
    0,
  );
  const baseline = settings.baseline ?? {
    name: standing ? 'standing plan' : 'fifo',
    plan: standing ?? nominalSchedule({ shop, from, dispatch: { rule: 'fifo' } }),
  };
  const { replications = 1000 } = settings;
  const underLuck = async (plan: Schedule): Promise<PlanUnderLuck> => {
    const experiment = { shop, from, dispatch: { plan } };
    const { makespan, totalLoad, jobs } = await validateExperiment(
      experiment,
      { seed, replications },
      { runner: effort.runner },
    );
    const totalCompletion = jobs.reduce((sum, { completion }) => sum + completion.mean, 0);
    return { objectives: nominalOf(plan), makespan, totalLoad, totalCompletion };
  };
  const aborted = effort.signal?.aborted;

  const result: OptimizeResult = {
    plan: toPlan(shop, schedule),
    objectives: nominalOf(schedule),
    lowerBound: phases.lowerBound,
    front: front.map(({ candidate, closeness }) => ({
      objectives: nominalOf(candidate.schedule),
      scores: byName(objectives, candidate.values.map(toHours)),
      closeness,
    })),
    violations: violationsOf(judge, schedule),
    criticalPath: criticalPath(shop, judge.replayed(schedule)).map((run) => nameOfRun(shop, run)),
    optimized: [...objectives],
    weights: byName(objectives, weights),
    weightRanges: byName(objectives, ranges),
    baseline: { name: baseline.name, objectives: nominalOf(baseline.plan) },
    robust:
      settings.robust && !aborted
        ? { replications, plan: await underLuck(schedule), nominal: await underLuck(nominalBest) }
        : null,
    moved: standing ? moved : null,
    history: phases.history,
    evaluations: phases.evaluations,
    seed,
    stopped: search.isOptimal ? 'optimal' : aborted ? 'aborted' : 'budget',
  };
  return { result, schedules: front.map(({ candidate }) => candidate.schedule) };
}

/** Best first. Ties go to the plan that is better in the first objective that tells them apart. */
function ranked(
  front: readonly Candidate[],
  weights: readonly number[],
): { candidate: Candidate; closeness: number }[] {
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

function violationsOf(judge: Judge, plan: Sequence): Violation[] {
  const { shop } = judge.problem;
  const timing = judge.replayed(plan);
  return limitsOf(shop)
    .map((limit) => ({
      job: shop.jobs[limit.job].id,
      constraint: limit.constraint,
      by: toHours(slipOf(shop, limit, timing)),
    }))
    .filter(({ by }) => by > 0);
}
