import { supports } from '../shop/features.js';
import type { Schedule, Sequence } from '../shop/plan/sequence.js';
import { withDirections } from '../shop/plan/sequence.js';
import type { Shop } from '../shop/shop.js';
import type { Situation } from '../shop/snapshot.js';
import { FIXED_REPLAY_FEATURES, FixedReplay } from './fixed-replay.js';
import { Kernel, type KernelOptions } from './kernel/kernel.js';
import type { Simulator } from './outcome.js';
import { type Rule, type RuleName, rankBy, ranksBy } from './policies/dispatch-rules.js';
import { Dispatcher } from './policies/dispatcher.js';
import { DynamicDispatcher } from './policies/dynamic-dispatcher.js';
import { DYNAMIC_RULES, isDynamic } from './policies/dynamic-rules.js';
import type { Policy } from './policies/policy.js';
import { Replay } from './policies/replay.js';
import { type TimeDraws, UncertainTimes } from './uncertain-times.js';

/** What decides the starts: a plan, or a rule. */
export type Dispatch = { readonly plan: Sequence } | { readonly rule: RuleName | Rule };

/** A shop, a starting moment and a way to run it. With a named rule or a plan, it is plain data. */
export interface Experiment extends Situation {
  readonly dispatch: Dispatch;
  /** Where the steps' times are estimates: `simulatorFor` then takes these in turn. */
  readonly timeDraws?: TimeDraws;
}

export function policyFor(shop: Shop, dispatch: Dispatch): Policy {
  if ('plan' in dispatch) {
    const { plan } = dispatch;
    return plan.follow === 'priority'
      ? new Dispatcher(shop, plan.rank ?? null, plan)
      : new Replay(shop, plan);
  }
  const { rule } = dispatch;
  if (isDynamic(rule)) return new DynamicDispatcher(shop, new DYNAMIC_RULES[rule](shop));
  return new Dispatcher(shop, typeof rule === 'string' ? ranksBy(shop, rule) : rankBy(shop, rule));
}

export function kernelFor(experiment: Experiment, options?: KernelOptions): Kernel {
  return new Kernel(experiment, policyFor(experiment.shop, experiment.dispatch), options);
}

/** The fastest simulator that gives the kernel's outcomes for this experiment. */
export function simulatorFor(experiment: Experiment, seed: number | string): Simulator {
  const { dispatch, timeDraws } = experiment;
  if (timeDraws)
    return new UncertainTimes(experiment.shop, timeDraws, (shop) =>
      kernelFor({ ...experiment, shop }, { seed }),
    );
  return 'plan' in dispatch &&
    dispatch.plan.follow !== 'priority' &&
    supports(FIXED_REPLAY_FEATURES, experiment)
    ? new FixedReplay(experiment.shop, nominalSchedule(experiment), seed)
    : kernelFor(experiment, { seed });
}

/** The experiment's times with no slack, rework or failures. A plan is still to be followed as it was. */
export function nominalSchedule(experiment: Experiment): Schedule {
  const { dispatch } = experiment;
  const replayed = kernelFor(experiment).run().schedule(waitsOf(dispatch));
  return 'plan' in dispatch ? withDirections(replayed, dispatch.plan) : replayed;
}

export const waitsOf = (dispatch: Dispatch): Float64Array | undefined =>
  'plan' in dispatch ? dispatch.plan.notBefore : undefined;
