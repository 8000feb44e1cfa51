import type { Shop } from '../../shop/shop.js';
import type { Experiment } from '../../sim/experiment.js';
import type { OptimizeResult } from '../../study/optimize/result.js';
import type { ScheduleResult } from '../../study/schedule/result.js';
import type { SimulateResult } from '../../study/simulate.js';
import type { ValidateResult } from '../../study/validate/validate.js';
import type { WhatIfResult } from '../../study/whatif/results.js';

/** What a report is made from. */
export type ReportInput = {
  /** The shop and the plan or rule that was studied; for a search, the chosen plan. */
  experiment: Experiment;
  /** Undefined for a nominal run, which draws nothing. */
  seed: number | undefined;
} & (
  | { command: 'simulate'; result: SimulateResult }
  | { command: 'validate'; result: ValidateResult }
  | { command: 'schedule'; result: ScheduleResult }
  | { command: 'optimize'; result: OptimizeResult }
  | {
      command: 'whatif';
      result: WhatIfResult /** The other scenario, if the change is one. */;
      against?: Shop;
    }
);
