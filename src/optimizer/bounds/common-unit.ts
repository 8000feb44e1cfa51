import { machinesBack } from '../../shop/rules/repair.js';
import type { Situation } from '../../shop/snapshot.js';

const QUARTER_HOUR = 900_000;

/** The greatest time of which every start and finish is a multiple, in a plan that never waits on purpose. */
export function commonUnit(situation: Situation): number {
  const { shop, from } = situation;
  const shifts = [...shop.shifts, ...shop.crews.map((crew) => crew.shifts)]
    .flat()
    .flatMap((shift) => [1000 * shift.from, 1000 * shift.to]);
  const times = [
    shop.steps.flatMap(({ machines, time, transfer }) => [transfer, ...Array.from(machines, (m) => time[m])]),
    shop.steps.map(({ setup }) => setup),
    shop.jobs.map(({ release }) => release),
    shop.outages.flatMap((outage) => [outage.from, outage.to]),
    shop.setups.flat().map(({ time }) => time),
    // Time zones lie whole quarters of an hour apart.
    shifts.length > 0 ? [...shifts, QUARTER_HOUR, Math.abs(shop.clock.origin)] : [],
    from ? [from.time, ...machinesBack(situation), ...from.arrival.filter((time) => time > from.time)] : [],
    from?.machines
      .flatMap((machine) => [machine, ...(machine.queued ?? [])])
      .flatMap(({ setupLeft, worked }) => [setupLeft, worked]) ?? [],
  ];
  return times.flat().reduce(greatestDivisor, 0) || 1;
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));
