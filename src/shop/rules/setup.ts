import { NONE, type Setup, type Shop, type Step } from '../shop.js';

/** False where no run before it could call for one, which spares a hot loop the look at that run. */
export const mayNeedSetup = (shop: Shop, machine: number, step: Step): boolean =>
  step.setup > 0 || shop.setups[machine].length > 0;

/** The whole setup that `run` needs on `machine`, whose last run was `previous`, or NONE. */
export function setupBefore(shop: Shop, machine: number, previous: number, run: number): number {
  const { steps, stepOfRun, jobOfRun } = shop;
  const step = steps[stepOfRun[run]];
  if (previous === NONE) return step.setup;
  return setupBetween(shop, machine, steps[stepOfRun[previous]], step, jobOfRun[previous] === jobOfRun[run]);
}

/** The same, for a caller that knows the steps and not the runs. */
export function setupBetween(
  shop: Shop,
  machine: number,
  previous: Step | null,
  next: Step,
  sameJob: boolean,
): number {
  if (previous === null) return next.setup;
  const own = sameJob && previous.position === next.position ? 0 : next.setup;
  return own + (changeoverOf(shop, machine, previous, next)?.time ?? 0);
}

/** The entry of `setups` that applies between a run of `previous` and one of `next`. */
export function changeoverOf(shop: Shop, machine: number, previous: Step, next: Step): Setup | undefined {
  const entries = shop.setups[machine];
  for (let i = 0; i < entries.length; i++) {
    const { when, from, to } = entries[i];
    if (when === 'product' && previous.product === next.product) continue;
    const before = when === 'step' ? previous.name : shop.products[previous.product].name;
    const after = when === 'step' ? next.name : shop.products[next.product].name;
    if (before !== after && (from ?? before) === before && (to ?? after) === after) return entries[i];
  }
  return undefined;
}
