import type { Sequence } from '../../shop/plan/sequence.js';
import type { Outage } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { toHours } from '../../shop/time.js';
import { type Dispatch, type Experiment, kernelFor, policyFor } from '../../sim/experiment.js';
import { Kernel } from '../../sim/kernel/kernel.js';
import { followsPriority } from '../../sim/recovery/recovering.js';
import type { ExecutionContext } from '../runners/batches.js';
import type { Conditions } from './conditions.js';
import type { Recovery } from './results.js';
import { believedShop, type Playbook, recoveringPolicy } from './trial.js';

/** The moment at which machines go down, with what has been decided about the breakdowns before it. */
export interface Emergency {
  readonly experiment: Experiment;
  readonly conditions: Conditions;
  readonly playbook: Playbook;
  readonly at: number;
  readonly earlier: readonly Outage[];
  readonly beginning: readonly Outage[];
}

/** The priority plans that a recovery might switch to in an emergency, from the least change to the most. */
export async function contingencyPlans(
  emergency: Emergency,
  recovery: Recovery,
  _context: ExecutionContext,
): Promise<Sequence[]> {
  const dispatch: Dispatch = emergency.playbook.contingencies.at(-1) ?? emergency.experiment.dispatch;
  const standing = 'plan' in dispatch ? dispatch.plan : undefined;
  const isRestricted = followsPriority(dispatch) && standing?.alternatives !== undefined;
  if (recovery === 'reroute' && !isRestricted) return [];
  const expected = expectedFloor(emergency);
  const rerouted = isRestricted ? withAlternativesOpened(expected, standing, emergency) : [];
  return recovery === 'reroute' ? rerouted : [...rerouted, earliestDueFirst(expected, standing)];
}

/** The floor as it is expected to stand when the machines go down, and knowing for how long. No draw goes into it. */
function expectedFloor({ experiment, conditions, playbook, at, earlier, beginning }: Emergency): Situation {
  const { shop, from, dispatch } = experiment;
  const outages = [...shop.outages, ...beginning].sort((a, b) => a.from - b.from);
  if (at <= (from?.time ?? 0)) return { shop: { ...shop, outages }, from };
  const policy = recoveringPolicy(experiment, playbook, conditions) ?? policyFor(shop, dispatch);
  const kernel = new Kernel({ shop: believedShop(shop, conditions), from }, policy, { breakdowns: earlier });
  kernel.begin();
  kernel.runUntil(at - 1);
  return { shop: { ...shop, outages }, from: kernel.snapshot() };
}

/** The plan with any eligible machine allowed to the runs that would else wait for one that is down. */
function withAlternativesOpened(
  { shop, from }: Situation,
  plan: Sequence,
  { conditions, beginning, at }: Emergency,
): Sequence[] {
  const { readyAt, start } = kernelFor({
    shop: believedShop(shop, conditions),
    from,
    dispatch: { plan },
  }).run();
  const isHeldUp = (run: number): boolean =>
    !plan.pinned?.has(run) &&
    start[run] > at &&
    beginning.some(({ machine, to }) => machine === plan.machine[run] && readyAt[run] < to);
  const alternatives = new Map([...(plan.alternatives ?? [])].filter(([run]) => !isHeldUp(run)));
  return alternatives.size === plan.alternatives?.size ? [] : [{ ...plan, alternatives }];
}

/** The rule `edd` as a plan, so that no advice is worse than that plain rule. Pins stay as they are, and go first. */
function earliestDueFirst({ shop }: Situation, standing: Sequence | undefined): Sequence {
  const noDueDate = shop.jobs.reduce((last, { due }) => (due < Infinity ? Math.max(last, due) : last), 0) + 1;
  const plan = {
    follow: 'priority',
    order: new Int32Array(),
    machine: shop.stepOfRun.map((step) => shop.steps[step].machines[0]),
    notBefore: new Float64Array(shop.runCount),
    rank: Float64Array.from(shop.jobOfRun, (job) => toHours(Math.min(noDueDate, shop.jobs[job].due))),
    pinned: standing?.pinned,
  } satisfies Sequence;
  const first = plan.rank.reduce((least, rank) => Math.min(least, rank), 0) - 1;
  for (const run of standing?.pinned ?? []) {
    if (standing)
      [plan.machine[run], plan.notBefore[run], plan.rank[run]] = [
        standing.machine[run],
        standing.notBefore[run],
        first,
      ];
  }
  return plan;
}
