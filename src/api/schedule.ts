import { savePlan } from '../files/save.js';
import type { ObjectiveName } from '../shop/objectives.js';
import type { ScheduleProgress, ScheduleResult } from '../study/schedule/result.js';
import { scheduleSituation } from '../study/schedule/schedule.js';
import { simulateExperiment } from '../study/simulate.js';
import { goalsOf } from './inputs/goals.js';
import { situationOf } from './inputs/load.js';
import type { ReportOptions, RunOptions, ShopOptions } from './inputs/options.js';
import { withRunner } from './inputs/runners.js';
import { type SearchOptions, searchInputsOf } from './inputs/search.js';
import { saveReport } from './outputs/report.js';

export interface ScheduleOptions extends ShopOptions, SearchOptions, RunOptions, ReportOptions {
  /** What counts once promises are kept. Default: makespan, by its 90th percentile, and total completion. */
  objectives?: readonly ObjectiveName[];
  /** A file to write the plan to: JSON, CSV or XLSX by its extension. */
  out?: string;
  onProgress?: (progress: ScheduleProgress) => void;
}

/**
 * Searches for the plan to hand to the floor, under slack, rework and failures, and holds it against every dispatch
 * rule. An abort ends the search, which then gives the best so far.
 */
export async function schedule(options: ScheduleOptions): Promise<ScheduleResult> {
  const situation = await situationOf(options);
  const { objectives, out, signal, onProgress } = options;
  const settings = {
    ...(await searchInputsOf(situation, options)),
    objectives: objectives && (await goalsOf({ objectives })).objectives,
  };
  const { result, schedule: plan } = await withRunner(options, (runner) =>
    scheduleSituation(situation, settings, { runner, signal, onProgress }),
  );
  const experiment = { ...situation, dispatch: { plan } };
  if (out !== undefined) await savePlan(out, situation.shop, result.plan, simulateExperiment(experiment));
  if (options.report)
    await saveReport(options.report, { command: 'schedule', experiment, seed: result.seed, result });
  return result;
}
