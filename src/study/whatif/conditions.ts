import { isStochastic } from '../../optimizer/expected-shop.js';
import type { ObjectiveName } from '../../shop/objectives.js';
import type { Shop } from '../../shop/shop.js';

/** What all the cases of one what-if share. */
export interface Conditions {
  readonly seed: number;
  /** Ignores slack, rework and failures, and so needs one replication only. */
  readonly nominal?: boolean;
  /** The budget of `replan` at a breakdown. By default it is sized to the shop. */
  readonly evaluations?: number;
  /** The share of the default budget that a priority plan gets, in a study with many breakdowns to plan for. */
  readonly effort?: number;
  /** What `replan` aims for once promises are kept; by default the finish, and then how soon the jobs are done. */
  readonly objectives?: readonly ObjectiveName[];
}

/** Just the conditions among a study's settings. Shops with nothing random in them are run once, nominally. */
export function conditionsOf(
  { seed, nominal, evaluations, objectives }: Conditions,
  ...shops: Shop[]
): Conditions & { nominal: boolean } {
  return { seed, nominal: nominal || !shops.some(isStochastic), evaluations, objectives };
}
