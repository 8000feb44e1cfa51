import type { Outage } from '../../shop/shop.js';
import type { Experiment } from '../../sim/experiment.js';
import { type ExecutionContext, inBatches } from '../runners/batches.js';
import { Tally } from '../statistics/tally.js';
import { advisedCase } from './advice.js';
import { type Conditions, conditionsOf } from './conditions.js';
import { JobCounts } from './job-counts.js';
import { preparePlaybook } from './playbook.js';
import { type NominalRun, RECOVERIES, type Recovery, type WhatIfCase, type WhatIfResult } from './results.js';
import { type Case, casesTask, controlTask, type SideData, timelineTask } from './tasks.js';
import { type Playbook, WAITING } from './trial.js';
import { describeSubject, mended, questionOf, subjectOf } from './under-way.js';
import { workOf } from './workload.js';

export interface BreakdownSettings extends Conditions {
  readonly replications: number;
  /** In the changed shop. No policy knows of one until it begins. With none, the study is of those under way. */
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
  readonly overdue = new Tally();
  readonly overdueSaved = new Tally();
  moved = 0;

  constructor(readonly jobs: JobCounts) {}

  merge({ makespans, overdue, moved, jobs }: SideData, baseline: SideData, waiting: SideData): void {
    makespans.forEach((makespan, index) => {
      this.makespan.add(makespan);
      this.delay.add(makespan - baseline.makespans[index]);
      this.gain.add(waiting.makespans[index] - makespan);
      this.overdue.add(overdue[index]);
      this.overdueSaved.add(waiting.overdue[index] - overdue[index]);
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
  const now = changed.from?.time ?? 0;
  const subject = subjectOf(changed, against ? settings.breakdowns : questionOf(settings.breakdowns, asked));
  const breakdowns = subject.breakdowns.filter(({ from, to }) => to > Math.max(from, now));
  const unchanged = against ? experiment : mended(experiment, subject.underWay);

  // Every gain is measured from waiting, so that runs whether it is asked for or not.
  const recoveries = [...new Set<Recovery>(['wait', ...asked])];
  const playbooks: Playbook[] = [];
  for (const recovery of recoveries)
    playbooks.push(await preparePlaybook(changed, recovery, conditions, breakdowns, context));
  const work = workOf(changed.shop, 'wait', ...playbooks.map(({ reaction }) => reaction));
  const replications = nominal ? 1 : settings.replications;
  const controlled = breakdowns.length > 0 ? playbooks.slice(1) : [];
  const controls = Math.min(replications, CONTROL_REPLICATIONS);
  const total = replications + controlled.length * controls;

  const baseline = new Side(new JobCounts(experiment.shop, experiment.shop));
  const sides = recoveries.map(() => new Side(new JobCounts(changed.shop, experiment.shop)));
  await inBatches({ first: 0, count: replications }, work, partOf(context, 0, total), async (batch) => {
    const input = { unchanged, experiment: changed, conditions, playbooks, breakdowns, ...batch };
    const data = await context.runner.run(casesTask, input);
    for (const [index, side] of [baseline, ...sides].entries()) side.merge(data[index], data[0], data[1]);
  });

  const control = (playbook: Playbook): Anyway | Promise<Anyway> => {
    if (!controlled.includes(playbook)) return { gainAnyway: null, overdueSavedAnyway: null };
    const part = partOf(context, replications + controlled.indexOf(playbook) * controls, total);
    const calm = mended(changed, subject.underWay);
    return savedAnyway({ experiment: calm, conditions, playbook, breakdowns }, controls, part);
  };
  const timeline = async (
    experiment: Experiment,
    playbook: Playbook,
    breakdowns: readonly Outage[],
  ): Promise<{ timeline?: NominalRun }> =>
    settings.timelines
      ? { timeline: await context.runner.run(timelineTask, { experiment, conditions, playbook, breakdowns }) }
      : {};

  const cases: WhatIfCase[] = [];
  for (const recovery of new Set(asked)) {
    const index = recoveries.indexOf(recovery);
    const { makespan, delay, gain, overdue, overdueSaved, moved, jobs } = sides[index];
    cases.push({
      recovery,
      makespan: makespan.summary(),
      delay: delay.summary(),
      gain: gain.summary(),
      overdue: overdue.summary(),
      overdueSaved: overdueSaved.summary(),
      ...(await control(playbooks[index])),
      moved: moved / replications,
      lateJobs: jobs.meanLate(replications),
      jobs: jobs.effects(replications, changed.from),
      ...(await timeline(changed, playbooks[index], breakdowns)),
    });
  }
  const described = describeSubject(changed, subject);
  return {
    replications,
    seed,
    clock: changed.shop.clock,
    nominal,
    randomFailures: !nominal && changed.shop.failures.length > 0,
    breakdowns: described,
    against: against?.shop.name ?? null,
    baseline: {
      makespan: baseline.makespan.summary(),
      overdue: baseline.overdue.summary(),
      lateJobs: baseline.jobs.meanLate(replications),
      ...(await timeline(unchanged, WAITING, [])),
    },
    cases,
    advised: advisedCase({ nominal, replications, breakdowns: described, cases })?.recovery ?? null,
  };
}

type Anyway = Pick<WhatIfCase, 'gainAnyway' | 'overdueSavedAnyway'>;

/** What a policy saves on false alarms, in the first `count` replications. */
async function savedAnyway(input: Case, count: number, context: ExecutionContext): Promise<Anyway> {
  const [gains, overdueSaved] = [new Tally(), new Tally()];
  const work = workOf(input.experiment.shop, input.playbook.reaction);
  await inBatches({ first: 0, count }, work, context, async (batch) => {
    for (const { makespan, overdue } of await context.runner.run(controlTask, { ...input, ...batch })) {
      gains.add(makespan);
      overdueSaved.add(overdue);
    }
  });
  return { gainAnyway: gains.summary(), overdueSavedAnyway: overdueSaved.summary() };
}

/** The context for the part of a study that comes after `before` of its `total` replications. */
function partOf(context: ExecutionContext, before: number, total: number): ExecutionContext {
  return { ...context, onProgress: (done) => context.onProgress?.(before + done, total) };
}
