import { uses } from '../shop/features.js';
import type { ObjectiveName } from '../shop/objectives.js';
import type { Sequence } from '../shop/plan/sequence.js';
import { rankBy } from '../sim/policies/dispatch-rules.js';
import type { Aim } from './annealing/anneal.js';
import { type Climate, climateOf } from './annealing/climate.js';
import { commonUnit } from './bounds/common-unit.js';
import { lowerBounds } from './bounds/lower-bounds.js';
import { Elites } from './elites/elites.js';
import { TARDINESS } from './evaluation/limits.js';
import { PlanEvaluator } from './evaluation/plan-evaluator.js';
import { improversFor } from './fast-paths.js';
import { Archive } from './iphfm/archive.js';
import type { Heat } from './iphfm/cooling.js';
import { type Lagrangian, penalty, updated } from './iphfm/lagrangian.js';
import { extentOf, normalize } from './iphfm/scale.js';
import { thin } from './iphfm/thinning.js';
import { shares, weightedSum } from './iphfm/topsis.js';
import { ObjectiveSearch } from './objective-search.js';
import { type Candidate, isFixed, isTidier, type Problem } from './problem.js';
import { Random } from './random.js';
import type { Assignment, SearchTask } from './search-task.js';
import { everyRule, reassigned, startingPlans, typicalTime } from './seeds.js';
import { clocksOf } from './tabu/calendar-graph.js';

/** `annealing` is the paper's search as it stands; `hybrid` adds all that docs/method.md lists. */
export const METHODS = ['hybrid', 'annealing'] as const;
export type Method = (typeof METHODS)[number];

const OMEGA = 0.002;
/** With several objectives, the share of a round that fills in the front between its ends. */
const FRONT_SHARE = 3 / 8;
const STRICTNESS = 4;
const MOST_URGENCY = 10_000;
/** A chain that sets out from the front has one task only, which is too short to melt its plan and mend it. */
const WANDERING = 0.03;
const SUMS_OVER_JOBS: readonly ObjectiveName[] = ['totalCompletion', ...TARDINESS];
const JOB_SPREAD = 0.6;
/** The front is cut down to this many plans, and fewer in a shop so large that they would fill the memory. */
const FRONT_PLANS = 250;
const FRONT_RUNS = 500_000;

/** IPHFM's frame: it hands out a round of tasks at each temperature, and merges what they find. */
export class Search {
  readonly evaluator: PlanEvaluator;
  /** By objective. Under uncertainty nothing is proven, and they are -Infinity. */
  private readonly bounds: readonly number[];
  private readonly archive = new Archive<Candidate>(isTidier);
  private readonly random: Random;
  private readonly typical: number;
  private readonly unit: number;
  private lagrangian: Lagrangian;
  /** By objective. */
  private readonly objectiveSearches: readonly ObjectiveSearch[];
  /** Where the chains that work on the front between its ends stopped. */
  private wanderers: Candidate[] = [];
  private turn = 0;

  constructor(
    readonly problem: Problem,
    private readonly method: Method,
    seed: string,
    known: readonly Sequence[] = [],
  ) {
    this.evaluator = new PlanEvaluator(problem);
    this.random = new Random(seed);
    this.typical = typicalTime(problem);
    this.unit = commonUnit(problem);
    const bounds = problem.sampleSeed === undefined ? lowerBounds(problem) : undefined;
    this.bounds = problem.objectives.map((name) => bounds?.[name] ?? -Infinity);
    const improvers = improversFor(problem);
    const hasCalendars = clocksOf(problem.shop).some(Boolean);
    this.objectiveSearches = problem.objectives.map((name, i) =>
      name === 'makespan' && bounds && improvers.length > 0
        ? new ObjectiveSearch(i, new Elites(i, bounds.makespan, this.random), improvers, hasCalendars)
        : new ObjectiveSearch(i),
    );
    this.admit(known.map((plan) => this.evaluator.evaluate(plan)));
    this.sow();
    this.lagrangian = { multipliers: this.front[0].slips.map(() => 1), epsilon: 0.5 / this.typical };
  }

  /** Every plan found that no other beats. Plans that overrun their limits least beat all others. */
  get front(): readonly Candidate[] {
    return this.archive.members;
  }

  /** Whether no plan can be better: one meets every bound, or no run is left to move. */
  get isOptimal(): boolean {
    const [{ values, overrun, schedule }] = this.front;
    if (overrun === 0 && values.every((value, i) => value <= this.bounds[i])) return true;
    return schedule.order.every((run) => isFixed(this.problem, run));
  }

  /** `pace` is the number of evaluations that the whole budget is expected to buy. */
  nextRound(size: number, heat: Heat, pace: number): Assignment[] {
    const kept = this.thinned();
    this.lagrangian = updated(this.lagrangian, meanSlips(kept));
    this.wanderers = [];

    const climate = climateOf(this.problem, heat, (pace * heat.length) / size);
    const round = this.taskCounts(size).flatMap((count, objective) => {
      if (count === 0) return [];
      const best = this.bestIn(objective);
      const aim = this.aimAt(objective, best);
      const own = this.isRugged(objective, best) ? climate : { ...climate, uphillShare: 0 };
      const annealingFrom = (start: Candidate): SearchTask => this.annealing(start, aim, own);
      return this.objectiveSearches[objective].assign({ count, heat, best, aim, annealingFrom });
    });
    const degrees = this.method === 'hybrid' ? Math.min(climate.degrees, WANDERING) : climate.degrees;
    const wandering = { ...climate, degrees, uphillShare: 0 };
    while (round.length < size) round.push(this.wander(kept[round.length % kept.length], wandering));
    return round;
  }

  admit(candidates: readonly Candidate[]): void {
    for (const candidate of candidates) this.archive.add(candidate);
    const room = Math.ceil(FRONT_RUNS / this.problem.shop.runCount);
    const capacity = Math.min(FRONT_PLANS, Math.max(room, 2 * this.bounds.length));
    // Trimming is dear, so it makes room for a while.
    if (this.front.length > capacity) this.archive.trim(Math.ceil(0.8 * capacity));
  }

  bestIn(objective: number): Candidate {
    return this.front.reduce((best, other) =>
      other.values[objective] < best.values[objective] ? other : best,
    );
  }

  /** Adds the plans to start from. Under uncertainty each verdict is dear, and the known plans are better than any rule's. */
  private sow(): void {
    const { evaluator, method } = this;
    const { shop, objectives, sampleSeed } = this.problem;
    const rules = method === 'hybrid' ? everyRule(shop) : [rankBy(shop, 'fifo')];
    this.admit(startingPlans(evaluator, sampleSeed === undefined ? rules : []));
    if (method === 'annealing' || sampleSeed !== undefined) return;
    this.admit([
      reassigned(evaluator, this.bestIn(0), 'all'),
      reassigned(evaluator, this.bestIn(objectives.length - 1), 'fastest'),
    ]);
  }

  /** Algorithm 2, over the front and those of the chains' ends that nothing beats in L. */
  private thinned(): Candidate[] {
    const augmented = (candidate: Candidate): number[] =>
      candidate.values.map((value) => value + penalty(this.lagrangian, candidate.slips));
    const unbeaten = new Archive<{ values: number[]; overrun: 0; candidate: Candidate }>();
    for (const candidate of [
      ...this.front,
      ...this.wanderers,
      ...this.objectiveSearches.flatMap(({ ends }) => ends),
    ])
      unbeaten.add({ values: augmented(candidate), overrun: 0, candidate });
    const pool = this.random.shuffled([
      ...new Set([...this.front, ...unbeaten.members.map((one) => one.candidate)]),
    ]);
    return thin(pool.map(augmented), OMEGA).map((index) => pool[index]);
  }

  /** By objective: how many tasks work on it alone. One that has met its bound needs none. */
  private taskCounts(size: number): number[] {
    const { bounds } = this;
    if (this.method === 'annealing') return [];
    if (bounds.length === 1) return [size];
    const open = [...bounds.keys()].filter((i) => this.bestIn(i).values[i] > bounds[i]);
    const counts = bounds.map(() => 0);
    for (let chain = 0; chain < size * (1 - FRONT_SHARE) && open.length > 0; chain++)
      counts[open[this.turn++ % open.length]]++;
    return counts;
  }

  /** Whether one move tends to cost far more than the length of a run: by making jobs late, or by blocking them. */
  private isRugged(objective: number, best: Candidate): boolean {
    return (
      best.overrun > 0 ||
      TARDINESS.includes(this.problem.objectives[objective]) ||
      uses(this.problem, 'spaces')
    );
  }

  /** Aims just below the record in one objective. */
  private aimAt(objective: number, best: Candidate): Aim {
    const { objectives, sampleSeed } = this.problem;
    const level = Math.max(this.bounds[objective], best.values[objective] - this.unit);
    const levelOf = (name: ObjectiveName): number =>
      objectives[objective] === name && sampleSeed === undefined ? level : Infinity;
    return {
      ...this.aimFor(objectives.map((_, i) => Number(i === objective))),
      endLevel: levelOf('makespan'),
      loadLevel: levelOf('maxLoad'),
    };
  }

  /** Anneals a plan of the front, mostly in the objectives in which it is already good. */
  private wander(start: Candidate, climate: Climate): Assignment {
    const points = [start, ...this.front].map(({ values }) => values);
    const [h] = normalize(points);
    const weights = extentOf(points).map(
      ({ range }, i) => (-Math.log(1 - this.random.share()) * (1.1 - h[i])) / Math.max(range, this.typical),
    );
    return {
      task: this.annealing(start, this.aimFor(shares(weights)), climate),
      report: ({ last }) => this.wanderers.push(last),
    };
  }

  /** Every other aim is strict, so that some chains stay within the limits while others cut across them. */
  private aimFor(weights: readonly number[]): Aim {
    const strictness = this.method === 'hybrid' ? STRICTNESS * this.random.below(2) : 0;
    return {
      weights,
      lagrangian: this.lagrangian,
      strictness,
      endLevel: Infinity,
      loadLevel: Infinity,
    };
  }

  private annealing(start: Candidate, aim: Aim, climate: Climate): SearchTask {
    const { uphillShare, simulatedShare, waitingShare } = climate;
    const degrees = this.typical * climate.degrees;
    const { objectives, shop } = this.problem;
    const [best] = this.front;
    const plain = this.method === 'annealing';
    // One move shifts many jobs, so a sum over jobs moves further than a single time does.
    const spread = Math.max(1, JOB_SPREAD * Math.sqrt(shop.jobs.length));
    const scale = weightedSum(
      objectives.map((name) => (SUMS_OVER_JOBS.includes(name) ? spread : 1)),
      aim.weights,
    );
    const waits = !plain && waitingShare > 0 && this.random.share() < waitingShare;
    // A wait that saves an hour of overrun may cost a weekend, so these chains may all but ignore the objectives.
    const urgency = waits && best.overrun > 0 ? MOST_URGENCY ** this.random.share() : 1;
    const annealing = {
      start: start.schedule,
      aim: urgency > 1 ? { ...aim, strictness: urgency * STRICTNESS } : aim,
      temperatures: [urgency * scale * degrees, urgency * scale * degrees] as const,
      uphillShare,
      plain,
      waits: waits ? { makespan: best.schedule.end.reduce((a, b) => Math.max(a, b)) } : undefined,
      simulated: plain || this.random.share() < simulatedShare || (waits && simulatedShare > 0),
      front: this.front.map(({ values, overrun }) => ({ values, overrun })),
    };
    return { annealing };
  }
}

const meanSlips = (candidates: readonly Candidate[]): number[] =>
  candidates[0].slips.map(
    (_, i) => candidates.reduce((sum, { slips }) => sum + slips[i], 0) / candidates.length,
  );
