import { InputError } from '../../shop/input/errors.js';
import type { ObjectiveName } from '../../shop/objectives.js';
import { type Schedule, type Sequence, toPlan } from '../../shop/plan/sequence.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { toMs } from '../../shop/time.js';
import { type Experiment, nominalSchedule } from '../../sim/experiment.js';
import { unstuck } from '../../study/forecast/conduct.js';
import { atPace, learn } from '../../study/forecast/learn.js';
import {
  type OptimizeProgress,
  type OptimizeResult,
  type OptimizeSettings,
  optimizeSituation,
} from '../../study/optimize/optimize.js';
import type { ExecutionContext } from '../../study/runners/batches.js';
import type { ScheduleProgress, ScheduleResult } from '../../study/schedule/result.js';
import { defaultEvaluations, defaultPlan, scheduleSituation } from '../../study/schedule/schedule.js';
import { FEWEST_TO_PROMISE } from '../../study/statistics/summary.js';
import { type ValidateResult, validateExperiment } from '../../study/validate/validate.js';
import { studyBreakdowns } from '../../study/whatif/breakdowns.js';
import { type Breakdown, breakdownsOf, outageLength } from '../../study/whatif/down.js';
import {
  RECOVERIES,
  type Recovery,
  type SweepResult,
  type WhatIfResult,
} from '../../study/whatif/results.js';
import { sweepMachines } from '../../study/whatif/sweep.js';
import type { Origin } from '../state.js';
import type { Twin } from '../twin.js';
import type { StudyPool } from './study-pool.js';

/** Whoever waits for a study. It stops when `signal` does. */
export interface Caller extends Pick<ExecutionContext, 'onProgress'> {
  readonly signal: AbortSignal;
  /** A search tells this instead of `onProgress`. Only `optimize` has a `best`. */
  readonly onSearch?: (progress: ScheduleProgress & Partial<Pick<OptimizeProgress, 'best'>>) => void;
}

interface Question {
  /** By default `now`. */
  readonly from?: Origin;
  readonly seed?: number;
  readonly replications?: number;
}

export interface WhatIfQuestion extends Question {
  readonly down?: Breakdown | readonly Breakdown[];
  readonly recovery?: Recovery | readonly Recovery[];
  readonly objectives?: readonly ObjectiveName[];
  readonly evaluations?: number;
  readonly nominal?: boolean;
  readonly timelines?: boolean;
}

export interface ValidateQuestion extends Question {
  /** Milliseconds since hour 0. */
  readonly deadline?: number;
  /** By default the plan in force, at `from`. */
  readonly experiment?: Experiment;
}

export interface ScheduleQuestion
  extends Question,
    Pick<OptimizeSettings, 'objectives' | 'seconds' | 'evaluations'> {
  /** Hours from now in which the plan stays as it is. */
  readonly freeze?: number;
}

export type OptimizeQuestion = ScheduleQuestion & Pick<OptimizeSettings, 'weights' | 'robust' | 'baseline'>;

/** Someone is waiting, so a large shop gets fewer replications: about so many `runs` in all, within two bounds. */
const REPLICATIONS = {
  whatif: { runs: 100_000, least: 20, most: 1000 },
  sweep: { runs: 25_000, least: FEWEST_TO_PROMISE, most: 200 },
  validate: { runs: 5_000_000, least: FEWEST_TO_PROMISE, most: 1000 },
};

/** Someone is waiting to see the shop run, and can search for longer then. */
const OPENING_SECONDS = 1.5;

/** Every study of a twin, with its defaults, whether the page asks or a program. None changes the twin. */
export class StudyService {
  constructor(
    private readonly twin: () => Twin,
    private readonly pool: StudyPool,
    private readonly seed: number,
  ) {}

  experiment(from: Origin = 'now'): Experiment {
    return from === 'start' ? this.twin().opening() : this.twin().experiment();
  }

  whatif(question: WhatIfQuestion, caller: Caller): Promise<WhatIfResult> {
    const { from, down = [], recovery = RECOVERIES, ...given } = question;
    const experiment = atPace(this.experiment(from));
    // A simulation has made the starts of hour 0 before anything can be injected, so the study makes them too.
    const soonest = from === 'start' ? 1 : 0;
    const settings = {
      ...given,
      ...this.sampling('whatif', question, experiment.shop),
      breakdowns: breakdownsOf(experiment, [down].flat()).map((outage) => ({
        ...outage,
        from: Math.max(soonest, outage.from),
      })),
      recoveries: [...new Set([recovery].flat())],
    };
    return this.run(caller, (context) => studyBreakdowns(experiment, settings, context));
  }

  /** `for` is the length of each outage, in hours. */
  sweep(question: Question & { readonly for: number }, caller: Caller): Promise<SweepResult> {
    const experiment = atPace(this.experiment(question.from));
    const settings = {
      ...this.sampling('sweep', question, experiment.shop),
      length: outageLength(question.for),
    };
    return this.run(caller, (context) => sweepMachines(experiment, settings, context));
  }

  validate(question: ValidateQuestion, caller: Caller): Promise<ValidateResult> {
    const { from, deadline } = question;
    // A plan that is proposed is taken to be kept to. The one in force is studied as the forecast has it.
    const asked = question.experiment
      ? atPace(question.experiment)
      : learn(this.experiment(from), this.twin().adoptedAt).experiment;
    const experiment = withDeadline(asked, deadline);
    const settings = { ...this.sampling('validate', question, experiment.shop), deadline };
    return this.run(caller, (context) => validateExperiment(experiment, settings, context));
  }

  /** The plan to hand to the floor, in the runs of `situation`. The plan in force stays unless it is beaten. */
  async schedule(
    question: ScheduleQuestion,
    caller: Caller,
  ): Promise<{ situation: Situation; result: ScheduleResult; schedule: Schedule }> {
    const { from, seed = this.seed, objectives, freeze, ...given } = question;
    const { dispatch, ...situation } = this.experiment(from);
    const settings = {
      ...given,
      seed,
      objectives: objectives && [...new Set(objectives)],
      standing: from === 'start' ? nominalSchedule({ ...situation, dispatch }) : this.standing(situation),
      freeze: freeze === undefined ? undefined : toMs(freeze),
    };
    const found = await this.run(caller, (context) =>
      scheduleSituation(atPace(situation), settings, { ...context, onProgress: caller.onSearch }),
    );
    const schedule = onPaper(situation, found.schedule);
    return { situation, schedule, result: { ...found.result, plan: toPlan(situation.shop, schedule) } };
  }

  /** The schedules are in the order of the result's `front`, and in the runs of `situation`. */
  async optimize(
    question: OptimizeQuestion,
    caller: Caller,
  ): Promise<{ situation: Situation; result: OptimizeResult; schedules: Schedule[] }> {
    const { from, seed = this.seed, objectives = ['makespan'], freeze, ...given } = question;
    const { weights = Object.fromEntries(objectives.map((name) => [name, 1])) } = given;
    if (!objectives.some((name) => weights[name])) {
      const message = `expected a weight above 0 for one of ${objectives.join(', ')}`;
      throw new InputError({ path: ['weights'], message });
    }
    const { dispatch: _, ...situation } = this.experiment(from);
    const settings = {
      ...given,
      seed,
      weights,
      objectives: [...new Set(objectives)],
      standing: from === 'start' ? undefined : this.standing(situation),
      freeze: freeze === undefined ? undefined : toMs(freeze),
    };
    const found = await this.run(caller, (context) =>
      optimizeSituation(atPace(situation), settings, { ...context, onProgress: caller.onSearch }),
    );
    const schedules = found.schedules.map((schedule) => onPaper(situation, schedule));
    return { situation, schedules, result: { ...found.result, plan: toPlan(situation.shop, schedules[0]) } };
  }

  /** The plan with which another shop opens. */
  openingPlan(shop: Shop, caller: Caller): Promise<Schedule> {
    const settings = { seed: this.seed, seconds: OPENING_SECONDS, evaluations: defaultEvaluations(shop) };
    return this.run(caller, ({ runner, signal }) => defaultPlan({ shop }, settings, { runner, signal }));
  }

  private standing(now: Situation): Sequence | undefined {
    const dispatch = unstuck({ ...now, dispatch: { plan: this.twin().plan() } });
    return 'plan' in dispatch ? dispatch.plan : undefined;
  }

  private sampling(
    study: keyof typeof REPLICATIONS,
    { seed = this.seed, replications }: Question,
    { runCount }: Shop,
  ): { seed: number; replications: number } {
    const { runs, least, most } = REPLICATIONS[study];
    return {
      seed,
      replications: replications ?? Math.max(least, Math.min(most, Math.floor(runs / runCount))),
    };
  }

  private run<Result>(
    { signal, onProgress }: Caller,
    study: (context: ExecutionContext) => Promise<Result>,
  ): Promise<Result> {
    return this.pool.run(signal, (context) => study({ ...context, onProgress }));
  }
}

/** A plan is sought and judged at the floor's pace, but written in the scenario's times, which `check` and drift go by. */
const onPaper = (situation: Situation, plan: Schedule): Schedule =>
  situation.from?.timings?.length ? nominalSchedule({ ...situation, dispatch: { plan } }) : plan;

const DUE_DATE_RULES = new Set<unknown>(['edd', 'atc', 'mod']);

/** A job with no due date of its own is on time if it meets the deadline, unless a rule would take that for its own. */
function withDeadline(experiment: Experiment, deadline: number | undefined): Experiment {
  const { shop, dispatch } = experiment;
  if (deadline === undefined || ('rule' in dispatch && DUE_DATE_RULES.has(dispatch.rule))) return experiment;
  const jobs = shop.jobs.map((job) => (job.due < Infinity ? job : { ...job, due: deadline }));
  return { ...experiment, shop: { ...shop, jobs } };
}
