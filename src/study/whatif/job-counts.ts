import { type Job, NONE, type Shop } from '../../shop/shop.js';
import { isDone, type Snapshot } from '../../shop/snapshot.js';
import { toHours } from '../../shop/time.js';
import type { Outcome } from '../../sim/outcome.js';
import { leadTimeOverrunOf } from '../../sim/promises.js';
import type { JobEffect } from './results.js';

const FIELDS = ['completion', 'delay', 'late', 'becomesLate', 'overLeadTime'] as const;

/** By job, summed over replications. */
export type JobCountsData = Record<(typeof FIELDS)[number], Float64Array>;

/** What a change does to each job. The sums are of whole numbers, so batches merge in any order. */
export class JobCounts {
  readonly data: JobCountsData;
  /** By job: the baseline's job of the same name, or NONE. */
  private readonly twins: Int32Array;

  constructor(
    private readonly shop: Shop,
    private readonly baseline: Shop,
  ) {
    const sums = (): Float64Array => new Float64Array(shop.jobs.length);
    this.data = {
      completion: sums(),
      delay: sums(),
      late: sums(),
      becomesLate: sums(),
      overLeadTime: sums(),
    };
    const fullName = ({ id, order }: Job): string => (id === order ? `${id}#1` : id);
    const indexes = new Map(baseline.jobs.map((job, index) => [fullName(job), index]));
    this.twins = Int32Array.from(shop.jobs, (job) => indexes.get(fullName(job)) ?? NONE);
  }

  add(outcome: Outcome, unchanged: Outcome): void {
    const { completion } = outcome;
    const { data, twins } = this;
    for (let job = 0; job < twins.length; job++) {
      const twin = twins[job];
      data.completion[job] += completion[job];
      if (twin !== NONE) data.delay[job] += completion[job] - unchanged.completion[twin];
      if (leadTimeOverrunOf(this.shop, outcome, job) > 0) data.overLeadTime[job]++;
      if (completion[job] <= this.shop.jobs[job].due) continue;
      data.late[job]++;
      if (twin === NONE || unchanged.completion[twin] <= this.baseline.jobs[twin].due)
        data.becomesLate[job]++;
    }
  }

  merge(other: JobCountsData): void {
    for (const field of FIELDS) {
      for (const [job, sum] of other[field].entries()) this.data[field][job] += sum;
    }
  }

  meanLate(replications: number): number {
    return this.data.late.reduce((sum, late) => sum + late, 0) / replications;
  }

  effects(replications: number, from: Snapshot | undefined): JobEffect[] {
    const { completion, delay, late, becomesLate, overLeadTime } = this.data;
    const { shop } = this;
    return shop.jobs.map(({ id, due, maxLeadTime }, job) => ({
      id,
      due: due < Infinity ? toHours(due) : null,
      completion: toHours(completion[job] / replications),
      delay: this.twins[job] === NONE ? null : toHours(delay[job] / replications),
      late: late[job] / replications,
      becomesLate: becomesLate[job] / replications,
      ...(maxLeadTime < Infinity && { overLeadTime: overLeadTime[job] / replications }),
      ...(isDone({ shop, from }, job) && { done: true as const }),
    }));
  }
}
