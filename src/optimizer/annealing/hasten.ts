import { NONE } from '../../shop/shop.js';
import { type Limit, slipOf } from '../evaluation/limits.js';
import type { Random } from '../random.js';
import type { Edit, Neighborhood } from './neighborhood.js';

/**
 * A move on the critical tree, which joins the critical paths of all that is late: on one of them, a run passes
 * the rival that it waited for.
 */
export const hastening =
  (limits: readonly Limit[]): Edit =>
  (near, random) => {
    let [waiter, rival, waits] = [NONE, NONE, 0];
    for (let run = lateRun(near, limits, random); run !== NONE; ) {
      const supplier = lastSupplier(near, run);
      const ready = supplier === NONE ? near.graph.earliest[run] : near.times.arrival[supplier];
      const blocker = near.blockerOf(run);
      const isBlocked = blocker !== NONE && near.endOf(blocker) > ready;
      if (isBlocked && random.below(++waits) === 0) [waiter, rival] = [run, blocker];
      run = isBlocked ? blocker : supplier;
    }
    if (waiter === NONE) return false;
    // Now and then it passes the runs that the rival waited for as well.
    while (random.below(3) === 0 && near.blockerOf(rival) !== NONE) rival = near.blockerOf(rival);
    const [early, late] = [near.position[rival], near.position[waiter]];
    if (random.below(2) === 0) near.shift(late, early);
    else near.shift(early, late);
    return true;
  };

/** The run that ends a late job or is a late pin, picked by weight; NONE if nothing is late. */
function lateRun(near: Neighborhood, limits: readonly Limit[], random: Random): number {
  const { shop, isFree } = near.graph;
  let late: Limit | undefined;
  let weights = 0;
  for (const limit of limits) {
    if (slipOf(shop, limit, near.times) <= 0) continue;
    weights += limit.weight;
    if (random.share() * weights < limit.weight) late = limit;
  }
  if (!late) return NONE;
  const runCount = late.constraint === 'pinned' ? 1 : shop.jobs[late.job].runCount;
  let last = NONE;
  for (let run = late.run + runCount - 1; run >= late.run; run--)
    if (isFree[run] && (last === NONE || near.endOf(run) > near.endOf(last))) last = run;
  return last;
}

function lastSupplier({ graph, times: { arrival } }: Neighborhood, run: number): number {
  const { first, runs } = graph.suppliers;
  let last = NONE;
  for (let arc = first[run]; arc < first[run + 1]; arc++)
    if (arrival[runs[arc]] >= (last === NONE ? graph.earliest[run] : arrival[last])) last = runs[arc];
  return last;
}
