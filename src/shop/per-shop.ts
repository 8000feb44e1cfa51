import type { Shop } from './shop.js';

/** Makes a table once for each shop, since a recovery builds a kernel at every breakdown of every replication. */
export function perShop<Table>(make: (shop: Shop) => Table): (shop: Shop) => Table {
  const tables = new WeakMap<Shop, Table>();
  return (shop) => {
    const known = tables.get(shop);
    if (known !== undefined) return known;
    const table = make(shop);
    tables.set(shop, table);
    return table;
  };
}
