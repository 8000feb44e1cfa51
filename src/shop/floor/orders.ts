import { Context } from '../compile/context.js';
import { compileJobs } from '../compile/jobs.js';
import type { Order } from '../format/scenario.js';
import { LIMITS } from '../input/limits.js';
import type { Product, Shop } from '../shop.js';
import { parseInstant } from '../time.js';
import type { FloorState, JobRecord } from './state.js';

/** Orders that came by events are forgotten once this many later ones are done, so that no state grows for ever. */
const FINISHED_ORDERS_KEPT = 100;

/** The same shop with other orders. */
export function shopWithOrders(shop: Shop, orders: Order[]): Shop {
  if (JSON.stringify(orders) === JSON.stringify(shop.scenario.orders)) return shop;
  const context = new Context({ ...shop.scenario, orders });
  const tables = compileJobs(context, shop.products);
  context.problems.throwIfAny();
  return { ...shop, scenario: context.scenario, ...tables };
}

export const productOf = (shop: Shop, order: Order): Product | undefined =>
  shop.products.find(({ name }) => name === String(order.product));

const jobIdsOf = ({ id, quantity = 1 }: Order): string[] =>
  Array.from({ length: quantity }, (_, k) => (quantity === 1 ? String(id) : `${id}#${k + 1}`));

/** `j1` and `j1#1` name the same job. */
export function findJob({ jobs, orders }: FloorState, name: string): JobRecord | undefined {
  const job = jobs.get(name);
  if (job) return job;
  if (orders.has(name)) return jobs.get(`${name}#1`);
  return name.endsWith('#1') && orders.has(name.slice(0, -2)) ? jobs.get(name.slice(0, -2)) : undefined;
}

/** Why the floor cannot take this order, if it cannot. */
export function obstacleTo(shop: Shop, floor: FloorState, order: Order): string | undefined {
  const id = String(order.id);
  const clash = [id, `${id}#1`, ...jobIdsOf(order)].find((name) => findJob(floor, name));
  if (clash) return `"${clash}" already names a job; give each order its own id`;
  const runs = (order.quantity ?? 1) * (productOf(shop, order)?.runCount ?? 0);
  if (floor.runCount + runs <= LIMITS.runs) return undefined;
  return `this order takes the shop past the limit of ${LIMITS.runs} runs`;
}

export function addOrder(shop: Shop, floor: FloorState, order: Order): void {
  const product = productOf(shop, order);
  if (!product) return;
  const release = Math.max(0, parseInstant(order.release ?? 0, shop.clock) ?? 0);
  floor.orders.set(String(order.id), { ...order });
  for (const id of jobIdsOf(order)) {
    floor.runCount += product.runCount;
    floor.jobs.set(id, {
      id,
      order: String(order.id),
      product: product.steps[0].product,
      release,
      runs: new Array(product.runCount).fill(null),
      received: new Array(product.counterCount).fill(0),
      started: product.steps.map(() => 0),
      finished: product.steps.map(() => 0),
      completion: null,
    });
  }
}

/** Tells whether there was such an order. */
export function dropOrder(floor: FloorState, id: string): boolean {
  const order = floor.orders.get(id);
  if (!order) return false;
  const jobs = new Set(jobIdsOf(order));
  for (const job of jobs) {
    floor.runCount -= floor.jobs.get(job)?.runs.length ?? 0;
    floor.jobs.delete(job);
  }
  floor.orders.delete(id);
  floor.finishedOrders = floor.finishedOrders.filter((other) => other !== id);
  floor.transfers = floor.transfers.filter(({ job }) => !jobs.has(job));
  for (const machine of floor.machines) if (machine.last && jobs.has(machine.last.job)) machine.last = null;
  return true;
}

/** Notes that a job of an added order is done, and forgets the oldest finished order once there are too many. */
export function retireAfter(floor: FloorState, job: JobRecord): void {
  for (let k = floor.orders.get(job.order)?.quantity ?? 1; k > 0; k--) {
    if (findJob(floor, `${job.order}#${k}`)?.completion === null) return;
  }
  if (floor.finishedOrders.push(job.order) > FINISHED_ORDERS_KEPT) dropOrder(floor, floor.finishedOrders[0]);
}
