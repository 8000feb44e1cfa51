import { type Shop, type Step, withSteps } from '../../shop/shop.js';
import type { TimeDraws } from '../../sim/uncertain-times.js';
import { type Moments, scaled, widened } from './overrun.js';
import type { Pace } from './pace.js';

/** A shop's times at a floor's pace. */
export class PacedShop {
  /** By step: the pace of its slack and rework, which are the same on all its machines. */
  private readonly overrunPace: number[];

  constructor(
    private readonly modeled: Shop,
    private readonly pace: Pace,
    private readonly overrunOf: (step: Step) => Moments,
  ) {
    this.overrunPace = modeled.steps.map(
      (step) =>
        step.machines.reduce((sum, machine) => sum + pace.of(step, machine), 0) / step.machines.length,
    );
  }

  /** Each step keeps its machines in the scenario's order, which is the one that the floor goes by. */
  shop(): Shop {
    const { pace } = this;
    return withSteps(this.modeled, (step) => {
      const factor = this.overrunPace[step.index];
      const time = step.time.slice();
      for (const machine of step.machines) time[machine] = this.timeOf(step, machine, pace.mean);
      const slack = step.slack && scaled(step.slack, factor);
      const spread = pace.extraSpread * this.expectedOf(step, step.machines[0]);
      return {
        ...step,
        time,
        slack: spread > 0 ? widened(slack, spread) : slack,
        rework: step.rework && { ...step.rework, time: scaled(step.rework.time, factor) },
      };
    });
  }

  timeDraws(draws: readonly Float64Array[]): TimeDraws {
    const pairs = this.modeled.steps.flatMap((step) =>
      Array.from(step.machines, (machine) => ({ step, machine })),
    );
    return draws.map((effects) =>
      Float64Array.from(pairs, ({ step, machine }) => this.timeOf(step, machine, effects)),
    );
  }

  private expectedOf(step: Step, machine: number): number {
    return step.time[machine] + this.overrunOf(step).mean;
  }

  /** The time that gives a run its whole expected length at this pace, beside the step's slack and rework. */
  private timeOf(step: Step, machine: number, effects: Float64Array): number {
    const whole = this.pace.of(step, machine, effects) * this.expectedOf(step, machine);
    return Math.max(0, Math.round(whole - this.overrunPace[step.index] * this.overrunOf(step).mean));
  }
}

/** A search counts on each step's first machine being its fastest. */
export const withFastestFirst = (shop: Shop): Shop =>
  withSteps(shop, (step) => ({
    ...step,
    machines: step.machines.toSorted((a, b) => step.time[a] - step.time[b] || a - b),
  }));
