import type { ReadOptions } from '../files/options.js';
import type { SkippedRow } from '../files/tables/reading.js';
import type { Scenario } from '../shop/format/scenario.js';
import { checkOutputs } from './outputs/guard.js';

export interface ImportOptions extends ReadOptions {
  /** CSV files and workbooks, or one benchmark instance. */
  files: readonly string[];
  /** A file to write the scenario to: JSON or YAML by its extension. */
  out?: string;
  /** These three override what the files say. */
  name?: string;
  /** The local date and time of hour 0, as `2027-03-01T06:00`. */
  start?: string;
  timeZone?: string;
}

export interface ImportResult {
  scenario: Scenario;
  skipped: SkippedRow[];
  /** What was assumed, and what was not used. */
  notes: string[];
}

/** The command `import`: makes a scenario from spreadsheets or a benchmark instance. */
export async function importScenario(options: ImportOptions): Promise<ImportResult> {
  await checkOutputs(options);
  return (await import('../files/import/files.js')).importFiles(options.files, options);
}
