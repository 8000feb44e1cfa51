import { saveFile, savePlan } from '../files/save.js';
import type { ShopEvent } from '../shop/format/events.js';
import { InputError } from '../shop/input/errors.js';
import type { Experiment } from '../sim/experiment.js';
import { type SimulateResult, simulateExperiment } from '../study/simulate.js';
import { givenDispatch, situationOf } from './inputs/load.js';
import { type DispatchOptions, type ReportOptions, type ShopOptions, seedOf } from './inputs/options.js';
import { saveReport } from './outputs/report.js';

export interface SimulationOptions extends ShopOptions, DispatchOptions {
  /** Default 1. */
  seed?: number;
  /** Ignores slack, rework and failures. */
  nominal?: boolean;
}

export interface SimulateOptions extends SimulationOptions, ReportOptions {
  /** A file to write the schedule to, as a plan: JSON, CSV or XLSX by its extension. */
  out?: string;
  /** A file to write the events to, as JSON Lines. */
  events?: string;
}

/** Runs the shop once, by a plan or a rule; `fifo` if neither is given. */
export async function simulate(options: SimulateOptions): Promise<SimulateResult> {
  const { experiment, seed } = await simulationOf(options);
  const lines: string[] = [];
  const onEvent = options.events ? (event: ShopEvent) => lines.push(`${JSON.stringify(event)}\n`) : undefined;
  const result = simulateExperiment(experiment, { seed, onEvent });
  if (options.events) await saveFile(options.events, lines.join(''));
  if (options.out)
    await savePlan(options.out, experiment.shop, { version: 1, operations: result.operations }, result);
  if (options.report) await saveReport(options.report, { command: 'simulate', experiment, seed, result });
  return result;
}

export async function simulationOf(
  options: SimulationOptions,
): Promise<{ experiment: Experiment; seed: number | undefined }> {
  const seed = seedOf(options);
  const situation = await situationOf(options);
  if (options.hold && options.plan === undefined)
    throw new InputError('hold keeps to the starts of a plan, so give the plan too');
  const dispatch = await givenDispatch(situation, options);
  return {
    experiment: { ...situation, dispatch: dispatch ?? { rule: 'fifo' } },
    seed: options.nominal ? undefined : seed,
  };
}
