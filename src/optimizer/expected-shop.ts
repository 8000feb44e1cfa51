import { meanOf } from '../shop/distribution.js';
import { NONE, type Shop, type Step } from '../shop/shop.js';

/** Whether any replication can differ from the nominal run. */
export const isStochastic = ({ steps, failures }: Shop): boolean =>
  failures.length > 0 || steps.some(({ slack, rework }) => slack || rework);

/** The shop with each time stretched by its mean slack, its mean rework and its machine's share of repairs. */
export function expectedShop(shop: Shop): Shop {
  const stretch = shop.machines.map(() => 1);
  for (const { machine, between, repair } of shop.failures)
    stretch[machine] += Math.max(0, meanOf(repair)) / Math.max(1, meanOf(between));
  const steps = shop.steps.map((step): Step => {
    const slack = step.slack ? meanOf(step.slack) : 0;
    const rework = step.rework ? step.rework.chance * Math.max(0, meanOf(step.rework.time)) : 0;
    const time = step.time.map((nominal, machine) =>
      nominal === NONE ? NONE : Math.round((Math.max(0, nominal + slack) + rework) * stretch[machine]),
    );
    return { ...step, time, machines: step.machines.toSorted((a, b) => time[a] - time[b] || a - b) };
  });
  const products = shop.products.map((product) => ({
    ...product,
    steps: product.steps.map(({ index }) => steps[index]),
  }));
  return { ...shop, steps, products };
}
