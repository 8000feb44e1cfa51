import { circleOfOrders } from '../compile/order-links.js';
import type { Amendment } from '../format/events.js';
import type { Order } from '../format/scenario.js';
import { LIMITS } from '../input/limits.js';
import { listOf, unknownName } from '../input/suggest.js';
import type { Product, Shop } from '../shop.js';
import { parseInstant } from '../time.js';
import { undrafted } from './recent.js';
import type { Change } from './rules.js';
import { giveBackPlaces } from './spaces.js';
import type { FloorOrder, FloorState, JobRecord } from './state.js';

/** Orders that came by events are forgotten once this many later ones are done, so that no state grows for ever. */
const FINISHED_ORDERS_KEPT = 100;

const RUNS_PAST_LIMIT = `this order takes the shop past the limit of ${LIMITS.runs} runs`;

const productOf = (shop: Shop, order: Order): Product | undefined =>
  shop.products.find(({ name }) => name === String(order.product));

export const jobIdsOf = ({ id, quantity = 1, jobs }: FloorOrder): string[] =>
  jobs ?? (quantity === 1 ? [String(id)] : Array.from({ length: quantity }, (_, k) => `${id}#${k + 1}`));

export function jobsOf(floor: FloorState, id: string): JobRecord[] {
  const order = floor.orders.get(id);
  return order ? jobIdsOf(order).flatMap((job) => floor.jobs.get(job) ?? []) : [];
}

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
  const clash = [id, `${id}#1`, ...jobIdsOf(order)].find(
    (name) => floor.orders.has(name) || findJob(floor, name),
  );
  if (clash) return `"${clash}" already names a job; give each order its own id`;
  const product = productOf(shop, order);
  if (!product) return unknownName('product', String(order.product), Object.keys(shop.scenario.products));
  if (floor.runCount + (order.quantity ?? 1) * product.runCount > LIMITS.runs) return RUNS_PAST_LIMIT;
  return order.after?.length ? circleOfOrders([order, ...floor.orders.values()])?.message : undefined;
}

export function addOrder(shop: Shop, floor: FloorState, order: Order): void {
  floor.orders.set(String(order.id), structuredClone(order));
  for (const id of jobIdsOf(order)) addJob(shop, floor, order, id);
}

const releaseOf = (shop: Shop, { release = 0 }: Order): number =>
  Math.max(0, parseInstant(release, shop.clock) ?? 0);

/** Adds a job with nothing done, on its product's present route. */
export function addJob(shop: Shop, floor: FloorState, order: Order, id: string): void {
  const product = productOf(shop, order);
  if (!product) return;
  floor.runCount += product.runCount - (floor.jobs.get(id)?.runs.length ?? 0);
  floor.jobs.set(id, {
    id,
    order: String(order.id),
    product: product.base,
    lotSize: order.lotSize ?? 1,
    release: releaseOf(shop, order),
    runs: new Array(product.runCount).fill(null),
    received: new Array(product.counterCount).fill(0),
    started: product.steps.map(() => 0),
    finished: product.steps.map(() => 0),
    held: [],
    scraps: [],
    begun: false,
    completion: null,
  });
}

/** Tells whether there was such an order. */
export function dropOrder(floor: FloorState, id: string): boolean {
  dropJobs(floor, jobsOf(floor, id));
  floor.finishedOrders = undrafted(floor.finishedOrders).filter((other) => other !== id);
  return floor.orders.delete(id);
}

function dropJobs(floor: FloorState, jobs: readonly JobRecord[]): void {
  const ids = new Set(jobs.map(({ id }) => id));
  for (const job of jobs) {
    const { id, runs, begun, completion } = job;
    giveBackPlaces(floor, job);
    floor.runCount -= runs.length;
    if (begun && completion === null) floor.totals.inProgress--;
    floor.jobs.delete(id);
  }
  floor.transfers = floor.transfers.filter(({ job }) => !ids.has(job));
  for (const machine of floor.machines) if (machine.last && ids.has(machine.last.job)) machine.last = null;
}

export function amendOrder(change: Change, { quantity, ...fields }: Amendment): void {
  const { shop, floor, note } = change;
  const id = String(fields.id);
  const before = floor.orders.get(id);
  if (!before) {
    note(`there is no order ${id} to amend at this time`);
    return;
  }
  const order = { ...before, ...fields };
  floor.orders.set(id, order);
  for (const job of jobsOf(floor, id)) job.release = releaseOf(shop, order);
  if (quantity !== undefined) setQuantity(change, order, quantity);
}

/** The jobs that have come least far go first, the last of them before the others. A finished job always stays. */
function setQuantity(change: Change, order: FloorOrder, quantity: number): void {
  const { shop, floor, note } = change;
  const id = String(order.id);
  const jobs = jobsOf(floor, id);
  if (quantity === jobs.length) return;
  if (floor.runCount + (quantity - jobs.length) * (productOf(shop, order)?.runCount ?? 0) > LIMITS.runs) {
    note(RUNS_PAST_LIMIT);
    return;
  }
  const progress = ({ started, finished, begun }: JobRecord): number =>
    [...started, ...finished].reduce((sum, runs) => sum + runs, Number(begun));
  const unfinished = jobs.filter(({ completion }) => completion === null).reverse();
  const dropped = unfinished
    .sort((a, b) => progress(a) - progress(b))
    .slice(0, Math.max(0, jobs.length - quantity));
  const begun = dropped.filter((job) => job.begun).map((job) => job.id);
  if (begun.length > 0) note(`a quantity of ${quantity} drops work that has begun: ${listOf(begun)}`);
  dropJobs(floor, dropped);

  const ids = jobs.map((job) => job.id).filter((job) => floor.jobs.has(job));
  if (ids.length > quantity) note(`order ${id} keeps ${ids.length} jobs, as they are finished`);
  for (let number = 1; ids.length < quantity; number++) {
    const job = `${id}#${number}`;
    if (findJob(floor, job) || floor.orders.has(job)) continue;
    addJob(shop, floor, order, job);
    ids.push(job);
  }
  Object.assign(order, { quantity: ids.length, jobs: ids });
  reviewOrder(change, id);
}

/** Keeps the list of added orders that are done, and forgets the oldest once there are too many. */
export function reviewOrder({ floor, scenarioOrders }: Change, id: string): void {
  const order = floor.orders.get(id);
  if (!order || scenarioOrders.has(id)) return;
  // The last job is the likeliest to be unfinished, so a large order is seldom gone through.
  const isOpen = (job: string): boolean => findJob(floor, job)?.completion === null;
  const isDone = !isOpen(`${id}#${order.quantity ?? 1}`) && !jobIdsOf(order).some(isOpen);
  const listed = undrafted(floor.finishedOrders);
  if (listed.includes(id) === isDone) return;
  const finished = isDone ? [...listed, id] : listed.filter((other) => other !== id);
  floor.finishedOrders = finished;
  if (finished.length > FINISHED_ORDERS_KEPT) dropOrder(floor, finished[0]);
}
