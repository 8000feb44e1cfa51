import { dutyOf } from '../rules/crew-availability.js';
import { CrewPool } from '../rules/crew-pool.js';
import type { Need, Shop } from '../shop.js';
import type { MachineRecord, OpenRun, Stop } from './state.js';
import { book, isActive, nextClosureChange, scheduledStatus } from './work.js';

// Events do not say who works where, so the crews are played by the kernel's rules, around the recorded runs.

type Crewed = MachineRecord & { run: OpenRun };

interface Repair {
  readonly stop: Stop;
  readonly needs: readonly Need[];
}

const crewedAmong = (machines: readonly MachineRecord[]): Crewed[] =>
  machines.filter((machine): machine is Crewed => (machine.run?.needs.length ?? 0) > 0);

/** The failures that need a crew, in their order. Events do not say which clock ran out, so it is the first. */
function repairsAmong({ failures }: Shop, machines: readonly MachineRecord[]): Repair[] {
  const repairs = new Map<number, Repair>();
  for (const { stop, index } of machines) {
    if (stop?.until !== null || repairs.has(index)) continue;
    const needs = failures.find(({ machine }) => machine === index)?.needs ?? [];
    if (needs.length > 0) repairs.set(index, { stop, needs });
  }
  return [...repairs]
    .sort(([a, first], [b, second]) => first.stop.since - second.stop.since || a - b)
    .map(([, repair]) => repair);
}

/**
 * Decides who has a crew from `time` on, once that instant's events are in. A run that the floor has shown at work
 * keeps its crew, even one too many, until a shift ends. Repairs and then paused runs share the rest, each in turn.
 */
export function assignCrews(shop: Shop, machines: readonly MachineRecord[], time: number): void {
  if (shop.crews.length === 0) return;
  const crewed = crewedAmong(machines).sort((a, b) => a.run.start - b.run.start || a.index - b.index);
  const repairs = repairsAmong(shop, machines);
  if (crewed.length + repairs.length === 0) return;
  const setLacking = (machine: Crewed, lacksCrew: boolean): void => {
    if (machine.run.lacksCrew === lacksCrew) return;
    book(shop, machine, time);
    machine.run.lacksCrew = lacksCrew;
  };
  const duty = dutyOf(shop);
  const pool = new CrewPool(shop.crews);
  for (const [crew, shifts] of duty.entries()) if (shifts) pool.onDuty[crew] = shifts.onDuty(time);
  const serve = (needs: readonly Need[]): boolean => {
    const isServed = pool.canSupply(needs);
    if (isServed) pool.take(needs);
    else pool.claim(needs);
    return isServed;
  };

  const usable = new Set(crewed.filter((machine) => isActive(scheduledStatus(shop, machine, time))));
  for (const machine of crewed) if (!usable.has(machine)) setLacking(machine, true);
  const atWork = crewed.filter(({ run }) => !run.lacksCrew);
  const earlier = atWork.filter(({ run }) => run.shownAt < time);
  for (const { stop, needs } of repairs) if (stop.attendedAt !== null) pool.take(needs);
  for (const { run } of earlier) pool.take(run.needs);

  const hasShrunk = ({ crew }: Need): boolean =>
    time > 0 && pool.onDuty[crew] < (duty[crew]?.onDuty(time - 1) ?? 0);
  for (const machine of earlier.toReversed()) {
    const { needs } = machine.run;
    if (!pool.isOverdrawn(needs.filter(hasShrunk))) continue;
    pool.giveBack(needs);
    setLacking(machine, true);
  }

  for (const { run } of atWork) if (run.shownAt >= time) pool.take(run.needs);
  for (const { stop, needs } of repairs) if (stop.attendedAt === null && serve(needs)) stop.attendedAt = time;
  for (const machine of usable)
    if (machine.run.lacksCrew && serve(machine.run.needs)) setLacking(machine, false);
}

/** Follows the crews through the shift changes and outages that lie between two instants. */
export function followCrews(shop: Shop, machines: readonly MachineRecord[], from: number, to: number): void {
  if (shop.crews.length === 0) return;
  const crewed = crewedAmong(machines);
  const isWaitedFor = (): boolean =>
    crewed.length > 0 || repairsAmong(shop, machines).some(({ stop }) => stop.attendedAt === null);
  const changeAfter = (time: number): number =>
    Math.min(
      ...crewed.map(({ index }) => nextClosureChange(shop, index, time)),
      ...dutyOf(shop).map((duty) => duty?.nextChange(time) ?? Infinity),
    );
  for (let time = changeAfter(from); time < to && isWaitedFor(); time = changeAfter(time))
    assignCrews(shop, machines, time);
}
