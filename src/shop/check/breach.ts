import { describeRun, nameOfRun, type RunName } from '../names.js';
import type { Shop } from '../shop.js';
import { toHours } from '../time.js';

export type Constraint =
  | 'placement'
  | 'past'
  | 'release'
  | 'order'
  | 'notBefore'
  | 'previousStep'
  | 'stock'
  | 'transfer'
  | 'machine'
  | 'outage'
  | 'shift'
  | 'duration'
  | 'crew'
  | 'space';

/** One way in which a plan cannot be carried out as written. */
export interface Breach {
  constraint: Constraint;
  /** The run at fault, then those that it clashes with. */
  runs: RunName[];
  message: string;
}

/** `fault` goes on from the name of the first run. */
export function breach(shop: Shop, constraint: Constraint, runs: readonly number[], fault: string): Breach {
  return {
    constraint,
    runs: runs.map((run) => nameOfRun(shop, run)),
    message: `${describeRun(shop, runs[0])} ${fault}`,
  };
}

/** Exact enough to tell two milliseconds apart, as a breach may be that small. */
export const exactHours = (ms: number): string => `${Number(toHours(ms).toFixed(7))} h`;
