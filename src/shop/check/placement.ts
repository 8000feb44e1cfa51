import { LIMITS } from '../input/limits.js';
import type { Schedule } from '../plan/sequence.js';
import { NONE } from '../shop.js';
import { hasStarted, type Situation } from '../snapshot.js';
import { HOUR } from '../time.js';
import { type Breach, breach } from './breach.js';

/** No calendar is laid out beyond this. */
export const HORIZON = LIMITS.hours * HOUR;

const isInstant = (ms: number): boolean => ms >= 0 && ms <= HORIZON;

/** Each run yet to start is planned once, on a machine that can do it. The other constraints count on this. */
export function* everyRunIsPlaced({ shop, from }: Situation, schedule: Schedule): Iterable<Breach> {
  const listings = new Int32Array(shop.runCount);
  for (const run of schedule.order) listings[run]++;

  const faultOf = (run: number): string | undefined => {
    const [machine, start, end] = [schedule.machine[run], schedule.start[run], schedule.end[run]];
    const untimely = `is not planned between hour 0 and hour ${LIMITS.hours}`;
    if (end !== NONE && !isInstant(end)) return untimely;
    if (hasStarted(from, run)) return undefined;
    if (listings[run] === 0 || machine === NONE) return 'is left out';
    if (listings[run] > 1) return 'is planned twice';
    if (!shop.steps[shop.stepOfRun[run]].machines.includes(machine)) {
      return `is planned on ${shop.machines[machine]}, which cannot do it`;
    }
    return isInstant(start) ? undefined : untimely;
  };
  for (const run of listings.keys()) {
    const fault = faultOf(run);
    if (fault) yield breach(shop, 'placement', [run], fault);
  }
}
