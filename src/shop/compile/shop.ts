import { type Scenario, scenarioSchema } from '../format/scenario.js';
import { InputError } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { conform, hasKey } from '../input/schema-tools.js';
import type { Shop } from '../shop.js';
import { Context } from './context.js';
import { checkStaffing, withStaffedMachines } from './crews.js';
import { compileJobs } from './jobs.js';
import { compileFailures, compileOutages, compileSetups } from './machines.js';
import { checkAwaitedOrders } from './order-links.js';
import { compileProducts } from './products.js';
import { compileHolidays, compileShifts } from './shifts.js';

/** Checks a scenario and compiles it. Nothing behind this edge checks it again. */
export function compileShop(document: unknown): Shop {
  if (hasKey(document, 'operations'))
    throw new InputError({ path: [], message: 'this is a plan, where a scenario is expected' });
  const scenario = conform(scenarioSchema, document);
  checkSize(scenario);
  const context = new Context(scenario);
  const spaces = Object.entries(scenario.spaces ?? {}).map(([name, size]) => ({ name, size }));
  const jobTables = compileJobs(context, compileProducts(context, spaces));
  const { products } = jobTables;
  checkAwaitedOrders(context);
  const shop: Shop = {
    scenario,
    name: String(scenario.name ?? 'Shop'),
    clock: context.clock,
    machines: context.machines,
    groups: context.groups,
    ...jobTables,
    spaces,
    outages: compileOutages(context),
    failures: compileFailures(context, products),
    ...compileShifts(context),
    holidays: compileHolidays(context),
    setups: compileSetups(context, products),
  };
  checkStaffing(context, shop);
  context.problems.throwIfAny();
  return withStaffedMachines(shop);
}

function checkSize({ machines, products }: Scenario): void {
  if (machines.length > LIMITS.machines) {
    throw new InputError({ path: ['machines'], message: `past the limit of ${LIMITS.machines} machines` });
  }
  const steps = Object.values(products).flat();
  if (steps.length * machines.length > LIMITS.stepTimes) {
    throw new InputError({
      path: ['products'],
      message: `steps times machines is past the limit of ${LIMITS.stepTimes}`,
    });
  }
  for (const [name, route] of Object.entries(products)) {
    if (route.reduce((runs, step) => runs + (step.runs ?? 1), 0) <= LIMITS.runs) continue;
    throw new InputError({ path: ['products', name], message: `past the limit of ${LIMITS.runs} runs` });
  }
}
