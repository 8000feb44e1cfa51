import type { Shop } from '../../shop/shop.js';
import type { Recovery } from './results.js';

/** Keeps the batches of a tiny shop, which come back as one number a replication, from growing huge. */
const OVERHEAD_RUNS = 100;
const PLAYS: Record<Recovery, number> = { wait: 1, reroute: 20, replan: 1000 };
/** Random failures make a policy act many times in one replication. */
const MORE_WITH_FAILURES = 4;

/** Up to this much work, starting threads and warming each one up takes longer than they save. */
const BRIEF_WORK = 6_000_000;

/** Roughly the work in one replication with each of these reactions on the spot, in simulated runs. */
export function workOf(shop: Shop, ...recoveries: readonly Recovery[]): number {
  const often = shop.failures.length > 0 ? MORE_WITH_FAILURES : 1;
  const plays = recoveries.reduce(
    (sum, recovery) => sum + PLAYS[recovery] * (recovery === 'wait' ? 1 : often),
    0,
  );
  return (shop.runCount + OVERHEAD_RUNS) * plays;
}

export const isBrief = (shop: Shop, recoveries: readonly Recovery[], replications: number): boolean =>
  replications * workOf(shop, 'wait', ...recoveries) <= BRIEF_WORK;
