import type { Sequence } from '../../shop/plan/sequence.js';
import { kernelFor } from '../../sim/experiment.js';
import { Sampler } from '../../sim/random/sampler.js';
import { type BudgetMeter, SIMULATION_COST } from '../budget.js';
import { isStochastic } from '../expected-shop.js';
import { CostReader, type CostSample, type ScheduleProblem } from './cost.js';

/** More replications than this would tell apart only plans that no planner could. */
const MOST_REPLICATIONS = 1000;

/** Puts all plans through the same replications: at least one, and then as many as the meter allows. */
export function sampleCosts(
  problem: ScheduleProblem,
  plans: readonly Sequence[],
  seed: string,
  meter: BudgetMeter,
): CostSample[] {
  const { shop, from } = problem;
  const reader = new CostReader(problem);
  const sampler = new Sampler(shop, seed, from?.scraps);
  const kernels = plans.map((plan) => kernelFor({ shop, from, dispatch: { plan } }, { sampler }));
  const samples = plans.map((): CostSample => ({ finishes: [], rests: [] }));
  const most = isStochastic(shop) ? MOST_REPLICATIONS : 1;
  for (let replication = 0; replication === 0 || (replication < most && meter.isLeft); replication++) {
    kernels.forEach((kernel, index) => {
      const { finish, rest } = reader.read(kernel.run(replication));
      samples[index].finishes.push(finish);
      samples[index].rests.push(rest);
    });
    meter.spent += plans.length * SIMULATION_COST;
  }
  return samples;
}
