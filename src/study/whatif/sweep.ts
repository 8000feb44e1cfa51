import { expectedShop } from '../../optimizer/expected-shop.js';
import type { Outage } from '../../shop/shop.js';
import { HOUR, toHours } from '../../shop/time.js';
import { type Experiment, kernelFor } from '../../sim/experiment.js';
import { type ExecutionContext, inBatches } from '../runners/batches.js';
import { Tally } from '../statistics/tally.js';
import { type Conditions, conditionsOf } from './conditions.js';
import { preparePlaybook, reactionOf } from './playbook.js';
import type { MachineSweep, Recovery, SweepResult } from './results.js';
import { freeOutagesTask, sweepTask } from './tasks.js';
import { workOf } from './workload.js';

export interface SweepSettings extends Conditions {
  readonly replications: number;
  /** `wait` by default. */
  readonly recovery?: Recovery;
  /** Of each outage, in milliseconds; 8 hours by default. */
  readonly length?: number;
  /** How many moments across the plan to try; 12 by default. */
  readonly times?: number;
}

/** A sweep plans for a hundred breakdowns or more. */
const SWEEP_EFFORT = 1 / 20;

/** Takes each machine down in turn, at times across the plan, and ranks the machines by the delay caused. */
export async function sweepMachines(
  experiment: Experiment,
  settings: SweepSettings,
  context: ExecutionContext,
): Promise<SweepResult> {
  const { shop, dispatch } = experiment;
  const { recovery = 'wait', length = 8 * HOUR } = settings;
  const conditions = { ...conditionsOf(settings, shop), effort: SWEEP_EFFORT };
  const { nominal } = conditions;
  const replications = nominal ? 1 : settings.replications;
  const times = timesAcross(
    nominal ? experiment : { ...experiment, shop: expectedShop(shop) },
    settings.times ?? 12,
  );
  const reaction = reactionOf(dispatch, recovery, conditions);
  const work = (times.length + 1) * workOf(shop, reaction);
  const unwatched = { ...context, onProgress: undefined };
  let done = 0;

  const sweepOne = async (machine: number): Promise<MachineSweep> => {
    const breakdowns = times.map((from): Outage => ({ machine, from, to: from + length }));
    const contingencies = [];
    for (const breakdown of breakdowns)
      contingencies.push(
        (await preparePlaybook(experiment, recovery, conditions, [breakdown], unwatched)).contingencies,
      );
    const input = { experiment, conditions, reaction, breakdowns, contingencies };
    const [harm, cells] = [new Tally(), times.map(() => new Tally())];
    await inBatches({ first: 0, count: replications }, work, unwatched, async (batch) => {
      const delays = await context.runner.run(sweepTask, { ...input, ...batch });
      for (let index = 0; index < batch.count; index++) {
        for (const [time, cell] of cells.entries()) cell.add(delays[time][index]);
        harm.add(Math.round(delays.reduce((sum, cell) => sum + cell[index], 0) / times.length));
      }
      done += batch.count;
      context.onProgress?.(done, shop.machines.length * replications);
    });
    const summaries = cells.map((cell) => cell.summary());
    const row = {
      id: shop.machines[machine],
      harm: harm.summary(),
      delays: summaries.map(({ mean }) => mean),
      ci95: summaries.map(({ ci95 }) => ci95),
    };
    if (!(nominal && recovery === 'wait' && 'plan' in dispatch)) return row;
    const lengths = await context.runner.run(freeOutagesTask, input);
    return { ...row, freeOutages: lengths.map((free) => (free < Infinity ? toHours(free) : null)) };
  };

  // One machine to a batch: a few at once keep all threads busy, and only their tallies are in memory.
  const machines: MachineSweep[] = [];
  await inBatches(
    { first: 0, count: shop.machines.length },
    Number.MAX_VALUE,
    unwatched,
    async ({ first }) => {
      machines[first] = await sweepOne(first);
    },
  );
  machines.sort((a, b) => b.harm.mean - a.harm.mean);
  return { recovery, for: toHours(length), times: times.map(toHours), machines };
}

/** Evenly from now to the last finish, on whole hours from now where they lie that far apart. */
function timesAcross(experiment: Experiment, count: number): number[] {
  const now = experiment.from?.time ?? 0;
  const step = Math.max(0, kernelFor(experiment).run().makespan - now) / count;
  const grain = step >= HOUR ? HOUR : 1000;
  return [...new Set(Array.from({ length: count }, (_, k) => now + Math.round((k * step) / grain) * grain))];
}
