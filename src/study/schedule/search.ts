import type { Budget } from '../../optimizer/budget.js';
import { problemOf } from '../../optimizer/problem.js';
import { SCHEDULE_OBJECTIVES } from '../../optimizer/schedule/cost.js';
import { isMovable } from '../../optimizer/schedule/pins.js';
import { type Priorities, planOf, withWholeRanks } from '../../optimizer/schedule/priorities.js';
import { playRules, prioritiesOf, startingPriorities } from '../../optimizer/schedule/starting-priorities.js';
import type { ObjectiveName } from '../../shop/objectives.js';
import type { Schedule, Sequence } from '../../shop/plan/sequence.js';
import type { Shop } from '../../shop/shop.js';
import { hasStarted, type Situation } from '../../shop/snapshot.js';
import { effortOf } from './effort.js';
import { evolveAll } from './priority-search.js';
import { race } from './race.js';
import { furtherSequences, searchSequences } from './sequence-search.js';
import { type StageContext, Stages } from './stages.js';

export interface SearchSettings {
  readonly seed: number;
  /** With neither of these two, the search sizes its own budget. With both, it ends with the first. */
  readonly evaluations?: number;
  readonly seconds?: number;
  /** What counts once promises are kept. Default: makespan and total completion. */
  readonly objectives?: readonly ObjectiveName[];
  /** The plan in force, which stays unless another is better. Its pins are kept. */
  readonly standing?: Sequence;
  /** Milliseconds from the starting moment within which the standing plan stays as it is. */
  readonly freeze?: number;
  /** Searches among priority plans alone. */
  readonly follow?: 'priority';
}

/** Shares of the budget. The rest goes to the way of following a plan that has done better so far. */
const SHARES = { startingRace: 0.05, priorities: 0.3, sequences: 0.12, middleRace: 0.05, lastRace: 0.06 };
/** A short search is further from a sequence plan's best than from a priority plan's, so one this near still leads. */
const SEQUENCE_HANDICAP = 0.01;
const STARTS_EVOLVED = 4;

const MOST_RUNS_TIMED = 160_000_000;
/** A search that sizes its own budget stops here at the latest on two threads, and later on one. */
const MOST_THREAD_SECONDS = 16;

/** The budget that a search gives itself: it grows with the shop, up to about five seconds' work for two threads. */
export const defaultEvaluations = (shop: Shop): number =>
  Math.ceil(Math.min(2000 + 400 * shop.runCount ** 2, MOST_RUNS_TIMED / effortOf(shop)));

function budgetOf(shop: Shop, { evaluations, seconds }: SearchSettings, threads: number): Budget {
  if (evaluations === undefined && seconds === undefined)
    return {
      evaluations: defaultEvaluations(shop),
      milliseconds: (1000 * MOST_THREAD_SECONDS) / Math.min(2, threads),
    };
  return { evaluations: evaluations ?? Infinity, milliseconds: 1000 * (seconds ?? Infinity) };
}

interface Entrant {
  readonly plan: Schedule;
  /** Of a priority plan that the search has made. */
  readonly priorities?: Priorities;
}

/** The plan that `schedule` would choose. An abort rejects, as it does the study that the plan is for. */
export async function defaultPlan(
  situation: Situation,
  settings: SearchSettings,
  context: StageContext,
): Promise<Schedule> {
  const { plan } = await searchPlan(situation, settings, context);
  context.signal?.throwIfAborted();
  return plan;
}

/** Searches both ways of following a plan under sampled slack and failures, starting from every rule. */
export async function searchPlan(
  situation: Situation,
  settings: SearchSettings,
  context: StageContext,
): Promise<{ plan: Schedule; heldRuns: number; evaluations: number }> {
  const { seed, objectives = SCHEDULE_OBJECTIVES, standing, freeze, follow } = settings;
  const problem = problemOf(situation, objectives, standing, freeze);
  const ruled = playRules(situation);
  const par = Math.min(...ruled.map(({ end }) => end.reduce((a, b) => Math.max(a, b), 0)));
  const stages = new Stages(
    { ...problem, par },
    seed,
    budgetOf(situation.shop, settings, context.runner.width),
    context,
  );
  const plan = await bestPlan(stages, startingPriorities(problem, ruled), follow !== 'priority');
  return {
    plan: plan === problem.standing ? plan : withWholeRanks(plan),
    heldRuns: plan.order.filter((run) => !hasStarted(situation.from, run) && !isMovable(problem, run)).length,
    evaluations: Math.ceil(stages.spent),
  };
}

async function bestPlan(
  stages: Stages,
  beginnings: readonly Priorities[],
  withSequences: boolean,
): Promise<Schedule> {
  const { problem } = stages;
  const { shop, standing } = problem;
  const entered = (priorities: Priorities): Required<Entrant> => ({
    plan: planOf(problem, priorities),
    priorities,
  });
  const kept: Entrant[] =
    standing && (withSequences || standing.follow === 'priority') ? [{ plan: standing }] : [];
  const starts = beginnings.map(entered);
  if (!shop.jobOfRun.some((_, run) => isMovable(problem, run))) return [...kept, ...starts][0].plan;

  const placed = await race(stages, starts, STARTS_EVOLVED, SHARES.startingRace);
  const chosen = placed.slice(0, STARTS_EVOLVED).map(({ entrant }) => entrant);
  const evolved = await evolveAll(
    stages,
    chosen.map(({ priorities }) => priorities),
    SHARES.priorities,
  );
  const field: Entrant[] = [...kept, chosen[0], ...evolved.map(entered)];
  const sequences = withSequences
    ? await searchSequences(stages, 'expected', [], SHARES.sequences)
    : undefined;
  if (sequences)
    field.push(
      entered(prioritiesOf(problem, sequences.believed)),
      ...sequences.plans.map((plan) => ({ plan })),
    );

  const middle = await race(stages, field, STARTS_EVOLVED, SHARES.middleRace);
  const byPriority = middle.find(({ entrant }) => entrant.priorities) ?? middle[0];
  const bySequence = middle.find(({ entrant }) => sequences?.plans.includes(entrant.plan));
  const finalists: Entrant[] = [...new Set([...kept, byPriority.entrant, middle[0].entrant])];
  const rest = stages.shareLeft - SHARES.lastRace;
  if (sequences && bySequence && bySequence.cost <= (1 + SEQUENCE_HANDICAP) * byPriority.cost) {
    const plans = await furtherSequences(stages, sequences, rest);
    finalists.push(...plans.map((plan) => ({ plan })));
  } else if (byPriority.entrant.priorities) {
    finalists.push(...(await evolveAll(stages, [byPriority.entrant.priorities], rest)).map(entered));
  }
  const [winner] = await race(stages, finalists, 2, SHARES.lastRace);
  return winner.entrant.plan;
}
