import type { Shop } from '../../shop/shop.js';
import { type Limit, limitsOf, slipOf } from '../evaluation/limits.js';
import type { Timing } from '../evaluation/objective-evaluator.js';
import { entryRuns } from './arcs.js';
import type { PrecedenceGraph } from './precedence-graph.js';

/** Holding one job back may delay another, which must then be held too. This often, and no more. */
const ROUNDS = 3;

/** Holds back the start of each job that would otherwise take longer than its `maxLeadTime`. */
export class LeadTimes {
  private readonly shop: Shop;
  /** Those of jobs that have not begun. */
  private readonly limits: Limit[];
  /** By limit: the runs with which its job may begin, pinned ones aside. */
  private readonly entries: number[][];
  /** By limit: the latest start that was seen not to delay the job's finish, and that finish. */
  private readonly harmless: Float64Array;
  private readonly firstFinish: Float64Array;
  private round = 0;

  /** It works by changing `earliest`, a copy of the graph's. */
  constructor(
    private readonly graph: PrecedenceGraph,
    private readonly earliest: Float64Array,
  ) {
    const { shop, problem, isFree } = graph;
    this.shop = shop;
    this.limits = limitsOf(problem).filter(
      ({ constraint, job, run }) =>
        constraint === 'maxLeadTime' && !isFree.subarray(run, run + shop.jobs[job].runCount).includes(0),
    );
    this.entries = this.limits.map(({ job }) => entryRuns(shop, job).filter((run) => !problem.pins.has(run)));
    this.harmless = new Float64Array(this.limits.length);
    this.firstFinish = new Float64Array(this.limits.length);
  }

  reset(): void {
    if (this.round > 0) this.earliest.set(this.graph.earliest);
    this.round = 0;
  }

  /** Tells whether it changed a start, so that the draft must be timed again. */
  holdBack(timing: Timing): boolean {
    const { shop, limits, harmless, firstFinish, round } = this;
    if (limits.length === 0 || round > ROUNDS) return false;
    let changed = false;
    for (let i = 0; i < limits.length; i++) {
      const { job } = limits[i];
      const slip = slipOf(shop, limits[i], timing);
      const finish = timing.completion[job];
      const needed = finish - shop.jobs[job].maxLeadTime;
      const began = needed - slip;
      if (round === 0) firstFinish[i] = finish;
      if (round <= 1) harmless[i] = began - (finish - firstFinish[i]);
      if (slip <= 0) continue;
      // A job that is still too long after every round only pushes its own finish, so it waits no more than helps.
      const until = round < ROUNDS ? needed : harmless[i];
      for (const run of this.entries[i]) this.earliest[run] = Math.max(this.graph.earliest[run], until);
      changed = true;
    }
    if (changed) this.round++;
    return changed;
  }
}
