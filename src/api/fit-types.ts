import type { ScenarioSource } from '../files/load.js';
import type { ReadOptions } from '../files/options.js';
import type { SkippedRow } from '../files/tables/reading.js';
import type { Scenario } from '../shop/format/scenario.js';
import type { FailureFit, SlackFit, StepFit } from '../study/fit/fit.js';

export interface FitOptions extends ReadOptions {
  /** One or more CSV files, workbooks, files of events, or data folders of a live twin. */
  history: string | readonly string[];
  /** Gives the shifts, products and planned times. Default: a twin's own. */
  scenario?: ScenarioSource;
  /** A file to write the calibrated scenario to: JSON or YAML by its extension. */
  out?: string;
  /** Of the history's dates. Default: the scenario's, or else UTC. */
  timeZone?: string;
}

export interface FitResult {
  steps: StepFit[];
  /** Empty without a scenario. */
  slack: SlackFit[];
  failures: FailureFit[];
  skipped: SkippedRow[];
  /** What was assumed, and what was not used. */
  notes: string[];
  /** The calibrated scenario; null without one to start from. */
  scenario: Scenario | null;
}
