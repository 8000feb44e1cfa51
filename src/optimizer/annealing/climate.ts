import { timetableSuffices } from '../fast-paths.js';
import { type Heat, temperature } from '../iphfm/cooling.js';
import type { Problem } from '../problem.js';
import { waitsMayHelp } from './waits.js';

/** How the chains of one round anneal. */
export interface Climate {
  /** In typical run times. */
  readonly degrees: number;
  /** On rugged ground, a chain is kept hot enough to take this share of its uphill moves. */
  readonly uphillShare: number;
  /** The shares of the chains that have the kernel weigh every move, and that search for waits on purpose. */
  readonly simulatedShare: number;
  readonly waitingShare: number;
}

/** The first and the last temperature of a cycle. */
const HOT = 0.2;
const COLD = 0.005;
/** A chain with fewer evaluations than this for each run could not recover from the full heat. */
const FULL_HEAT_SWEEPS = 1000;
/** The most that each share can be. */
const UPHILL_SHARE = 0.16;
const SIMULATED_SHARE = 1 / 3;
const WAITING_SHARE = 1 / 3;

/** `evaluations` is what one chain can expect to make in the whole cycle. The fewer, the less it can afford. */
export function climateOf(problem: Problem, heat: Heat, evaluations: number): Climate {
  const leisure = Math.min(1, evaluations / problem.shop.runCount / FULL_HEAT_SWEEPS);
  return {
    degrees: temperature(Math.max(COLD, HOT * leisure), COLD, heat),
    uphillShare: UPHILL_SHARE * Math.sqrt(leisure) * (1 - heat.cooled),
    simulatedShare: timetableSuffices(problem) ? 0 : SIMULATED_SHARE * Math.sqrt(leisure),
    waitingShare: waitsMayHelp(problem) ? WAITING_SHARE * leisure ** 0.25 : 0,
  };
}
