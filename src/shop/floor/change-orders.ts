import { circleOfOrders } from '../compile/order-links.js';
import { type Order, orderSchema } from '../format/scenario.js';
import { listOf } from '../input/suggest.js';
import type { Shop } from '../shop.js';
import { addOrder, amendOrder, dropOrder, jobsOf, obstacleTo, reviewOrder } from './orders.js';
import type { Change } from './rules.js';

/** The keys whose values differ. */
export function changedKeys<Part extends object>(before: Part, after: Part): (keyof Part & string)[] {
  const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])] as (keyof Part & string)[];
  return keys.filter((key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]));
}

/** Only what differs between the two scenarios acts on the floor, so what events have done to an order stands. */
export function reviseOrders(change: Change, before: Shop, problems: string[]): void {
  const { shop, floor, note } = change;
  const earlier = new Map(before.scenario.orders.map((order) => [String(order.id), order]));
  const listed = new Set(shop.scenario.orders.map(({ id }) => String(id)));
  for (const id of earlier.keys()) {
    if (listed.has(id) || !floor.orders.has(id)) continue;
    if (jobsOf(floor, id).some(({ begun }) => begun)) {
      note(`order ${id} has left the scenario, but stays on the floor, as it has begun`);
      reviewOrder(change, id);
    } else if (dropOrder(floor, id)) note(`order ${id} is dropped`);
  }
  floor.finishedOrders = floor.finishedOrders.filter((id) => !listed.has(id));
  // Two orders may swap places in their waiting, which must not look like a circle halfway through.
  for (const { id, after } of shop.scenario.orders) {
    const [was, standing] = [earlier.get(String(id)), floor.orders.get(String(id))];
    if (was && standing && changedKeys({ after: was.after }, { after }).length > 0)
      standing.after = undefined;
  }
  for (const order of shop.scenario.orders) {
    const id = String(order.id);
    const was = earlier.get(id) ?? floor.orders.get(id);
    const problem = was ? reviseOrder(change, was, order) : placeOrder(change, order, `order ${id} is added`);
    if (problem) problems.push(`order ${id}: ${problem}`);
  }
}

function placeOrder({ shop, floor, note }: Change, order: Order, news: string): string | undefined {
  const obstacle = obstacleTo(shop, floor, order);
  if (obstacle) return obstacle;
  addOrder(shop, floor, order);
  note(news);
  return undefined;
}

function reviseOrder(change: Change, was: Order, order: Order): string | undefined {
  const { floor, note } = change;
  const id = String(order.id);
  const standing = floor.orders.get(id);
  const changed = changedKeys(was, order).filter((key) => key in orderSchema.shape);
  if (!standing || changed.length === 0) return undefined;
  const news = `order ${id} has a new ${listOf(changed)}`;
  if (changed.includes('product') || changed.includes('lotSize')) {
    if (jobsOf(floor, id).some(({ begun }) => begun))
      return 'it has begun, so its product and lot size cannot change; cancel it and order anew';
    dropOrder(floor, id);
    return placeOrder(change, order, news);
  }
  const circle =
    changed.includes('after') &&
    circleOfOrders([...floor.orders.values()].map((other) => (other === standing ? order : other)));
  if (circle) return circle.message;
  const fields = Object.fromEntries(changed.map((key) => [key, structuredClone(order[key])]));
  note(news);
  amendOrder(change, {
    ...fields,
    id: order.id,
    ...('quantity' in fields && { quantity: order.quantity ?? 1 }),
  });
  return undefined;
}
