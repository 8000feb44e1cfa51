import seedrandom from 'seedrandom';
import { normalQuantile } from '../../shop/distribution.js';
import type { Shop, Step } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import type { Experiment } from '../../sim/experiment.js';
import { groupBy } from '../group-by.js';
import { conductOf, type Follows } from './conduct.js';
import { type Observation, observationsIn } from './observations.js';
import { type Moments, overrunOf } from './overrun.js';
import { Pace } from './pace.js';
import { PacedShop, withFastestFirst } from './paced-shop.js';

/** The pace of one step on one machine. Steps of one name count together, whatever their product. */
export interface StepPace {
  step: string;
  machine: string;
  /** How many finished runs it was learned from. */
  runs: number;
  pace: number;
  /** Its standard deviation. */
  sd: number;
}

/** What the finished runs and the latest starts show of a floor. */
export interface Learned {
  /** The floor's working time over the scenario's. */
  pace: number;
  paces: StepPace[];
  /** Whether the floor, or one step on one machine, is clearly off the scenario's times. */
  offPace: boolean;
  /** The share of recent starts that kept to the plan or rule in force; null with none to judge. */
  adherence: number | null;
  /** What the floor is taken to go by from now on. `plan` is the plan or rule in force. */
  follows: Follows;
  offPlan: boolean;
}

/** A pace is off if it is this far from 1, and by this many of its standard deviations. One step needs more of both. */
const OFF_PACE = { floor: { by: 0.08, sds: 3 }, step: { by: 0.25, sds: 4 } };
/** Ratios closer to 1 than this come from rounding. */
const EXACT = 1e-4;
const [FEWEST_PAIRS, MOST_PAIRS, TIMES_DRAWN] = [15, 100, 500_000];

/** The experiment as the floor is behaving: at its pace, with the doubt about that, and choosing starts as it does. */
export function learn(experiment: Experiment, since = 0): { experiment: Experiment; learned: Learned } {
  const { dispatch, ...conduct } = conductOf(experiment, since);
  const { paced, ...paces } = paceOf(experiment);
  return { experiment: { ...experiment, ...paced, dispatch }, learned: { ...paces, ...conduct } };
}

/** The same at the floor's pace, for what-ifs and searches. What they study is a plan kept to, so the dispatch stays. */
export function atPace<Study extends Situation>(study: Study): Study {
  const { paced } = paceOf(study, 0);
  return paced ? { ...study, shop: withFastestFirst(paced.shop) } : study;
}

type PaceFigures = Pick<Learned, 'pace' | 'paces' | 'offPace'>;

function paceOf(
  { shop, from }: Situation,
  pairs = pairsFor(shop),
): PaceFigures & { paced?: Pick<Experiment, 'shop' | 'timeDraws'> } {
  const overruns: Moments[] = [];
  const overrun = (step: Step): Moments => {
    overruns[step.index] ??= overrunOf(step);
    return overruns[step.index];
  };
  const runs = observationsIn(shop, from?.timings ?? [], overrun);
  // One run alone cannot tell a pace from a mishap.
  if (runs.length < 2 || runs.every(({ ratio }) => Math.abs(ratio - 1) < EXACT))
    return figuresOf(shop, runs, () => ({ pace: 1, sd: 0 }));

  const pace = new Pace(shop, runs);
  const random = seedrandom.tychei('pace');
  const draws = [...pace.draws(pairs, () => normalQuantile(random() || 0.5))];
  const paced = new PacedShop(shop, pace, overrun);
  const figures = figuresOf(shop, runs, (some) => {
    const mean = pace.over(some);
    const squares = draws.reduce((sum, effects) => sum + (pace.over(some, effects) - mean) ** 2, 0);
    return { pace: mean, sd: Math.sqrt(squares / draws.length) };
  });
  return { ...figures, paced: { shop: paced.shop(), timeDraws: paced.timeDraws(draws) } };
}

function pairsFor({ steps }: Shop): number {
  const times = steps.reduce((count, { machines }) => count + machines.length, 0);
  return Math.max(FEWEST_PAIRS, Math.min(MOST_PAIRS, Math.floor(TIMES_DRAWN / (2 * times))));
}

function figuresOf(
  shop: Shop,
  runs: readonly Observation[],
  estimate: (runs: readonly Observation[]) => Pick<StepPace, 'pace' | 'sd'>,
): PaceFigures {
  const inOrder = runs.toSorted((a, b) => a.step.position - b.step.position || a.machine - b.machine);
  const paces = Array.from(
    groupBy(inOrder, ({ step, machine }) => `${machine} ${step.name}`).values(),
    (own) => ({
      step: own[0].step.name,
      machine: shop.machines[own[0].machine],
      runs: own.length,
      ...estimate(own),
    }),
  );
  const whole = estimate(runs);
  const isOff = ({ pace, sd }: typeof whole, { by, sds }: typeof OFF_PACE.floor): boolean =>
    Math.abs(pace - 1) > Math.max(by, sds * sd);
  const offPace = isOff(whole, OFF_PACE.floor) || paces.some((one) => isOff(one, OFF_PACE.step));
  return { pace: whole.pace, paces, offPace };
}
