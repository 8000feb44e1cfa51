import type { Shop } from '../../shop/shop.js';

/** A spreadsheet may have trimmed a name, or made 7 of `007`, and people type in either case. */
function looseKey(name: string): string {
  const key = name.normalize('NFKC').trim().toLowerCase();
  return /^\d{1,15}(\.\d+)?$/.test(key) ? String(Number(key)) : key;
}

/** Gives the one known name that a cell stands for, or else the cell as it is. */
export function nameMatcher(known: Iterable<string>): (cell: string) => string {
  const names = new Map(Array.from(known, (name) => [name, name]));
  const loose = new Map<string, string | null>();
  for (const name of names.keys()) loose.set(looseKey(name), loose.has(looseKey(name)) ? null : name);
  // A long table repeats its names, and its rows are much faster to group if they share one string for each.
  return (cell) => {
    let name = names.get(cell);
    if (name === undefined) {
      name = loose.size === 0 ? cell : (loose.get(looseKey(cell)) ?? cell);
      names.set(cell, name);
    }
    return name;
  };
}

export type ShopNames = Record<'job' | 'product' | 'step' | 'machine', (cell: string) => string>;

export const shopNames = (shop: Shop | undefined): ShopNames => ({
  job: nameMatcher(shop?.jobs.flatMap((job) => [job.id, job.order]) ?? []),
  product: nameMatcher(shop?.products.map((product) => product.name) ?? []),
  step: nameMatcher(shop?.steps.map((step) => step.name) ?? []),
  machine: nameMatcher(shop?.machines ?? []),
});
