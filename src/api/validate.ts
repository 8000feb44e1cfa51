import { InputError } from '../shop/input/errors.js';
import { toHours } from '../shop/time.js';
import { kernelFor } from '../sim/experiment.js';
import type { Learned } from '../study/forecast/learn.js';
import { defaultPlan } from '../study/schedule/schedule.js';
import { type ValidateResult, validateExperiment } from '../study/validate/validate.js';
import { givenDispatch, planDispatch, situationOf } from './inputs/load.js';
import {
  type DispatchOptions,
  instantOf,
  positiveNumber,
  type ReportOptions,
  type RunOptions,
  replicationsOf,
  type ShopOptions,
  seedOf,
} from './inputs/options.js';
import { withRunner } from './inputs/runners.js';
import { saveReport } from './outputs/report.js';

export interface ValidateOptions extends ShopOptions, DispatchOptions, RunOptions, ReportOptions {
  /** Default 1,000. */
  replications?: number;
  /** Hours, or a date. */
  deadline?: number | string;
  /** Goes on until the 95% interval of the mean makespan is no wider than this many hours. */
  precision?: number;
  /** Forecasts as the live twin does: at the pace that the events in `from` show, and as the floor chooses its starts. */
  learn?: boolean;
  onProgress?: (done: number, total: number) => void;
}

/** Replays a plan or a rule many times under slack, rework and failures. Given neither, it takes the plan that `schedule` makes. */
export async function validate(options: ValidateOptions): Promise<ValidateResult & Partial<Learned>> {
  const situation = await situationOf(options);
  const { deadline, precision, signal, onProgress } = options;
  const settings = {
    seed: seedOf(options),
    replications: replicationsOf(options),
    deadline: deadline === undefined ? undefined : instantOf('deadline', deadline, situation.shop.clock),
    precision: precision === undefined ? undefined : positiveNumber('precision', precision),
  };
  if (options.learn && !situation.from)
    throw new InputError('learn needs the work done so far; give it with from');
  const learning = options.learn ? await import('../study/forecast/learn.js') : undefined;
  const given = await givenDispatch(situation, options);
  const { seed } = settings;
  return withRunner(options, async (runner) => {
    const dispatch =
      given ??
      planDispatch(
        await defaultPlan(learning?.atPace(situation) ?? situation, { seed }, { runner, signal }),
        options,
      );
    const onPaper = { ...situation, dispatch };
    // A plan that is made only now says nothing of the starts before it.
    const lesson = learning?.learn(onPaper, given ? 0 : Infinity);
    const experiment = lesson?.experiment ?? onPaper;
    const risk = await validateExperiment(experiment, settings, { runner, signal, onProgress });
    const result = lesson
      ? { ...risk, ...lesson.learned, planned: toHours(kernelFor(onPaper).run().makespan) }
      : risk;
    if (options.report) await saveReport(options.report, { command: 'validate', experiment, seed, result });
    return result;
  });
}
