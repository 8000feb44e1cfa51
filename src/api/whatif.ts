import type { ScenarioSource } from '../files/load.js';
import { InputError } from '../shop/input/errors.js';
import { OBJECTIVE_NAMES, type ObjectiveName } from '../shop/objectives.js';
import type { ExecutionContext } from '../study/runners/batches.js';
import { studyBreakdowns } from '../study/whatif/breakdowns.js';
import { type Breakdown, breakdownsOf, outageLength } from '../study/whatif/down.js';
import { RECOVERIES, type Recovery, type WhatIfResult } from '../study/whatif/results.js';
import { plannedSides } from '../study/whatif/sides.js';
import { type SweepSettings, sweepMachines } from '../study/whatif/sweep.js';
import { questionOf } from '../study/whatif/under-way.js';
import { isBrief } from '../study/whatif/workload.js';
import { givenDispatch, situationOf } from './inputs/load.js';
import {
  type DispatchOptions,
  oneOf,
  type ReportOptions,
  type RunOptions,
  replicationsOf,
  type ShopOptions,
  seedOf,
  wholeNumber,
} from './inputs/options.js';
import { withRunner } from './inputs/runners.js';
import { saveReport } from './outputs/report.js';

export type { WhatIfResult };

export interface WhatIfOptions extends ShopOptions, DispatchOptions, RunOptions, ReportOptions {
  /** Breakdowns of a machine or a group, as `m8@20+8` or `{ machine: 'm8', at: 20, for: 8 }`. */
  down?: Breakdown | readonly Breakdown[];
  /** Default: all three, or `wait` alone for `against` or `sweep` with nothing down. */
  recovery?: Recovery | readonly Recovery[];
  /** A changed scenario to compare with. Any breakdowns happen in that one. */
  against?: ScenarioSource;
  /** Takes each machine down in turn, at times across the plan. */
  sweep?: boolean;
  /** The length of each of the sweep's outages. Default 8 hours. */
  sweepFor?: number | string;
  /** How many times across the plan the sweep tries. Default 12. */
  sweepTimes?: number;
  /** Ignores slack, rework and failures. */
  nominal?: boolean;
  /** Default 1,000. */
  replications?: number;
  /** The budget for planning first, given neither a plan nor a rule. */
  evaluations?: number;
  /** The budget of `replan` at each breakdown. By default it is sized to the shop. */
  replanEvaluations?: number;
  /** What `replan` aims for once promises are kept. Default: the finish. */
  objectives?: readonly ObjectiveName[];
  /** Adds a nominal schedule to the baseline and to each case, as `report` does. */
  timelines?: boolean;
  onProgress?: (done: number, total: number) => void;
}

const MOST_SWEEP_TIMES = 1000;

/** Compares a shop with the same shop changed, in paired replications. Given no plan or rule, it takes that of `schedule`. */
export async function whatif(options: WhatIfOptions): Promise<WhatIfResult> {
  const { against, signal, onProgress } = options;
  const situation = await situationOf(options);
  const other = against === undefined ? undefined : await situationOf({ ...options, scenario: against });
  const breakdowns = breakdownsOf(other ?? situation, [options.down ?? []].flat());
  const recoveries = recoveriesOf(options, breakdowns.length > 0);
  const sweep = sweepOf(options);
  const settings = {
    seed: seedOf(options),
    nominal: Boolean(options.nominal),
    replications: replicationsOf(options),
    evaluations: budgetOf('replanEvaluations', options.replanEvaluations),
    objectives: options.objectives && listed('objective', options.objectives, OBJECTIVE_NAMES),
  };
  const search = {
    seed: settings.seed,
    evaluations: budgetOf('evaluations', options.evaluations),
    question: questionOf(breakdowns, recoveries),
  };
  const given = await givenDispatch(situation, options);
  const replications = settings.nominal ? 1 : settings.replications;
  const searches = !given || (recoveries.includes('replan') && !settings.nominal);
  const staysHere = !searches && !sweep && isBrief((other ?? situation).shop, recoveries, replications);

  return withRunner(
    { ...options, threads: options.threads ?? (staysHere ? 1 : undefined) },
    async (runner) => {
      const context: ExecutionContext = { runner, signal, onProgress };
      const [experiment, changed] = await plannedSides(situation, other, given, search, { runner, signal });
      const timelines = Boolean(options.timelines || options.report);
      const study = { ...settings, breakdowns, recoveries, against: changed, timelines };
      const result = await studyBreakdowns(experiment, study, context);
      if (sweep)
        result.sweep = await sweepMachines(changed ?? experiment, { ...settings, ...sweep }, context);
      if (options.report) {
        const seed = result.nominal ? undefined : result.seed;
        await saveReport(options.report, {
          command: 'whatif',
          experiment,
          seed,
          result,
          against: other?.shop,
        });
      }
      return result;
    },
  );
}

function recoveriesOf({ recovery, against, sweep }: WhatIfOptions, anyDown: boolean): readonly Recovery[] {
  if (sweep && !anyDown && against === undefined) return [];
  if (recovery !== undefined) return listed('recovery', [recovery].flat(), RECOVERIES);
  return against !== undefined && !anyDown ? ['wait'] : RECOVERIES;
}

function sweepOf(options: WhatIfOptions): Pick<SweepSettings, 'recovery' | 'length' | 'times'> | undefined {
  const { sweep, sweepFor, sweepTimes, recovery = 'wait' } = options;
  if (!sweep) {
    if (sweepFor === undefined && sweepTimes === undefined) return undefined;
    throw new InputError("a sweep's length or times are given, but no sweep is asked for; add --sweep");
  }
  return {
    recovery: listed('recovery', [recovery].flat(), RECOVERIES)[0],
    length: sweepFor === undefined ? undefined : outageLength(sweepFor),
    times: sweepTimes === undefined ? undefined : wholeNumber('sweepTimes', sweepTimes, 1, MOST_SWEEP_TIMES),
  };
}

const budgetOf = (option: string, evaluations: number | undefined): number | undefined =>
  evaluations === undefined ? undefined : wholeNumber(option, evaluations, 1, Number.MAX_SAFE_INTEGER);

function listed<Name extends string>(kind: string, names: readonly string[], known: readonly Name[]): Name[] {
  if (names.length === 0) throw new InputError(`give at least one ${kind}: ${known.join(', ')}`);
  return [...new Set(names.map((name) => oneOf(kind, name, known)))];
}
