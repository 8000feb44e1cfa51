import type { Product, Step } from '../shop.js';
import { runsSupplied } from './supply.js';

/** How far one job has come, with no clock and no machines. */
export interface Walk {
  /** By step: how many of its runs are done. */
  readonly started: Int32Array;
  /** By counter. */
  readonly received: Float64Array;
  /** The steps at which it has stopped with a run ready. */
  readonly ready: readonly Step[];
}

/** Goes on from `from` with every run that can follow, but for those of the steps at which it `stops`. */
export function walk(
  { steps, counterCount }: Product,
  from: Int32Array,
  stops: (step: Step) => boolean,
): Walk {
  const started = new Int32Array(steps.length);
  const received = new Float64Array(counterCount);
  const start = ({ position, outputs }: Step, runs: number): void => {
    started[position] += runs;
    for (const { counter, units } of outputs) received[counter] += runs * units;
  };
  const runsReady = (step: Step): number => runsSupplied(step, received, 0) - started[step.position];

  for (const step of steps) start(step, from[step.position]);
  for (let moved = true; moved; ) {
    moved = false;
    for (const step of steps) {
      if (stops(step) || runsReady(step) <= 0) continue;
      start(step, runsReady(step));
      moved = true;
    }
  }
  return { started, received, ready: steps.filter((step) => runsReady(step) > 0) };
}

/** The same counts, with one more run of `step`. */
export const withRun = (started: Int32Array, { position }: Step): Int32Array =>
  started.with(position, started[position] + 1);
