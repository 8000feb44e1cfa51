import { NONE, type Shop } from '../../shop/shop.js';
import { lastRun, type Outcome, totalLoad } from '../../sim/outcome.js';
import { leadTimeOverrunOf } from '../../sim/promises.js';
import { Tally, type TallyData } from '../statistics/tally.js';

export interface RiskData {
  readonly tallies: readonly TallyData[];
  readonly counts: readonly Float64Array[];
}

/** Everything that `validate` counts over its replications. It merges exactly, as its tallies do. */
export class Risk {
  readonly makespan = new Tally();
  readonly totalLoad = new Tally();
  readonly totalCompletion = new Tally();
  /** Hours past due dates, and past lead times. Each stays empty in a shop with no such limit. */
  readonly totalTardiness = new Tally();
  readonly weightedTardiness = new Tally();
  readonly leadTimeOverrun = new Tally();
  readonly completion: Tally[];
  /** Replications in which each job met its due date. */
  readonly jobOnTime: Float64Array;
  /** Replications in which each job with a `maxLeadTime` kept it. */
  readonly jobWithinLeadTime: Float64Array;
  /** Replications that met the deadline, or with none, every due date. */
  readonly onTime = new Float64Array(1);
  /** Replications in which each run, and each machine, lay on the critical path. */
  readonly runCritical: Float64Array;
  readonly machineCritical: Float64Array;
  private readonly withDueDate: readonly number[];
  private readonly withLeadTime: readonly number[];
  /** By machine: the count of replications when it was last found critical. */
  private readonly countedAt: Float64Array;

  constructor(
    private readonly shop: Shop,
    private readonly deadline: number | undefined,
  ) {
    this.completion = shop.jobs.map(() => new Tally());
    this.withDueDate = [...shop.jobs.keys()].filter((job) => shop.jobs[job].due < Infinity);
    this.withLeadTime = [...shop.jobs.keys()].filter((job) => shop.jobs[job].maxLeadTime < Infinity);
    this.jobWithinLeadTime = new Float64Array(shop.jobs.length);
    this.jobOnTime = new Float64Array(shop.jobs.length);
    this.runCritical = new Float64Array(shop.runCount);
    this.machineCritical = new Float64Array(shop.machines.length);
    this.countedAt = new Float64Array(shop.machines.length);
  }

  add(outcome: Outcome): void {
    const { completion, makespan } = outcome;
    this.makespan.add(makespan);
    this.totalLoad.add(totalLoad(outcome));
    let totalCompletion = 0;
    for (let job = 0; job < completion.length; job++) {
      this.completion[job].add(completion[job]);
      totalCompletion += completion[job];
    }
    this.totalCompletion.add(totalCompletion);
    const late = this.withDueDate.length > 0 && this.addDueDates(outcome);
    if (this.withLeadTime.length > 0) this.addLeadTimes(outcome);
    if (this.deadline === undefined ? !late : makespan <= this.deadline) this.onTime[0]++;
    this.addCriticalPath(outcome);
  }

  data(): RiskData {
    return { tallies: this.tallies().map((tally) => tally.data()), counts: this.counts() };
  }

  merge({ tallies, counts }: RiskData): void {
    for (const [index, tally] of this.tallies().entries()) tally.merge(tallies[index]);
    for (const [index, totals] of this.counts().entries()) {
      for (let i = 0; i < totals.length; i++) totals[i] += counts[index][i];
    }
  }

  /** Says whether any job was late. */
  private addDueDates({ completion }: Outcome): boolean {
    let [tardiness, weighted] = [0, 0];
    for (const job of this.withDueDate) {
      const { due, priority } = this.shop.jobs[job];
      const late = Math.max(0, completion[job] - due);
      tardiness += late;
      weighted += priority * late;
      if (late === 0) this.jobOnTime[job]++;
    }
    this.totalTardiness.add(tardiness);
    this.weightedTardiness.add(Math.round(weighted));
    return tardiness > 0;
  }

  private addLeadTimes(outcome: Outcome): void {
    let overrun = 0;
    for (const job of this.withLeadTime) {
      const over = leadTimeOverrunOf(this.shop, outcome, job);
      if (over > 0) overrun += over;
      else this.jobWithinLeadTime[job]++;
    }
    this.leadTimeOverrun.add(overrun);
  }

  private addCriticalPath(outcome: Outcome): void {
    const { machine } = outcome;
    const { count } = this.makespan;
    for (let run = lastRun(this.shop, outcome); run !== NONE; run = outcome.causeOf(run)) {
      this.runCritical[run]++;
      if (this.countedAt[machine[run]] !== count) this.machineCritical[machine[run]]++;
      this.countedAt[machine[run]] = count;
    }
  }

  private tallies(): Tally[] {
    const { makespan, totalLoad, totalCompletion, totalTardiness, weightedTardiness, leadTimeOverrun } = this;
    return [
      makespan,
      totalLoad,
      totalCompletion,
      totalTardiness,
      weightedTardiness,
      leadTimeOverrun,
      ...this.completion,
    ];
  }

  private counts(): Float64Array[] {
    return [this.onTime, this.jobOnTime, this.jobWithinLeadTime, this.runCritical, this.machineCritical];
  }
}
