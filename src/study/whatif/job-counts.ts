import { type Job, NONE, type Shop } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';
import type { Outcome } from '../../sim/outcome.js';
import type { JobEffect } from './results.js';

/** By job, summed over replications. */
export type JobCountsData = Record<'completion' | 'delay' | 'late' | 'becomesLate', Float64Array>;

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
    this.data = { completion: sums(), delay: sums(), late: sums(), becomesLate: sums() };
    const fullName = ({ id, order }: Job): string => (id === order ? `${id}#1` : id);
    const indexes = new Map(baseline.jobs.map((job, index) => [fullName(job), index]));
    this.twins = Int32Array.from(shop.jobs, (job) => indexes.get(fullName(job)) ?? NONE);
  }

  add({ completion }: Outcome, unchanged: Outcome): void {
    const { data, twins } = this;
    for (let job = 0; job < twins.length; job++) {
      const twin = twins[job];
      data.completion[job] += completion[job];
      if (twin !== NONE) data.delay[job] += completion[job] - unchanged.completion[twin];
      if (completion[job] <= this.shop.jobs[job].due) continue;
      data.late[job]++;
      if (twin === NONE || unchanged.completion[twin] <= this.baseline.jobs[twin].due)
        data.becomesLate[job]++;
    }
  }

  merge(other: JobCountsData): void {
    for (const field of ['completion', 'delay', 'late', 'becomesLate'] as const) {
      for (const [job, sum] of other[field].entries()) this.data[field][job] += sum;
    }
  }

  meanLate(replications: number): number {
    return this.data.late.reduce((sum, late) => sum + late, 0) / replications;
  }

  effects(replications: number): JobEffect[] {
    const { completion, delay, late, becomesLate } = this.data;
    return this.shop.jobs.map(({ id, due }, job) => ({
      id,
      due: due < Infinity ? toHours(due) : null,
      completion: toHours(completion[job] / replications),
      delay: this.twins[job] === NONE ? null : toHours(delay[job] / replications),
      late: late[job] / replications,
      becomesLate: becomesLate[job] / replications,
    }));
  }
}
