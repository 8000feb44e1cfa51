import { type Feature, uses } from '../../shop/features.js';
import type { Shop } from '../../shop/shop.js';
import { FEWEST_TO_PROMISE } from '../statistics/summary.js';

/** About how much each of these adds to the time that a run takes to simulate. */
const SURCHARGES: Partial<Record<Feature, number>> = { crews: 0.5, crewShifts: 0.5, spaces: 1.5 };

/** The work in one replication, counted in the runs of a shop with no constraint. Default budgets are sized by it. */
export function effortOf(shop: Shop): number {
  const surcharges = Object.entries(SURCHARGES).filter(([feature]) => uses({ shop }, feature as Feature));
  return Math.max(1, shop.runCount) * surcharges.reduce((sum, [, surcharge]) => sum + surcharge, 1);
}

/** As many replications as `runs` of work buy, in tens: enough to rest a promise on, and at most `most`. */
export const affordableReplications = (shop: Shop, runs: number, most: number): number =>
  Math.min(most, Math.max(FEWEST_TO_PROMISE, 10 * Math.floor(runs / effortOf(shop) / 10)));
