import type { Shop, Step } from '../shop.js';

/** The setup that `machine` needs between a run of `previous` and one of `next`. */
export function setupTime(shop: Shop, machine: number, previous: Step, next: Step): number {
  const entries = shop.setups[machine];
  for (let i = 0; i < entries.length; i++) {
    const { when, from, to, time } = entries[i];
    if (when === 'product' && previous.product === next.product) continue;
    const before = when === 'step' ? previous.name : shop.products[previous.product].name;
    const after = when === 'step' ? next.name : shop.products[next.product].name;
    if (before !== after && (from ?? before) === before && (to ?? after) === after) return time;
  }
  return 0;
}
