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
  onProgress?: (done: number, total: number) => void;
}

/** Replays a plan or a rule many times under slack, rework and failures. Given neither, it takes the plan that `schedule` makes. */
export async function validate(options: ValidateOptions): Promise<ValidateResult> {
  const situation = await situationOf(options);
  const { deadline, precision, signal, onProgress } = options;
  const settings = {
    seed: seedOf(options),
    replications: replicationsOf(options),
    deadline: deadline === undefined ? undefined : instantOf('deadline', deadline, situation.shop.clock),
    precision: precision === undefined ? undefined : positiveNumber('precision', precision),
  };
  const given = await givenDispatch(situation, options);
  const { seed } = settings;
  return withRunner(options, async (runner) => {
    const dispatch =
      given ?? planDispatch(await defaultPlan(situation, { seed }, { runner, signal }), options);
    const experiment = { ...situation, dispatch };
    const result = await validateExperiment(experiment, settings, { runner, signal, onProgress });
    if (options.report) await saveReport(options.report, { command: 'validate', experiment, seed, result });
    return result;
  });
}
