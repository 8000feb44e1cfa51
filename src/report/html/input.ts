import type { Experiment } from '../../sim/experiment.js';
import type { SimulateResult } from '../../study/simulate.js';
import type { ValidateResult } from '../../study/validate.js';

/** What a report is made from. */
export type ReportInput = {
  /** The shop and the plan or rule that was studied; for `optimize`, the chosen plan. */
  experiment: Experiment;
  /** Undefined for a nominal run, which draws nothing. */
  seed: number | undefined;
} & ({ command: 'simulate'; result: SimulateResult } | { command: 'validate'; result: ValidateResult });
