import { LIMITS } from '../input/limits.js';
import { unknownName } from '../input/suggest.js';
import type { Job, Product, Shop } from '../shop.js';
import type { Context } from './context.js';

type JobTables = Pick<Shop, 'jobs' | 'runCount' | 'jobOfRun' | 'stepOfRun' | 'counterCount' | 'stageCount'>;

/** Expands the orders to jobs, and the jobs to runs. */
export function compileJobs(context: Context, products: readonly Product[]): JobTables {
  const productIndex = new Map(products.map((product, index) => [product.name, index]));
  const jobs: Job[] = [];
  const taken = new Set<string>();
  let [runCount, counterCount, stageCount] = [0, 0, 0];

  for (const [index, order] of context.scenario.orders.entries()) {
    const path = ['orders', index];
    const { quantity = 1 } = order;
    const id = String(order.id);
    const release = Math.max(0, context.instant(order.release ?? 0, [...path, 'release']));
    const due = order.due === undefined ? Infinity : context.instant(order.due, [...path, 'due']);
    const maxLeadTime =
      order.maxLeadTime === undefined
        ? Infinity
        : context.duration(order.maxLeadTime, [...path, 'maxLeadTime']);
    const product = productIndex.get(String(order.product));
    if (product === undefined) {
      context.problems.add(
        [...path, 'product'],
        unknownName('product', String(order.product), productIndex.keys()),
      );
      continue;
    }
    const size = products[product];
    if (runCount + quantity * size.runCount > LIMITS.runs) {
      context.problems.add(path, `this order takes the shop past the limit of ${LIMITS.runs} runs`);
      break;
    }
    // `j1` and `j1#1` name the same job, so an order takes both.
    const numbered = Array.from({ length: quantity }, (_, k) => `${id}#${k + 1}`);
    const clash = [id, ...numbered].find((name) => taken.has(name));
    if (clash)
      context.problems.add([...path, 'id'], `"${clash}" already names a job; give each order its own id`);
    taken.add(id);
    for (const name of numbered) {
      taken.add(name);
      jobs.push({
        id: quantity === 1 ? id : name,
        order: id,
        product,
        release,
        due,
        maxLeadTime,
        firstRun: runCount,
        runCount: size.runCount,
        firstCounter: counterCount,
        firstStage: stageCount,
      });
      runCount += size.runCount;
      counterCount += size.counterCount;
      stageCount += size.steps.length;
    }
  }

  const jobOfRun = new Int32Array(runCount);
  const stepOfRun = new Int32Array(runCount);
  jobs.forEach((job, index) => {
    jobOfRun.fill(index, job.firstRun, job.firstRun + job.runCount);
    for (const step of products[job.product].steps) {
      stepOfRun.fill(step.index, job.firstRun + step.firstRun, job.firstRun + step.firstRun + step.runs);
    }
  });
  return { jobs, runCount, jobOfRun, stepOfRun, counterCount, stageCount };
}
