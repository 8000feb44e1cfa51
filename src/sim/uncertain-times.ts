import { type Shop, withSteps } from '../shop/shop.js';
import type { Outcome, Simulator } from './outcome.js';

/** Versions of a shop's times, all as likely. Each lists every step's time on each of its machines, in order. */
export type TimeDraws = readonly Float64Array[];

/** Runs each replication under one version of the times, so that an error in them holds for all of its runs. */
export class UncertainTimes implements Simulator {
  private readonly shop: Shop;
  private readonly simulator: Simulator;

  /** The simulator must read each step's `time` as it goes. */
  constructor(
    shop: Shop,
    private readonly draws: TimeDraws,
    simulatorOf: (shop: Shop) => Simulator,
  ) {
    this.shop = withSteps(shop, (step) => ({ ...step, time: step.time.slice() }));
    this.simulator = simulatorOf(this.shop);
  }

  run(replication: number): Outcome {
    const times = this.draws[replication % this.draws.length];
    let next = 0;
    for (const { machines, time } of this.shop.steps)
      for (const machine of machines) time[machine] = times[next++];
    return this.simulator.run(replication);
  }
}
