import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

export const bundled = (name) =>
  parse(readFileSync(new URL(`../scenarios/${name}.yaml`, import.meta.url), 'utf8'));

export const withWelderFailures = (scenario) => ({
  ...scenario,
  failures: [
    { machines: 'welders', between: { exponential: 100 }, repair: { exponential: 4 }, clock: 'busy' },
  ],
});

/** The reel-level shop with `piles` piles, a fifth of each type. */
export function reelLevel(piles) {
  const scenario = bundled('five-piles-reels');
  return { ...scenario, orders: scenario.orders.map((order) => ({ ...order, quantity: piles / 5 })) };
}
