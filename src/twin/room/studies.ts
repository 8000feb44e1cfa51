import * as z from 'zod';
import type { Timeline } from '../../report/charts/gantt-layout.js';
import { count } from '../../report/format.js';
import { duration } from '../../report/moments.js';
import { robustPair } from '../../report/panels/plans.js';
import { conform } from '../../shop/input/schema-tools.js';
import { OBJECTIVE_NAMES } from '../../shop/objectives.js';
import type { Schedule } from '../../shop/plan/sequence.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { type Experiment, nominalSchedule } from '../../sim/experiment.js';
import { type OptimizeSettings, optimizeSituation } from '../../study/optimize/optimize.js';
import type { ExecutionContext } from '../../study/runners/batches.js';
import { simulateExperiment } from '../../study/simulate.js';
import { type ValidateResult, validateExperiment } from '../../study/validate/validate.js';
import { studyBreakdowns } from '../../study/whatif/breakdowns.js';
import { breakdownsOf, outageLength } from '../../study/whatif/down.js';
import type { SweepResult, WhatIfResult } from '../../study/whatif/results.js';
import { sweepMachines } from '../../study/whatif/sweep.js';
import { TWIN_LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import type { ServerContext } from '../server/context.js';
import { instantIn } from '../server/routes.js';
import type { OptimizeAnswer, Origin, RobustAnswer, StudyProgress } from './protocol.js';

export const STUDY_NAMES = ['optimize', 'validate', 'robust', 'whatif', 'sweep'] as const;

interface Watched extends ExecutionContext {
  report(progress: StudyProgress): void;
}

const origin = z.object({ from: z.enum(['start', 'now']) });
const length = z.number().min(0.001, 'expected a breakdown that lasts more than 0 hours');
const schemas = {
  optimize: origin.extend({
    objectives: z.array(z.enum(OBJECTIVE_NAMES)).min(1),
    seconds: z.number().positive().max(TWIN_LIMITS.studySeconds).optional(),
  }),
  validate: origin.extend({ deadline: z.string().optional() }),
  whatif: origin.extend({ machine: z.string(), at: z.string().optional(), for: length }),
  sweep: origin.extend({ for: length }),
};

const SEARCHES_KEPT = 8;

/** Someone is waiting at the page, so a larger shop gets fewer replications. */
const replicationsFor = ({ runCount }: Shop, runs: number, most: number): number =>
  Math.max(5, Math.min(most, Math.floor(runs / runCount)));

/** The questions that the page puts. None of them changes the twin. */
export class RoomStudies {
  private readonly searches = new Map<string, { situation: Situation; schedules: Schedule[] }>();

  constructor(private readonly context: ServerContext) {}

  async optimize(request: unknown, context: Watched): Promise<OptimizeAnswer> {
    const { from, objectives, seconds } = conform(schemas.optimize, request);
    const { dispatch, ...situation } = this.experiment(from);
    const given = from === 'start' ? this.context.baseline() : undefined;
    const inForce = nominalSchedule({ ...situation, dispatch });
    const baseline = { name: given?.label ?? 'the plan in force', plan: given?.schedule ?? inForce };
    const standing = from === 'now' ? inForce : undefined;
    const settings = { objectives: [...new Set(objectives)], seconds, standing, baseline };
    const { result, schedules } = await this.search(situation, settings, context);

    const search = crypto.randomUUID();
    this.searches.set(search, { situation, schedules });
    for (const old of [...this.searches.keys()].slice(0, -SEARCHES_KEPT)) this.searches.delete(old);
    const { plan: _, ...summary } = result;
    return { search, result: summary, baseline: replayed(situation, baseline.plan) };
  }

  /** One plan on the front of a recent search. */
  planOf(search: string, index: number): Timeline | undefined {
    const found = this.searches.get(search);
    return found?.schedules[index] && replayed(found.situation, found.schedules[index]);
  }

  validate(request: unknown, context: ExecutionContext): Promise<ValidateResult> {
    const { from, deadline: typed } = conform(schemas.validate, request);
    const experiment = this.experiment(from);
    const { shop } = experiment;
    if (typed === undefined) return this.replay(experiment, undefined, context);
    const deadline = instantIn(typed, shop.clock);
    // A pile with no due date of its own is on time if it meets the deadline.
    const jobs = shop.jobs.map((job) => (job.due < Infinity ? job : { ...job, due: deadline }));
    const followsDueDates = 'rule' in experiment.dispatch && experiment.dispatch.rule === 'edd';
    return this.replay(
      followsDueDates ? experiment : { ...experiment, shop: { ...shop, jobs } },
      deadline,
      context,
    );
  }

  async robust(request: unknown, context: Watched): Promise<RobustAnswer> {
    const { dispatch: _, ...situation } = this.experiment(conform(origin, request).from);
    const settings = {
      objectives: ['makespan' as const],
      robust: true,
      replications: this.replications(situation),
    };
    const { result, schedules } = await this.search(situation, settings, context);
    if (!result.robust) throw new Refusal(503, 'the study was stopped');
    const { histogram } = await this.replay(
      { ...situation, dispatch: { plan: schedules[0] } },
      undefined,
      context,
    );
    return { plans: robustPair(result.robust), histogram, operations: result.plan.operations };
  }

  whatif(request: unknown, context: ExecutionContext): Promise<WhatIfResult> {
    const { from, ...breakdown } = conform(schemas.whatif, request);
    const experiment = this.experiment(from);
    const settings = {
      seed: this.context.seed,
      replications: replicationsFor(experiment.shop, 5000, 100),
      // A simulation has made the starts of hour 0 before anything can be injected, so the study makes them too.
      breakdowns: breakdownsOf(experiment, [breakdown]).map((outage) => ({
        ...outage,
        from: Math.max(1, outage.from),
      })),
      timelines: true,
    };
    return studyBreakdowns(experiment, settings, context);
  }

  sweep(request: unknown, context: ExecutionContext): Promise<SweepResult> {
    const { from, for: hours } = conform(schemas.sweep, request);
    const experiment = this.experiment(from);
    const replications = replicationsFor(experiment.shop, 25_000, 200);
    return sweepMachines(
      experiment,
      { seed: this.context.seed, replications, length: outageLength(hours) },
      context,
    );
  }

  private experiment(from: Origin): Experiment {
    if (from === 'start') return this.context.simulation().opening();
    return this.context.twin().experiment();
  }

  private replications({ shop }: Situation): number {
    return replicationsFor(shop, 5_000_000, 2000);
  }

  private replay(
    experiment: Experiment,
    deadline: number | undefined,
    context: ExecutionContext,
  ): Promise<ValidateResult> {
    const settings = { seed: this.context.seed, replications: this.replications(experiment), deadline };
    return validateExperiment(experiment, settings, context);
  }

  private search(
    situation: Situation,
    settings: Omit<OptimizeSettings, 'seed'>,
    { runner, signal, report }: Watched,
  ): ReturnType<typeof optimizeSituation> {
    return optimizeSituation(
      situation,
      { ...settings, seed: this.context.seed },
      {
        runner,
        signal,
        onProgress: ({ share, evaluations, best: { makespan } }) => {
          const shortest = makespan === undefined ? '' : `; the shortest so far takes ${duration(makespan)}`;
          report({ share, note: `${count(evaluations)} plans tried${shortest}` });
        },
      },
    );
  }
}

function replayed(situation: Situation, plan: Schedule): Timeline {
  const { operations, stoppages, criticalPath } = simulateExperiment({ ...situation, dispatch: { plan } });
  return { operations, stoppages, criticalPath };
}
