import { perShop } from './per-shop.js';
import type { Step } from './shop.js';

/** By run: its step. For hot loops, where `shop.steps[shop.stepOfRun[run]]` is one look-up too many. */
export const stepsByRun = perShop((shop): readonly Step[] => {
  const steps = new Array<Step>(shop.runCount);
  for (let run = 0; run < steps.length; run++) steps[run] = shop.steps[shop.stepOfRun[run]];
  return steps;
});
