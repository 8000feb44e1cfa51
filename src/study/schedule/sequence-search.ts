import { expectedShop, isStochastic } from '../../optimizer/expected-shop.js';
import { weightedSum } from '../../optimizer/iphfm/topsis.js';
import type { Problem } from '../../optimizer/problem.js';
import { weightOf } from '../../optimizer/schedule/cost.js';
import type { Schedule, Sequence } from '../../shop/plan/sequence.js';
import { nominalSchedule } from '../../sim/experiment.js';
import { Phases } from '../optimize/phases.js';
import type { Stages } from './stages.js';

const PLANS_TAKEN = 3;
/** Of a further search, the part spent on mean times, which are cheap and give most of the gain. */
const ON_MEAN_TIMES = 0.5;
/** Under sampling one verdict takes hundreds of replications, so fewer evaluations than this would buy no search. */
const FEWEST_FOR_SAMPLING = 20_000;

export interface Sequences {
  /** The most promising, with their nominal times. */
  readonly plans: Schedule[];
  /** With the times that the search believed in, which order the runs as the floor is likely to. */
  readonly believed: Schedule;
  readonly isOptimal: boolean;
}

/** Has the optimizer search for sequence plans: on mean times, or under sampled slack and failures. */
export function searchSequences(
  stages: Stages,
  phase: 'expected' | 'sampled',
  known: readonly Sequence[],
  share: number,
): Promise<Sequences> {
  const { problem, seed } = stages;
  const { shop, from, objectives } = problem;
  const { runner, signal } = stages.context;
  const posed: Problem =
    phase === 'expected'
      ? { ...problem, shop: expectedShop(shop) }
      : { ...problem, sampleSeed: `search ${seed}` };
  const weights = objectives.map((name) => weightOf(name, shop));
  return stages.spend(share, async ({ evaluations, milliseconds }) => {
    const settings = {
      seed,
      seconds: milliseconds / 1000,
      evaluations: evaluations < Infinity ? evaluations : undefined,
    };
    const phases = new Phases(posed, settings, { runner, signal });
    const { front, isOptimal } = await phases.search(phase, posed, 1, known);
    const best = front
      .toSorted((a, b) => weightedSum(a.values, weights) - weightedSum(b.values, weights))
      .slice(0, PLANS_TAKEN);
    const plans = best.map(({ schedule }) => nominalSchedule({ shop, from, dispatch: { plan: schedule } }));
    return { output: { plans, believed: best[0].schedule, isOptimal }, evaluations: phases.evaluations };
  });
}

/** Goes on from an earlier search: on mean times unless that is proven done, and then under sampling. */
export async function furtherSequences(
  stages: Stages,
  { plans, isOptimal }: Sequences,
  share: number,
): Promise<Schedule[]> {
  const samples =
    isStochastic(stages.problem.shop) && stages.worthOf((1 - ON_MEAN_TIMES) * share) >= FEWEST_FOR_SAMPLING;
  const onMeanTimes = isOptimal ? 0 : samples ? ON_MEAN_TIMES * share : share;
  const expected = isOptimal ? plans : (await searchSequences(stages, 'expected', plans, onMeanTimes)).plans;
  if (!samples) return expected;
  return [expected[0], ...(await searchSequences(stages, 'sampled', expected, share - onMeanTimes)).plans];
}
