import type { Outage } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';
import type { Experiment } from '../../sim/experiment.js';
import { type ExecutionContext, inBatches } from '../runners/batches.js';
import type { Summary } from '../statistics/summary.js';
import { Tally } from '../statistics/tally.js';
import { type Conditions, conditionsOf } from './conditions.js';
import { JobCounts } from './job-counts.js';
import { type NominalRun, RECOVERIES, type Recovery, type WhatIfCase, type WhatIfResult } from './results.js';
import { casesTask, controlTask, type SideData, timelineTask } from './tasks.js';
import { workOf } from './workload.js';

export interface BreakdownSettings extends Conditions {
  readonly replications: number;
  /** In the changed shop. No policy knows of one until it begins. */
  readonly breakdowns: readonly Outage[];
  /** All three by default. */
  readonly recoveries?: readonly Recovery[];
  /** The changed shop, where the change is more than breakdowns. */
  readonly against?: Experiment;
  /** Adds a nominal run to the baseline and to each case. */
  readonly timelines?: boolean;
}

const CONTROL_REPLICATIONS = 100;

/** The figures of one side of the comparison, over all batches. */
class Side {
  readonly makespan = new Tally();
  readonly delay = new Tally();
  readonly gain = new Tally();
  moved = 0;

  constructor(readonly jobs: JobCounts) {}

  merge({ makespans, moved, jobs }: SideData, baseline: SideData, waiting: SideData): void {
    makespans.forEach((makespan, index) => {
      this.makespan.add(makespan);
      this.delay.add(makespan - baseline.makespans[index]);
      this.gain.add(waiting.makespans[index] - makespan);
    });
    this.moved += moved;
    this.jobs.merge(jobs);
  }
}

/** Compares an experiment with the same one changed, under each recovery policy, in paired replications. */
export async function studyBreakdowns(
  experiment: Experiment,
  settings: BreakdownSettings,
  context: ExecutionContext,
): Promise<WhatIfResult> {
  const { against, recoveries: asked = RECOVERIES } = settings;
  const changed = against ?? experiment;
  const conditions = conditionsOf(settings, experiment.shop, changed.shop);
  const { seed, nominal } = conditions;
  const replications = nominal ? 1 : settings.replications;
  const breakdowns = settings.breakdowns.filter(
    ({ from, to }) => to > Math.max(from, changed.from?.time ?? 0),
  );
  // Every gain is measured from waiting, so that runs whether it is asked for or not.
  const recoveries = [...new Set<Recovery>(['wait', ...asked])];
  const controlled = breakdowns.length > 0 ? recoveries.slice(1) : [];
  const controls = Math.min(replications, CONTROL_REPLICATIONS);
  const total = replications + controlled.length * controls;

  const baseline = new Side(new JobCounts(experiment.shop, experiment.shop));
  const sides = recoveries.map(() => new Side(new JobCounts(changed.shop, experiment.shop)));
  const work = workOf(changed.shop, ...recoveries);
  await inBatches({ first: 0, count: replications }, work, partOf(context, 0, total), async (batch) => {
    const input = { experiment, against, conditions, recoveries, breakdowns, ...batch };
    const data = await context.runner.run(casesTask, input);
    for (const [index, side] of [baseline, ...sides].entries()) side.merge(data[index], data[0], data[1]);
  });

  const gainAnyway = async (recovery: Recovery): Promise<Summary | null> => {
    if (!controlled.includes(recovery)) return null;
    const gains = new Tally();
    const part = partOf(context, replications + controlled.indexOf(recovery) * controls, total);
    await inBatches({ first: 0, count: controls }, workOf(changed.shop, recovery), part, async (batch) => {
      const input = { experiment: changed, conditions, recovery, breakdowns, ...batch };
      for (const gain of await context.runner.run(controlTask, input)) gains.add(gain);
    });
    return gains.summary();
  };
  const timeline = async (
    experiment: Experiment,
    recovery: Recovery,
    breakdowns: readonly Outage[],
  ): Promise<{ timeline?: NominalRun }> =>
    settings.timelines
      ? { timeline: await context.runner.run(timelineTask, { experiment, conditions, recovery, breakdowns }) }
      : {};

  const cases: WhatIfCase[] = [];
  for (const recovery of new Set(asked)) {
    const { makespan, delay, gain, moved, jobs } = sides[recoveries.indexOf(recovery)];
    cases.push({
      recovery,
      makespan: makespan.summary(),
      delay: delay.summary(),
      gain: gain.summary(),
      gainAnyway: await gainAnyway(recovery),
      moved: moved / replications,
      lateJobs: jobs.meanLate(replications),
      jobs: jobs.effects(replications),
      ...(await timeline(changed, recovery, breakdowns)),
    });
  }
  return {
    replications,
    seed,
    nominal,
    randomFailures: !nominal && changed.shop.failures.length > 0,
    breakdowns: settings.breakdowns.map(({ machine, from, to }) => ({
      machine: changed.shop.machines[machine],
      at: toHours(from),
      for: toHours(to - from),
    })),
    against: against?.shop.name ?? null,
    baseline: {
      makespan: baseline.makespan.summary(),
      lateJobs: baseline.jobs.meanLate(replications),
      ...(await timeline(experiment, 'wait', [])),
    },
    cases,
  };
}

/** The context for the part of a study that comes after `before` of its `total` replications. */
function partOf(context: ExecutionContext, before: number, total: number): ExecutionContext {
  return { ...context, onProgress: (done) => context.onProgress?.(before + done, total) };
}
