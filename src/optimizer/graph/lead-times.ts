import type { Shop } from '../../shop/shop.js';
import { type Limit, slipOf, type Timing } from '../evaluation/objective-evaluator.js';
import type { PrecedenceGraph } from './precedence-graph.js';

/** Holding one job back may delay another, which must then be held too. This often, and no more. */
const ROUNDS = 3;

/** Holds back the start of each job that would otherwise take longer than its `maxLeadTime`. */
export class LeadTimes {
  private readonly shop: Shop;
  /** Those of jobs that have not begun. */
  private readonly limits: Limit[] = [];
  /** By limit: the latest start that was seen not to delay the job's finish, and that finish. */
  private readonly harmless: Float64Array;
  private readonly firstFinish: Float64Array;
  private round = 0;

  /** It works by changing `earliest`, a copy of the graph's. */
  constructor(
    private readonly graph: PrecedenceGraph,
    private readonly earliest: Float64Array,
  ) {
    this.shop = graph.shop;
    graph.shop.jobs.forEach(({ maxLeadTime, firstRun, runCount }, job) => {
      if (maxLeadTime < Infinity && !graph.isFree.subarray(firstRun, firstRun + runCount).includes(0))
        this.limits.push({ job, constraint: 'maxLeadTime' });
    });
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
      this.hold(job, round < ROUNDS ? needed : harmless[i]);
      changed = true;
    }
    if (changed) this.round++;
    return changed;
  }

  private hold(job: number, until: number): void {
    const { firstRun, product } = this.shop.jobs[job];
    for (let run = firstRun; run < firstRun + this.shop.products[product].steps[0].runs; run++)
      this.earliest[run] = Math.max(this.graph.earliest[run], until);
  }
}
