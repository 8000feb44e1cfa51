import { meanOf } from '../distribution.js';
import { perShop } from '../per-shop.js';
import type { FailureClock, Need, Shop } from '../shop.js';
import type { Situation, Snapshot } from '../snapshot.js';
import { dutyOf } from './crew-availability.js';

/** The whole length to expect of a repair that has taken `elapsed` and is not over. */
export const expectedRepair = ({ repair }: FailureClock, elapsed: number): number =>
  Math.round(meanOf(repair, elapsed));

/** By machine: the end of the breakdown or repair under way, as a nominal run expects it, or else the present. */
export function machinesBack({ shop, from }: Situation): Float64Array {
  const back = new Float64Array(shop.machines.length);
  if (!from) return back;
  for (const machine of back.keys()) back[machine] = Math.max(from.time, from.machines[machine].downUntil);
  for (const { clock, end } of expectedRepairs(shop, from))
    back[clock.machine] = Math.max(back[clock.machine], end);
  return back;
}

interface Repair {
  readonly clock: FailureClock;
  readonly end: number;
}

/** The repairs under way, then those that wait, each in its turn. Runs that hold their crews may delay them further. */
function expectedRepairs(shop: Shop, { time: now, failures }: Snapshot): Repair[] {
  const inTurn = failures
    .map((failure, index) => ({
      ...failure,
      clock: shop.failures[index],
      turn: -(failure.waited ?? Number.MAX_VALUE),
    }))
    .filter(({ repairing }) => repairing)
    .sort((a, b) => a.turn - b.turn || a.clock.machine - b.clock.machine);
  const repairs: Repair[] = [];
  for (const { clock, elapsed, waited } of inTurn) {
    const start = waited === undefined ? now - elapsed : crewIsFree(shop, clock.needs, repairs, now);
    repairs.push({ clock, end: start + expectedRepair(clock, elapsed) });
  }
  return repairs;
}

function crewIsFree(shop: Shop, needs: readonly Need[], earlier: readonly Repair[], now: number): number {
  const duty = dutyOf(shop);
  for (let time = now; ; ) {
    const open = earlier.filter(({ end }) => end > time);
    const taken = open.flatMap(({ clock }) => clock.needs);
    const suffices = ({ crew, members }: Need): boolean =>
      taken.reduce((sum, other) => sum + (other.crew === crew ? other.members : 0), members) <=
      (duty[crew]?.onDuty(time) ?? shop.crews[crew].size);
    if (needs.every(suffices)) return time;
    time = Math.min(
      ...open.map(({ end }) => end),
      ...needs.map(({ crew }) => duty[crew]?.nextChange(time) ?? Infinity),
    );
  }
}

const neverFailing = perShop((shop): Shop => ({ ...shop, failures: [] }));

/** The same moment with no failure to come, and with each repair under way ending when it is expected to. */
export function withoutFailures({ shop, from }: Situation): Situation {
  if (shop.failures.length === 0) return { shop, from };
  const certain = neverFailing(shop);
  if (!from) return { shop: certain };
  const back = machinesBack({ shop, from });
  const machines = from.machines.map((machine, index) => ({
    ...machine,
    downUntil: back[index] > from.time ? back[index] : 0,
  }));
  return { shop: certain, from: { ...from, machines, failures: [] } };
}
