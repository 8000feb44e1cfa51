import type { ObjectiveName } from '../../shop/objectives.js';
import type { Shop } from '../../shop/shop.js';
import type { Figures, Problem } from '../problem.js';
import { type Limit, limitsHeld, slipOf } from './limits.js';

/** A plan's times, from the kernel or from a timetable. */
export interface Timing {
  readonly makespan: number;
  /** By job, by machine and by run. */
  readonly completion: Float64Array;
  readonly load: Float64Array;
  readonly start: Float64Array;
}

/** Reads a problem's figures off a timing. Each reading overwrites the last. */
export class ObjectiveEvaluator implements Figures {
  readonly values: number[];
  readonly slips: number[];
  overrun = 0;
  private readonly shop: Shop;
  private readonly limits: readonly Limit[];
  private readonly readers: readonly Reader[];

  constructor(problem: Problem) {
    const { shop, objectives } = problem;
    this.shop = shop;
    this.limits = limitsHeld(problem);
    this.readers = objectives.map((name) => READERS[name]);
    this.values = objectives.map(() => Number.NaN);
    this.slips = this.limits.map(() => Number.NaN);
  }

  read(timing: Timing): this {
    const { shop, limits, readers, values, slips } = this;
    for (let i = 0; i < readers.length; i++) values[i] = readers[i](timing, shop);
    let overrun = 0;
    for (let i = 0; i < limits.length; i++) {
      slips[i] = Math.ceil(limits[i].weight * slipOf(shop, limits[i], timing));
      if (slips[i] > 0) overrun += slips[i];
    }
    this.overrun = overrun;
    return this;
  }
}

export const copyOf = ({ values, slips, overrun }: Figures): Figures => ({
  values: values.slice(),
  slips: slips.slice(),
  overrun,
});

type Reader = (timing: Timing, shop: Shop) => number;

const READERS: Record<ObjectiveName, Reader> = {
  makespan: ({ makespan }) => makespan,
  totalLoad: ({ load }) => excessOver(0, load),
  totalCompletion: ({ completion }) => excessOver(0, completion),
  totalTardiness: ({ completion }, { jobs }) => {
    let sum = 0;
    for (let job = 0; job < jobs.length; job++) sum += Math.max(0, completion[job] - jobs[job].due);
    return sum;
  },
  weightedTardiness: ({ completion }, { jobs }) => {
    let sum = 0;
    for (let job = 0; job < jobs.length; job++)
      sum += jobs[job].priority * Math.max(0, completion[job] - jobs[job].due);
    return sum;
  },
  maxLoad: ({ load }) => {
    let most = 0;
    for (let machine = 0; machine < load.length; machine++) if (load[machine] > most) most = load[machine];
    return most;
  },
};

/** The sum of what lies above `level`. */
export function excessOver(level: number, times: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < times.length; i++) if (times[i] > level) sum += times[i] - level;
  return sum;
}
