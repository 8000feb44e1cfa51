import type { Order, Scenario } from '../../shop/format/scenario.js';
import { listOf } from '../../shop/input/suggest.js';
import type { Reading } from '../tables/reading.js';
import type { Row } from '../tables/row.js';
import type { FieldOf, ORDERS } from './layouts.js';

interface Line {
  readonly row: Row<FieldOf<typeof ORDERS>>;
  readonly order: Order;
}

/** The orders with their quantities in jobs, as a scenario counts them. A sheet more often counts pieces. */
export function inLots(lines: readonly Line[], products: Scenario['products'], reading: Reading): Order[] {
  const counts = reading.options.quantityCounts;
  if (counts === 'jobs') return lines.map(({ order }) => order);
  if (lines.some(({ row }) => row.has('lotSize'))) return bySizesGiven(lines, reading);

  // Routings with a setup for each step come from a shop that sets up once for an order, and not for each piece.
  const madeInLots = new Set(
    Object.keys(products).filter(
      (name) => counts || products[name].every(({ setup }) => setup !== undefined),
    ),
  );
  const isLot = ({ product, quantity = 1 }: Order): boolean =>
    quantity > 1 && madeInLots.has(String(product));
  const ids = lines.filter(({ order }) => isLot(order)).map(({ order }) => String(order.id));
  if (ids.length > 0 && !counts)
    reading.note(
      `each step has a setup time, so the pieces of an order make one lot (${listOf(ids)}); to make a job of each piece, give --quantity-counts jobs`,
    );
  return lines.map(({ order }) =>
    isLot(order) ? { ...order, quantity: undefined, lotSize: order.quantity } : order,
  );
}

function bySizesGiven(lines: readonly Line[], reading: Reading): Order[] {
  const inDoubt = lines
    .map(({ order }) => order)
    .filter(({ quantity, lotSize = 1 }) => quantity && lotSize > 1);
  if (inDoubt.length > 0 && !reading.options.quantityCounts) {
    const [{ id, quantity = 1, lotSize = 1 }] = inDoubt;
    if (inDoubt.every(({ quantity = 1, lotSize = 1 }) => quantity < lotSize)) {
      reading.note(
        `quantities are below their lot sizes, so they count lots: ${id} is ${quantity * lotSize} pieces`,
      );
      return lines.map(({ order }) => order);
    }
    reading.note(
      `quantities count pieces: ${id} is ${quantity} in lots of ${lotSize}; if they count lots, give --quantity-counts jobs`,
    );
  }
  return lines.map(({ row, order }) => {
    const { quantity, lotSize = 1 } = order;
    if (quantity === undefined) return order;
    if (quantity % lotSize === 0) return { ...order, quantity: quantity / lotSize };
    const advice =
      'give the rest an order of its own, or if quantities count lots, give --quantity-counts jobs';
    row.refuse('quantity', `${quantity} pieces make no whole number of lots of ${lotSize}; ${advice}`);
    return order;
  });
}
