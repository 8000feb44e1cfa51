/** How much one piece of a search may do. */
export interface Budget {
  readonly evaluations: number;
  /** Infinity, except under a limit of time. */
  readonly milliseconds: number;
}

/** In evaluations: a run through the kernel, a pass that looks for gaps, and a move that finds nothing to change. */
export const SIMULATION_COST = 5;
export const SERIAL_PASS_COST = 2;
export const IDLE_MOVE_COST = 1 / 16;

/** Runs timed between two looks at the clock. */
const RUNS_PER_LOOK = 50_000;

/** Counts a budget down. One evaluation is one pass over a plan; dearer work counts as several. */
export class BudgetMeter {
  spent = 0;
  private limit: number;
  private nextLook = 0;
  private readonly deadline: number;

  constructor(
    { evaluations, milliseconds }: Budget,
    private readonly runCount: number,
  ) {
    this.limit = evaluations;
    this.deadline = performance.now() + milliseconds;
  }

  /** From 0 to 1. */
  get progress(): number {
    return Math.min(1, this.spent / this.limit);
  }

  get isLeft(): boolean {
    if (this.spent >= this.nextLook) {
      this.nextLook = this.spent + RUNS_PER_LOOK / this.runCount;
      if (performance.now() >= this.deadline) this.limit = 0;
    }
    return this.spent < this.limit;
  }
}
