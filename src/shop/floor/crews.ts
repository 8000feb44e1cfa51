import { CrewPool } from '../rules/crew-pool.js';
import type { Shop } from '../shop.js';
import type { MachineRecord, OpenRun } from './state.js';
import { book, isActive, nextClosureChange, scheduledStatus } from './work.js';

type Crewed = MachineRecord & { run: OpenRun };

const crewedAmong = (shop: Shop, machines: readonly MachineRecord[]): Crewed[] =>
  shop.crews.length === 0
    ? []
    : machines.filter((machine): machine is Crewed => (machine.run?.needs.length ?? 0) > 0);

/**
 * Decides which runs have their crews from `time` on, once that instant's events are in. A run that the floor
 * has started keeps its crew, even one too many. Those that stood still share the rest, the earliest started first.
 */
export function assignCrews(shop: Shop, machines: readonly MachineRecord[], time: number): void {
  const crewed = crewedAmong(shop, machines);
  if (crewed.length === 0) return;
  const setLacking = (machine: Crewed, lacksCrew: boolean): void => {
    if (machine.run.lacksCrew === lacksCrew) return;
    book(shop, machine, time);
    machine.run.lacksCrew = lacksCrew;
  };
  const pool = new CrewPool(shop.crews);
  pool.reset();
  const waiting: Crewed[] = [];
  for (const machine of crewed) {
    if (!isActive(scheduledStatus(shop, machine, time))) setLacking(machine, true);
    else if (machine.run.lacksCrew) waiting.push(machine);
    else pool.take(machine.run.needs);
  }
  for (const machine of waiting.sort((a, b) => a.run.start - b.run.start || a.index - b.index)) {
    const { needs } = machine.run;
    if (!pool.canSupply(needs)) {
      pool.claim(needs);
      continue;
    }
    pool.take(needs);
    setLacking(machine, false);
  }
}

/** Follows the crews through the shift changes and outages that lie between two instants. */
export function followCrews(shop: Shop, machines: readonly MachineRecord[], from: number, to: number): void {
  const crewed = crewedAmong(shop, machines);
  const changeAfter = (time: number): number =>
    crewed.reduce((next, { index }) => Math.min(next, nextClosureChange(shop, index, time)), Infinity);
  for (let time = changeAfter(from); time < to; time = changeAfter(time)) assignCrews(shop, crewed, time);
}
