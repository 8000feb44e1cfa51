import { meanOf } from '../distribution.js';
import type { FailureClock } from '../shop.js';
import type { Situation } from '../snapshot.js';

/** The whole length to expect of a repair that has taken `elapsed` and is not over. */
export const expectedRepair = ({ repair }: FailureClock, elapsed: number): number =>
  Math.round(meanOf(repair, elapsed));

/** By machine: the end of the breakdown or repair under way, as a nominal run expects it, or else the present. */
export function machinesBack({ shop, from }: Situation): Float64Array {
  const back = new Float64Array(shop.machines.length);
  if (!from) return back;
  for (const machine of back.keys()) back[machine] = Math.max(from.time, from.machines[machine].downUntil);
  from.failures.forEach(({ repairing, elapsed }, index) => {
    if (!repairing) return;
    const clock = shop.failures[index];
    back[clock.machine] = Math.max(back[clock.machine], from.time - elapsed + expectedRepair(clock, elapsed));
  });
  return back;
}

/** The same moment with no failure to come, and with each repair under way ending when it is expected to. */
export function withoutFailures({ shop, from }: Situation): Situation {
  if (shop.failures.length === 0) return { shop, from };
  const certain = { ...shop, failures: [] };
  if (!from) return { shop: certain };
  const back = machinesBack({ shop, from });
  const machines = from.machines.map((machine, index) => ({
    ...machine,
    downUntil: back[index] > from.time ? back[index] : 0,
  }));
  return { shop: certain, from: { ...from, machines, failures: [] } };
}
