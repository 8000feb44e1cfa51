import type { Shop, Step } from './shop.js';

const tables = new WeakMap<Shop, readonly Step[]>();

/** By run: its step. For hot loops, where `shop.steps[shop.stepOfRun[run]]` is one look-up too many. */
export function stepsByRun(shop: Shop): readonly Step[] {
  const known = tables.get(shop);
  if (known) return known;
  const steps = new Array<Step>(shop.runCount);
  for (let run = 0; run < steps.length; run++) steps[run] = shop.steps[shop.stepOfRun[run]];
  tables.set(shop, steps);
  return steps;
}
