import type { Order } from '../format/scenario.js';
import { listOf, unknownName } from '../input/suggest.js';
import { circleFrom } from '../rules/circle-from.js';
import type { Context } from './context.js';

/** A scenario's own orders must name orders that it has. On a floor, one that is gone holds nothing up. */
export function checkAwaitedOrders({ scenario, problems }: Context): void {
  const ids = new Set(scenario.orders.map(({ id }) => String(id)));
  scenario.orders.forEach(({ after = [] }, index) => {
    after.forEach((name, position) => {
      if (ids.has(String(name))) return;
      problems.add(['orders', index, 'after', position], unknownName('order', String(name), ids));
    });
  });
}

/** Orders that each wait for the next, and the last for the first, with what to say of them. */
export function circleOfOrders(orders: readonly Order[]): { index: number; message: string } | undefined {
  const indexOf = new Map(orders.map(({ id }, index) => [String(id), index]));
  const awaited = orders.map(({ after = [] }) => after.flatMap((name) => indexOf.get(String(name)) ?? []));
  const waiting = orders.map((): number[] => []);
  for (const [order, others] of awaited.entries()) for (const other of others) waiting[other].push(order);

  const waitsLeft = awaited.map((others) => others.length);
  const free = [...orders.keys()].filter((order) => waitsLeft[order] === 0);
  for (const order of free) for (const next of waiting[order]) if (--waitsLeft[next] === 0) free.push(next);
  if (free.length === orders.length) return undefined;

  const isStuck = (order: number): boolean => waitsLeft[order] > 0;
  const circle = circleFrom(
    waitsLeft.findIndex((left) => left > 0),
    (order) => awaited[order].find(isStuck) ?? order,
  );
  const names = [...circle, circle[0]].map((order) => String(orders[order].id));
  return { index: circle[0], message: `the orders wait in a circle: ${listOf(names, ' waits for ')}` };
}
