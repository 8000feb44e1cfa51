import * as z from 'zod';
import { DEFAULT_WEIGHTS } from '../../optimizer/iphfm/topsis.js';
import type { Timeline } from '../../report/charts/gantt-layout.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { conform } from '../../shop/input/schema-tools.js';
import { OBJECTIVE_NAMES } from '../../shop/objectives.js';
import { type Schedule, toPlan } from '../../shop/plan/sequence.js';
import type { Situation } from '../../shop/snapshot.js';
import { nominalSchedule } from '../../sim/experiment.js';
import { verdictBeside } from '../../study/schedule/rules.js';
import { simulateExperiment } from '../../study/simulate.js';
import type { ValidateResult } from '../../study/validate/validate.js';
import type { SweepResult, WhatIfResult } from '../../study/whatif/results.js';
import { brokenMachines } from '../../study/whatif/under-way.js';
import { TWIN_LIMITS } from '../limits.js';
import type { ServerContext } from '../server/context.js';
import { instantIn } from '../server/routes.js';
import type { Caller } from '../studies/study-service.js';
import type { OptimizeAnswer, ScheduleAnswer } from './protocol.js';

export const STUDY_NAMES = ['optimize', 'validate', 'schedule', 'whatif', 'sweep'] as const;

const origin = z.object({ from: z.enum(['start', 'now']) });
const length = z.number().min(0.001, 'expected a breakdown that lasts more than 0 hours');
const seconds = z.number().positive().max(TWIN_LIMITS.studySeconds).optional();
const schemas = {
  optimize: origin.extend({
    objectives: z.array(z.enum(OBJECTIVE_NAMES)).min(1),
    seconds,
  }),
  schedule: origin.extend({ seconds, freeze: z.number().min(0).max(LIMITS.hours).optional() }),
  validate: origin.extend({ deadline: z.string().optional() }),
  whatif: origin.extend({ machine: z.string(), at: z.string().optional(), for: length.optional() }),
  sweep: origin.extend({ for: length }),
};

const SEARCHES_KEPT = 8;

/** Puts the page's forms to the study service, and adds what the page draws to its answers. */
export class RoomStudies {
  private readonly searches = new Map<string, { situation: Situation; schedules: Schedule[] }>();

  constructor(private readonly context: ServerContext) {}

  async optimize(request: unknown, caller: Caller): Promise<OptimizeAnswer> {
    const { studies } = this.context;
    const question = conform(schemas.optimize, request);
    const given = question.from === 'start' ? this.context.baseline() : undefined;
    const baseline = {
      name: given?.label ?? 'the plan in force',
      plan: given?.schedule ?? nominalSchedule(studies.experiment(question.from)),
    };
    // The page's sliders start from the weights of `optimize`.
    const { situation, result, schedules } = await studies.optimize(
      { ...question, weights: DEFAULT_WEIGHTS, baseline },
      caller,
    );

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

  validate(request: unknown, caller: Caller): Promise<ValidateResult> {
    const { from, deadline: typed } = conform(schemas.validate, request);
    const deadline = typed === undefined ? undefined : instantIn(typed, this.context.twin().shop.clock);
    return this.context.studies.validate({ from, deadline }, caller);
  }

  async schedule(request: unknown, caller: Caller): Promise<ScheduleAnswer> {
    const { studies } = this.context;
    const question = conform(schemas.schedule, request);
    const experiment = studies.experiment(question.from);
    const { situation, result, schedule } = await studies.schedule(question, caller);
    const { replications } = result.risk;
    // A search that is stopped still answers, so the comparison is not stopped with it.
    const inForce = await studies.validate(
      { experiment, replications },
      { signal: new AbortController().signal },
    );
    const verdict = verdictBeside(situation.shop, result.risk, inForce);
    return { result, inForce, verdict, timeline: replayed(situation, schedule) };
  }

  /** With no length, it asks about the breakdown under way, which one of no length at all cannot lengthen. */
  whatif(request: unknown, caller: Caller): Promise<WhatIfResult> {
    const { studies } = this.context;
    const { from, machine, at, for: length } = conform(schemas.whatif, request);
    const experiment = studies.experiment(from);
    const isUnderWay =
      at === undefined &&
      brokenMachines(experiment).some((index) => experiment.shop.machines[index] === machine);
    if (length === undefined && !isUnderWay)
      throw new InputError(`${machine} has no breakdown under way then, so say how long it is to be down`);
    return studies.whatif({ from, down: { machine, at, for: length ?? 0 }, timelines: true }, caller);
  }

  sweep(request: unknown, caller: Caller): Promise<SweepResult> {
    return this.context.studies.sweep(conform(schemas.sweep, request), caller);
  }
}

function replayed(situation: Situation, plan: Schedule): Timeline {
  const experiment = { ...situation, dispatch: { plan } };
  const { stoppages, criticalPath, spaces, crews } = simulateExperiment(experiment);
  return {
    operations: toPlan(situation.shop, nominalSchedule(experiment)).operations,
    stoppages,
    criticalPath,
    spaces,
    crews,
  };
}
