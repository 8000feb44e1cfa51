import { Context } from '../compile/context.js';
import { compileJobs, type Roster } from '../compile/jobs.js';
import type { Order } from '../format/scenario.js';
import { NONE, type Product, type Shop } from '../shop.js';
import { jobIdsOf } from './orders.js';
import { undrafted } from './recent.js';
import type { AnnouncedOutage, FloorState, Legacy } from './state.js';

/** Remembers each answer for as long as both arguments live. Neither ever changes, so the answer stays true. */
function remembering<Part extends object, Rest extends unknown[]>(
  derive: (shop: Shop, part: Part, ...rest: Rest) => Shop,
): (shop: Shop, part: Part, ...rest: Rest) => Shop {
  const answers = new WeakMap<Shop, WeakMap<Part, Shop>>();
  return (shop, part, ...rest) => {
    const byPart = answers.get(shop) ?? new WeakMap<Part, Shop>();
    const answer = byPart.get(part) ?? derive(shop, part, ...rest);
    answers.set(shop, byPart.set(part, answer));
    return answer;
  };
}

/** The scenario's own products, without their lots. */
export const routesOf = ({ products }: Shop): Product[] => products.filter(({ lotSize }) => lotSize === 1);

const withLegacy = remembering((shop, legacy: Legacy) => {
  if (legacy.machines.length + legacy.routes.length === 0) return shop;
  const machines = [...shop.machines, ...legacy.machines];
  let stepCount = 0;
  const products = [...routesOf(shop), ...legacy.routes].map((route, product) => ({
    ...route,
    base: product,
    steps: route.steps.map((step) => ({
      ...step,
      index: stepCount++,
      product,
      time: Float64Array.from(machines, (_, machine) => step.time[machine] ?? NONE),
    })),
  }));
  const none = legacy.machines.map(() => []);
  return {
    ...shop,
    machines,
    shifts: [...shop.shifts, ...none],
    setups: [...shop.setups, ...none],
    products,
    steps: products.flatMap(({ steps }) => steps),
  };
});

const withOutages = remembering((shop, announced: readonly AnnouncedOutage[]) =>
  announced.length === 0
    ? shop
    : { ...shop, outages: [...shop.outages, ...announced].sort((a, b) => a.from - b.from) },
);

const withFloorOrders = remembering((plant, _: FloorState['orders'], floor: FloorState, scenario: Shop) => {
  const orders = Array.from(floor.orders.values(), ({ jobs: _ids, ...order }) => order);
  const isUntouched =
    plant.products === scenario.products &&
    JSON.stringify([...floor.orders.values()]) === JSON.stringify(scenario.scenario.orders);
  if (isUntouched) return plant;
  const roster: Roster = (id) => {
    const order = floor.orders.get(id);
    return (order ? jobIdsOf(order) : []).flatMap((job) => floor.jobs.get(job) ?? []);
  };
  return withOrders(plant, orders, roster);
});

/** The same shop with other orders. */
export function withOrders(shop: Shop, orders: Order[], roster?: Roster): Shop {
  const context = new Context({ ...shop.scenario, orders });
  const tables = compileJobs(context, routesOf(shop), roster);
  context.problems.throwIfAny();
  return { ...shop, scenario: context.scenario, ...tables };
}

/** The machines, routes and outages that the floor's indexes point into. Its jobs are not the floor's. */
export const plantOf = (scenario: Shop, { legacy, outages }: Pick<FloorState, 'legacy' | 'outages'>): Shop =>
  withOutages(withLegacy(scenario, undrafted(legacy)), undrafted(outages));

/** The shop as the floor has it. It is the same object until the orders, the outages or the scenario change. */
export const shopOf = (scenario: Shop, floor: FloorState): Shop =>
  withFloorOrders(plantOf(scenario, floor), floor.orders, floor, scenario);
