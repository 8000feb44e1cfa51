import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { PlanSource, ScenarioSource } from '../files/load.js';
import { checkWritable, makeFolder, savePlan } from '../files/save.js';
import { METHODS, type Method } from '../optimizer/search.js';
import { type Schedule, toPlan } from '../shop/plan/sequence.js';
import type { Shop } from '../shop/shop.js';
import type { Situation } from '../shop/snapshot.js';
import type { Experiment } from '../sim/experiment.js';
import {
  type OptimizeProgress,
  type OptimizeResult,
  type OptimizeSettings,
  optimizeSituation,
} from '../study/optimize/optimize.js';
import { isBrief } from '../study/optimize/phases.js';
import { simulateExperiment } from '../study/simulate.js';
import { type GoalOptions, goalsOf } from './inputs/goals.js';
import { baselineOf, situationOf } from './inputs/load.js';
import { oneOf, type ReportOptions, type RunOptions, type ShopOptions } from './inputs/options.js';
import { threadsOf, withRunner } from './inputs/runners.js';
import { type SearchOptions, searchInputsOf } from './inputs/search.js';
import { checkOutputs } from './outputs/guard.js';
import { saveReport } from './outputs/report.js';

export type { OptimizeResult };

export interface OptimizeOptions extends ShopOptions, SearchOptions, GoalOptions, RunOptions, ReportOptions {
  /** Plans for the makespan's 90th percentile, and the means of the rest, under slack, rework and failures. */
  robust?: boolean;
  /** `annealing` is the paper's plain search. Default: `hybrid`. */
  method?: Method;
  /** A plan to compare with, or a scenario whose `fifo` schedule is one. Default: `plan`, or else `fifo`. */
  baseline?: ScenarioSource | PlanSource;
  /** A file to write the chosen plan to: JSON, CSV or XLSX by its extension. */
  out?: string;
  /** A folder to write every plan of the front to, from `plan-001.json` down. */
  outFront?: string;
  onProgress?: (progress: OptimizeProgress) => void;
}

/** Searches for the best plans and ranks them. An abort ends the search, which then gives the best so far. */
export async function optimize(options: OptimizeOptions): Promise<OptimizeResult> {
  return (await optimizeAndKeep(options)).result;
}

/** Also gives the chosen plan with its shop, for the command to study further. */
export async function optimizeAndKeep(
  options: OptimizeOptions,
): Promise<{ result: OptimizeResult; experiment: Experiment }> {
  const situation = await situationOf(options);
  const settings = await settingsOf(situation, options);
  const { out, outFront, report, signal, onProgress } = options;
  if (outFront !== undefined) {
    await makeFolder(outFront);
    await checkWritable(join(outFront, frontFile(0)));
  }
  await checkOutputs(options);

  const threads = threadsOf(options);
  const { result, schedules } = await withRunner(
    { ...options, threads: isBrief(situation.shop, settings) ? 1 : threads },
    (runner) => optimizeSituation(situation, settings, { runner, signal, onProgress }),
  );

  const experiment = { ...situation, dispatch: { plan: schedules[0] } };
  if (out !== undefined) await savePlan(out, situation.shop, result.plan, simulateExperiment(experiment));
  if (outFront !== undefined) await saveFront(outFront, situation.shop, schedules);
  if (report !== undefined)
    await saveReport(report, { command: 'optimize', experiment, seed: settings.seed, result });
  return { result, experiment };
}

async function settingsOf(situation: Situation, options: OptimizeOptions): Promise<OptimizeSettings> {
  const { method, robust } = options;
  return {
    ...(await goalsOf(options)),
    method: method === undefined ? undefined : oneOf('method', method, METHODS),
    robust,
    ...(await searchInputsOf(situation, options)),
    baseline: await baselineOf(situation, options),
  };
}

const frontFile = (rank: number): string => `plan-${String(rank + 1).padStart(3, '0')}.json`;

async function saveFront(folder: string, shop: Shop, schedules: readonly Schedule[]): Promise<void> {
  for (const [rank, schedule] of schedules.entries())
    await savePlan(join(folder, frontFile(rank)), shop, toPlan(shop, schedule));
  // The tail of an earlier, longer front would pass for part of this one.
  const present = new Set(await readdir(folder));
  for (let rank = schedules.length; present.has(frontFile(rank)); rank++)
    await rm(join(folder, frontFile(rank)));
}
