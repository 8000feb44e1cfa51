import { LIMITS } from '../input/limits.js';
import { unknownName } from '../input/suggest.js';
import type { Job, Product, Shop } from '../shop.js';
import type { Context } from './context.js';
import { Lots } from './lots.js';
import { circleOfOrders } from './order-links.js';

const NO_JOBS: readonly number[] = [];

type JobTables = Pick<
  Shop,
  'products' | 'steps' | 'jobs' | 'runCount' | 'jobOfRun' | 'stepOfRun' | 'counterCount' | 'stageCount'
>;

/** The jobs that a floor has for an order, whatever its quantity and product say: each with its own route. */
export type Roster = (order: string) => readonly { readonly id: string; readonly product: number }[];

/** Expands the orders to jobs, and the jobs to runs. The known products keep their indexes, and lots are added. */
export function compileJobs(context: Context, known: readonly Product[], roster?: Roster): JobTables {
  const productIndex = new Map<string, number>();
  for (const { name, base } of known) if (!productIndex.has(name)) productIndex.set(name, base);
  const lots = new Lots(context, known);
  const { products, steps } = lots;
  const jobs: Job[] = [];
  const taken = new Set<string>();
  let [runCount, counterCount, stageCount] = [0, 0, 0];

  for (const [index, order] of context.scenario.orders.entries()) {
    const path = ['orders', index];
    const { quantity = 1, lotSize = 1, priority = 1 } = order;
    const id = String(order.id);
    const release = Math.max(0, context.instant(order.release ?? 0, [...path, 'release']));
    const due = order.due === undefined ? Infinity : context.instant(order.due, [...path, 'due']);
    const maxLeadTime =
      order.maxLeadTime === undefined
        ? Infinity
        : context.duration(order.maxLeadTime, [...path, 'maxLeadTime']);
    const base = productIndex.get(String(order.product));
    if (base === undefined) {
      context.problems.add(
        [...path, 'product'],
        unknownName('product', String(order.product), productIndex.keys()),
      );
      continue;
    }
    if (!roster && runCount + quantity * products[base].runCount > LIMITS.runs) {
      context.problems.add(path, `this order takes the shop past the limit of ${LIMITS.runs} runs`);
      break;
    }
    // `j1` and `j1#1` name the same job, so an order takes both.
    const numbered = Array.from({ length: quantity }, (_, k) => `${id}#${k + 1}`);
    const clash = [id, ...numbered].find((name) => taken.has(name));
    if (clash && !roster)
      context.problems.add([...path, 'id'], `"${clash}" already names a job; give each order its own id`);
    taken.add(id);
    for (const name of numbered) taken.add(name);
    const own = roster?.(id) ?? numbered.map((name) => ({ id: quantity === 1 ? id : name, product: base }));
    for (const job of own) {
      const product = lots.indexOf(job.product, lotSize, [...path, 'lotSize']);
      const size = products[product];
      jobs.push({
        id: job.id,
        order: id,
        product,
        release,
        due,
        maxLeadTime,
        priority,
        after: NO_JOBS,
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
  return {
    products,
    steps,
    jobs: linked(context, jobs),
    runCount,
    jobOfRun,
    stepOfRun,
    counterCount,
    stageCount,
  };
}

/** The jobs, each with those that its order waits for. */
function linked({ scenario: { orders }, problems }: Context, jobs: Job[]): Job[] {
  const waiting = orders.filter(({ after }) => after?.length);
  if (waiting.length === 0) return jobs;
  const circle = circleOfOrders(orders);
  if (circle) problems.add(['orders', circle.index, 'after'], circle.message);
  const jobsOf = new Map(orders.map(({ id }): [string, number[]] => [String(id), []]));
  for (const [index, { order }] of jobs.entries()) jobsOf.get(order)?.push(index);
  const awaited = new Map(
    waiting.map(({ id, after = [] }) => [
      String(id),
      [...new Set(after.map(String))].flatMap((name) => jobsOf.get(name) ?? []),
    ]),
  );
  return jobs.map((job) => ({ ...job, after: awaited.get(job.order) ?? NO_JOBS }));
}
