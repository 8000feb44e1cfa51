import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';

const fileOf = (name) => new URL(`../scenarios/${name}.yaml`, import.meta.url);

export const bundled = (name) => parse(readFileSync(fileOf(name), 'utf8'));

/** Under `--against`, an older build may lack a scenario. */
export const isBundled = (name) => existsSync(fileOf(name));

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

/** The monopile yard with each vessel taking `times` as many piles. */
export function yard(times) {
  const scenario = bundled('monopile-yard');
  const enlarged = (order) => (order.quantity ? { ...order, quantity: times * order.quantity } : order);
  return { ...scenario, orders: scenario.orders.map(enlarged) };
}
