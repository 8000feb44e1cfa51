import type { Budget } from '../../optimizer/budget.js';
import type { ScheduleProblem } from '../../optimizer/schedule/cost.js';
import type { Runner } from '../runners/runner.js';
import { effortOf } from './effort.js';
import type { MeteredTask } from './tasks.js';

export interface StageContext {
  readonly runner: Runner;
  /** Ends the search, which then gives the best that it has. */
  readonly signal?: AbortSignal;
  /** `share` is how much of the budget is spent, from 0 to 1. */
  readonly onProgress?: (progress: { share: number; evaluations: number }) => void;
}

/** On a budget of evaluations a round always has this many tasks, so that no result depends on the threads. */
const COUNTED_LANES = 4;
/** About how many runs a thread times in a second. It only sizes strides and rounds under a limit of time. */
const RUNS_TIMED_A_SECOND = 15_000_000;
/** Should a slow computer run out of time on a counted budget, later stages still get this much of theirs. */
const TIME_KEPT = 0.5;

/** Shares one budget among the stages of a search, and runs their tasks. What a stage leaves goes to later ones. */
export class Stages {
  spent = 0;
  /** How many tasks a round should have. */
  readonly lanes: number;
  private readonly searchId = crypto.randomUUID();
  private readonly deadline: number;
  private shareDone = 0;
  private rounds = 0;

  /** The search ends with whichever part of the budget runs out first; one of the two may be Infinity. */
  constructor(
    readonly problem: ScheduleProblem,
    readonly seed: number,
    private readonly budget: Budget,
    readonly context: StageContext,
  ) {
    this.deadline = performance.now() + budget.milliseconds;
    this.lanes = this.isCounted ? COUNTED_LANES : context.runner.width;
  }

  get isOver(): boolean {
    return Boolean(this.context.signal?.aborted) || performance.now() >= this.deadline;
  }

  get shareLeft(): number {
    return 1 - this.shareDone;
  }

  /** About how many evaluations a share of the whole budget buys. */
  worthOf(share: number): number {
    const { evaluations, milliseconds } = this.budget;
    const timed = (milliseconds / 1000) * RUNS_TIMED_A_SECOND * this.context.runner.width;
    return share * (this.isCounted ? evaluations : timed / effortOf(this.problem.shop));
  }

  /** Lends `work` a share of the whole budget. It gives its result, and the evaluations that it made. */
  async spend<Output>(
    share: number,
    work: (budget: Budget) => Promise<{ output: Output; evaluations: number }>,
  ): Promise<Output> {
    const part = share / Math.max(share, 1 - this.shareDone);
    this.shareDone = Math.min(1, this.shareDone + share);
    const timeLeft = this.isOver ? 0 : this.deadline - performance.now();
    const kept = timeLeft < Infinity ? TIME_KEPT * (1 - this.shareDone) * this.budget.milliseconds : 0;
    const { output, evaluations } = await work({
      evaluations: Math.max(0, part * (this.budget.evaluations - this.spent)),
      milliseconds: this.isCounted ? Math.max(0, timeLeft - kept) : part * timeLeft,
    });
    this.spent += evaluations;
    this.context.onProgress?.({ share: this.shareDone, evaluations: this.spent });
    return output;
  }

  /** Spends a share of the budget on one task for each piece of work. The outputs are in their order. */
  round<Work, Output>(
    share: number,
    task: MeteredTask<Work, Output>,
    works: readonly Work[],
  ): Promise<Output[]> {
    const { searchId, problem } = this;
    const { runner } = this.context;
    const round = this.rounds++;
    return this.spend(share, async ({ evaluations, milliseconds }) => {
      const turns = Math.ceil(works.length / runner.width);
      const budget = { evaluations: evaluations / works.length, milliseconds: milliseconds / turns };
      const replies = await Promise.all(
        works.map((work, lane) =>
          runner.run(task, {
            searchId,
            problem,
            budget,
            work,
            seed: `schedule ${this.seed} ${round} ${lane}`,
          }),
        ),
      );
      return {
        output: replies.map(({ output }) => output),
        evaluations: replies.reduce((sum, reply) => sum + reply.evaluations, 0),
      };
    });
  }

  private get isCounted(): boolean {
    return this.budget.evaluations < Infinity;
  }
}
