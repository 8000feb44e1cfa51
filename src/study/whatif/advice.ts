import type { Summary } from '../statistics/summary.js';
import { RECOVERIES, type WhatIfCase, type WhatIfResult } from './results.js';

/** Three minutes: no plan is worth changing for less. */
export const LEAST_GAIN = 0.05;
/** Nor for less than this share of the time left: an hour in three weeks. */
const LEAST_SHARE = 0.002;

type Compared = Pick<WhatIfResult, 'nominal' | 'replications' | 'breakdowns' | 'cases'>;

export const mildestFirst = (cases: readonly WhatIfCase[]): WhatIfCase[] =>
  cases.toSorted((a, b) => RECOVERIES.indexOf(a.recovery) - RECOVERIES.indexOf(b.recovery));

/** The policy that changes least, unless another clearly keeps its promises better, or as well and ends sooner. */
export function advisedCase(result: Compared): WhatIfCase | undefined {
  const [mildest, ...others] = mildestFirst(result.cases);
  const beats = (a: WhatIfCase, b: WhatIfCase): boolean => {
    const lessLate = clearLead(result, a.overdueSaved, b.overdueSaved);
    if (lessLate !== 0) return lessLate > 0;
    const timeLeft = b.makespan.mean - (result.breakdowns[0]?.at ?? 0);
    return clearLead(result, a.gain, b.gain) > Math.max(0, LEAST_SHARE * timeLeft);
  };
  return others.reduce((best, other) => (beats(other, best) ? other : best), mildest);
}

/** How much more `a` saves than `b`; 0 where that is too little to matter, or could be luck. */
export function clearLead({ nominal, replications }: Compared, a: Summary, b: Summary): number {
  const lead = a.mean - b.mean;
  // One random replication has no interval, so all that it shows may be luck.
  const areApart = nominal || (replications > 1 && (a.ci95[0] > b.ci95[1] || b.ci95[0] > a.ci95[1]));
  return areApart && Math.abs(lead) >= LEAST_GAIN ? lead : 0;
}
