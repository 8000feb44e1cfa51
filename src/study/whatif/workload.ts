import type { Shop } from '../../shop/shop.js';
import type { Effort } from '../batches.js';
import type { Recovery } from './results.js';

/** Keeps the batches of a tiny shop, which come back as one number a replication, from growing huge. */
const OVERHEAD_RUNS = 100;
const PLAYS: Record<Recovery, number> = { wait: 1, reroute: 20, replan: 1000 };
/** Random failures make a policy act many times in one replication. */
const MORE_WITH_FAILURES = 4;

/** Roughly the work in one replication, in simulated runs. It sizes batches and progress, never a result. */
export function workOf(shop: Shop, recovery: Recovery): number {
  const more = recovery !== 'wait' && shop.failures.length > 0 ? MORE_WITH_FAILURES : 1;
  return (shop.runCount + OVERHEAD_RUNS) * PLAYS[recovery] * more;
}

/** The effort for the part of a study that comes after `before` of its `total` replications. */
export function partOf(effort: Effort, before: number, total: number): Effort {
  return { ...effort, onProgress: (done) => effort.onProgress?.(before + done, total) };
}
