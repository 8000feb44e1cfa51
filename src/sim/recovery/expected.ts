import { type Distribution, quantile } from '../../shop/distribution.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';

const POINTS = 256;

/** The shop in which each run takes, for certain, what it takes on average with its slack and rework. */
export function expectedShop(shop: Shop): Shop {
  const steps = shop.steps.map(expectedStep);
  const products = shop.products.map((product) => ({
    ...product,
    steps: product.steps.map(({ index }) => steps[index]),
  }));
  return { ...shop, steps, products };
}

function expectedStep(step: Step): Step {
  const { slack, rework } = step;
  if (!slack && !rework) return step;
  const reworked = rework ? rework.chance * meanSum(0, rework.time) : 0;
  const time = step.time.map((nominal) =>
    nominal === NONE ? NONE : Math.round((slack ? meanSum(nominal, slack) : nominal) + reworked),
  );
  return { ...step, time, slack: null, rework: null };
}

/** The mean of `time` plus a draw, which is cut off at zero. */
function meanSum(time: number, distribution: Distribution): number {
  let sum = 0;
  for (let point = 0; point < POINTS; point++)
    sum += Math.max(0, time + quantile(distribution, (point + 0.5) / POINTS));
  return sum / POINTS;
}
