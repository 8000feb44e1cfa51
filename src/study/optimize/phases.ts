import { settle } from '../../optimizer/annealing/settle.js';
import { waitsMayHelp, withoutNeedlessWaits } from '../../optimizer/annealing/waits.js';
import { lowerBounds } from '../../optimizer/bounds/lower-bounds.js';
import { BudgetMeter } from '../../optimizer/budget.js';
import type { Weights } from '../../optimizer/iphfm/topsis.js';
import type { Candidate, Problem } from '../../optimizer/problem.js';
import { Random } from '../../optimizer/random.js';
import { type Method, Search } from '../../optimizer/search.js';
import type { ObjectiveName } from '../../shop/objectives.js';
import type { Sequence } from '../../shop/plan/sequence.js';
import type { Shop } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';
import type { Runner } from '../runners/runner.js';
import type { OptimizeProgress, OptimizeResult } from './result.js';
import { runRounds } from './rounds.js';

export interface OptimizeSettings {
  readonly seed: number;
  /** With neither of these two, the search sizes its own budget. With both, it ends with the first. */
  readonly evaluations?: number;
  readonly seconds?: number;
  /** Default: makespan, total load and total completion. */
  readonly objectives?: readonly ObjectiveName[];
  /** An objective left out counts for nothing. Default: the paper's. */
  readonly weights?: Weights;
  readonly method?: Method;
  readonly robust?: boolean;
  /** For a robust plan's figures. Default 1,000, and fewer beyond 1,000 runs. */
  readonly replications?: number;
  /** The plan in force, or only its pinned runs. Among equally good plans, the one that moves fewest runs wins. */
  readonly standing?: Sequence;
  /** Milliseconds from the starting moment within which the standing plan stays as it is. */
  readonly freeze?: number;
  /** Default: the standing plan, or else `fifo`. */
  readonly baseline?: { readonly name: string; readonly plan: Sequence };
}

export interface SearchContext {
  readonly runner: Runner;
  /** Ends the search, which then gives the best that it has. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: OptimizeProgress) => void;
}

/** A search that sizes its own budget stops here at the latest, which leaves time to report within 10 s. */
const DEFAULT_SECONDS = 9;
/** A few runs have few orders, but many moments to wait for. */
const LEAST_EVALUATIONS = { without: 2000, withWaits: 50_000 };
const MOST_RUNS_TIMED = 64_000_000;
const SETTLING_RUNS_TIMED = 2_000_000;
const BRIEF_RUNS_TIMED = 10_000_000;
const BRIEF_SECONDS = 0.5;

/** The budget that a search gives itself: it grows with the shop, up to a few seconds' work. */
export function defaultEvaluations(shop: Shop): number {
  const least = waitsMayHelp({ shop }) ? LEAST_EVALUATIONS.withWaits : LEAST_EVALUATIONS.without;
  return Math.ceil(Math.min(least + 400 * shop.runCount ** 2, MOST_RUNS_TIMED / Math.max(1, shop.runCount)));
}

export const byName = <Value>(
  names: readonly ObjectiveName[],
  values: readonly Value[],
): Partial<Record<ObjectiveName, Value>> =>
  Object.fromEntries(names.map((name, index) => [name, values[index]]));

/** Shares one budget among the searches of one optimization, and reports on them. */
export class Phases {
  readonly lowerBound: number;
  evaluations = 0;
  /** Of the latest search. */
  history: OptimizeResult['history'] = [];
  private readonly allowed: number;
  private deadline: number;
  private shareDone = 0;

  constructor(
    problem: Problem,
    private readonly settings: OptimizeSettings,
    private readonly context: SearchContext,
  ) {
    const { evaluations, seconds } = settings;
    this.allowed = evaluations ?? (seconds === undefined ? defaultEvaluations(problem.shop) : Infinity);
    this.deadline =
      performance.now() + 1000 * (seconds ?? (evaluations === undefined ? DEFAULT_SECONDS : Infinity));
    this.lowerBound = toHours(lowerBounds(problem).makespan);
  }

  /** Spends `share` of the budget on the problem, along with its part of what earlier searches left over. */
  async search(
    phase: OptimizeProgress['phase'],
    problem: Problem,
    share: number,
    known?: readonly Sequence[],
  ): Promise<Search> {
    const { settings, context, lowerBound, shareDone, evaluations: before } = this;
    const seed = `${phase} ${settings.seed}`;
    const search = new Search(problem, settings.method ?? 'hybrid', seed, known);
    const part = Math.min(1, share / (1 - shareDone));
    const now = performance.now();
    const limits = {
      evaluations: Math.max(1, part * (this.allowed - before)),
      deadline: now + part * (this.deadline - now),
    };
    const history: OptimizeResult['history'] = [];
    const afterRound = (spent: number, progress: number): void => {
      const evaluations = before + spent;
      const best = byName(
        problem.objectives,
        problem.objectives.map((_, i) => toHours(search.bestIn(i).values[i])),
      );
      // A stretch with no gain needs only its first and last entry.
      if (
        history.length > 1 &&
        history
          .slice(-2)
          .every((entry) => problem.objectives.every((name) => entry.best[name] === best[name]))
      )
        history.pop();
      history.push({ evaluations, best });
      const gap =
        phase === 'nominal' && best.makespan && lowerBound > 0 ? best.makespan / lowerBound - 1 : null;
      context.onProgress?.({
        share: shareDone + share * progress,
        evaluations,
        phase,
        best,
        lowerBound,
        gap,
      });
    };
    this.evaluations += await runRounds(search, seed, limits, { ...context, afterRound });
    this.shareDone += share;
    this.history = history;
    return search;
  }

  /** Tidies the chosen plan as far as its figures allow. */
  settle(search: Search, chosen: Candidate): void {
    const {
      shop: { runCount },
      standing,
      objectives,
    } = search.problem;
    const evaluations = Math.min(
      SETTLING_RUNS_TIMED / Math.max(1, runCount),
      50 * runCount ** 2,
      this.allowed / 4,
    );
    const meter = (): BudgetMeter => new BudgetMeter({ evaluations, milliseconds: Infinity }, runCount);
    const settled =
      !standing && objectives.includes('totalCompletion')
        ? chosen
        : settle(search.evaluator, chosen, meter(), new Random(`settle ${this.settings.seed}`));
    search.admit([withoutNeedlessWaits(search.evaluator, settled, meter())]);
  }

  /** Does work that must be done once more after the searches, and keeps the time for that. */
  async reservingAsLong<Result>(work: () => Promise<Result>): Promise<Result> {
    const began = performance.now();
    const result = await work();
    this.deadline -= performance.now() - began;
    return result;
  }
}

/** Whether the search would be over before threads had started and warmed up. */
export function isBrief(shop: Shop, { evaluations, seconds, robust }: OptimizeSettings): boolean {
  const allowed = evaluations ?? (seconds === undefined ? defaultEvaluations(shop) : Infinity);
  return !robust && (allowed * shop.runCount <= BRIEF_RUNS_TIMED || (seconds ?? Infinity) <= BRIEF_SECONDS);
}
