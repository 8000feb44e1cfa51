import type { FitOptions, FitResult } from './fit-types.js';

export type { FitOptions, FitResult };

/** Fits distributions to recorded runs and breakdowns, and calibrates a scenario with them. */
export async function fit(options: FitOptions): Promise<FitResult> {
  return (await import('./fit-files.js')).fitFiles(options);
}
