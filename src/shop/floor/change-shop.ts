import { produce } from 'immer';
import { listOf } from '../input/suggest.js';
import type { Product, Shop } from '../shop.js';
import { changedKeys, reviseOrders } from './change-orders.js';
import { assignCrews } from './crews.js';
import { fold, rulesOf } from './fold.js';
import { carryRoute, hasSameSteps } from './kept-routes.js';
import { newMachine } from './machines.js';
import { addJob } from './orders.js';
import { plantOf, routesOf } from './plant.js';
import { recountPlaces } from './spaces.js';
import type { FloorState, JobRecord } from './state.js';
import { machinesAt } from './to-snapshot.js';

export interface ShopChange {
  readonly floor: FloorState;
  /** What the change does to the floor, in sentences. */
  readonly changes: string[];
  /** Why it should not be made. The floor goes on all the same, for a change that was made long ago. */
  readonly problems: string[];
}

/**
 * The floor under another scenario, from `time` on. Finished work stays finished, jobs that have begun keep
 * their route, and machines that are gone keep their names.
 */
export function changeShop(state: FloorState, before: Shop, after: Shop, time: number): ShopChange {
  const [changes, problems]: string[][] = [[], []];
  if (before.clock.origin !== after.clock.origin)
    problems.push('the start cannot move, as the events count their hours from it');
  const present = fold(rulesOf(before), state, [], time);
  const old = plantOf(before, present);
  const machines = machinesAt(old, present, present.time);
  const floor = produce(present, (draft) => {
    draft.machines = structuredClone(machines);
    const revision = { old, after, floor: draft, changes, problems };
    moveMachines(revision, before);
    moveRoutes(revision);
    const change = {
      ...rulesOf(after),
      shop: plantOf(after, draft),
      floor: draft,
      note: (text: string) => changes.push(text),
    };
    draft.placesTaken = after.spaces.map(() => 0);
    for (const job of draft.jobs.values())
      recountPlaces(change.shop, draft, Object.assign(job, { held: [] }));
    reviseOrders(change, before, problems);
    assignCrews(change.shop, draft.machines, draft.time);
  });
  return { floor, changes: [...changes, ...otherChanges(before, after)], problems };
}

interface Revision {
  /** The plant that the floor's indexes have pointed into. */
  readonly old: Shop;
  readonly after: Shop;
  readonly floor: FloorState;
  readonly changes: string[];
  readonly problems: string[];
}

function moveMachines({ old, after, floor, changes }: Revision, before: Shop): void {
  const gone = old.machines.filter((name) => !after.machines.includes(name));
  const names = [...after.machines, ...gone];
  const indexes = old.machines.map((name) => names.indexOf(name));
  const records = floor.machines;
  floor.legacy = { machines: gone, routes: [] };
  floor.machines = names.map((name, index) => {
    const record = records[old.machines.indexOf(name)];
    if (record) return { ...record, index };
    const added = newMachine(index, true);
    return {
      ...added,
      bookedAt: floor.time,
      unknownSince: floor.time,
      spent: { ...added.spent, off: floor.time },
    };
  });
  for (const { run } of floor.machines) {
    if (!run) continue;
    run.needs = run.needs.flatMap(({ crew, members }) => {
      const index = after.crews.findIndex(({ name }) => name === old.crews[crew].name);
      return index < 0 ? [] : [{ crew: index, members }];
    });
    run.lacksCrew &&= run.needs.length > 0;
  }
  floor.outages = floor.outages.map((outage) => ({ ...outage, machine: indexes[outage.machine] }));
  for (const job of floor.jobs.values())
    for (const run of job.runs) if (run) run.machine = indexes[run.machine];

  for (const name of after.machines)
    if (!before.machines.includes(name)) changes.push(`machine ${name} is added`);
  for (const name of before.machines.filter((machine) => gone.includes(machine))) {
    const { run } = floor.machines[names.indexOf(name)];
    changes.push(
      `machine ${name} ${run ? `finishes ${run.job} ${run.step}, and then ` : ''}takes no more work`,
    );
  }
}

function moveRoutes({ old, after, floor, changes, problems }: Revision): void {
  const routes = routesOf(after);
  const kept: Product[] = [];
  const jobs = [...floor.jobs.values()];
  const jobsByRoute = old.products.map((_, index) => jobs.filter(({ product }) => product === index));
  const restarted: JobRecord[] = [];
  for (const [index, own] of jobsByRoute.entries()) {
    if (own.length === 0) continue;
    const route = old.products[index];
    const successor = routes.find(({ name }) => name === route.name);
    if (successor && hasSameSteps(route, successor)) {
      for (const job of own) job.product = successor.base;
      continue;
    }
    const staying = own.filter(({ begun }) => begun || !successor);
    const moving = own.filter(({ begun }) => !begun && successor);
    restarted.push(...moving);
    if (moving.length > 0) changes.push(`the new route of ${route.name} is taken by ${idsOf(moving)}`);
    if (staying.length === 0) continue;
    const unfinished = staying.filter(({ completion }) => completion === null);
    const isToDo = (position: number): boolean =>
      unfinished.some(({ started }) => started[position] < route.steps[position].runs);
    const carried = carryRoute({ old, after, gone: floor.legacy.machines, route, successor });
    for (const { position, reason } of carried.obstacles)
      if (isToDo(position)) problems.push(`${idsOf(unfinished)} could not be finished: ${reason}`);
    if (unfinished.length > 0) changes.push(`the old route of ${route.name} is kept by ${idsOf(unfinished)}`);
    for (const job of staying) job.product = routes.length + kept.length;
    kept.push(carried.route);
  }
  floor.legacy = { machines: floor.legacy.machines, routes: kept };
  for (const { id, order } of restarted) {
    const placed = floor.orders.get(order);
    if (placed) addJob(after, floor, placed, id);
  }
}

const idsOf = (jobs: readonly JobRecord[]): string => listOf(jobs.map(({ id }) => id));

/** The parts of the scenario that hold for all work from now on. */
function otherChanges({ scenario: before }: Shop, { scenario: after }: Shop): string[] {
  const told = ['machines', 'products', 'orders', '$schema'];
  const verbFor = (name: string): string =>
    !Object.hasOwn(before.products, name)
      ? 'added'
      : Object.hasOwn(after.products, name)
        ? 'changed'
        : 'removed';
  return [
    ...changedKeys(before.products, after.products).map((name) => `product ${name} is ${verbFor(name)}`),
    ...changedKeys(before, after)
      .filter((key) => !told.includes(key))
      .map((key) => `"${key}" is changed`),
  ];
}
