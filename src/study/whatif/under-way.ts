import { machinesBack } from '../../shop/rules/repair.js';
import type { Outage } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { toHours } from '../../shop/time.js';
import type { Recovery, WhatIfResult } from './results.js';

/** The breakdowns that a what-if is about, in a shop where some machines may be down already. */
export interface Subject {
  /** What the policies meet. Those under way come first, and begin anew at the present, which raises their alarm. */
  readonly breakdowns: readonly Outage[];
  /** The machines among them that are down already. */
  readonly underWay: readonly number[];
}

/** The machines that are down now for a cause that no plan foresaw. */
export function brokenMachines(situation: Situation): number[] {
  const { shop, from } = situation;
  if (!from) return [];
  const back = machinesBack(situation);
  const isPlanned = (machine: number): boolean =>
    shop.outages.some(
      (outage) => outage.machine === machine && outage.from <= from.time && outage.to >= back[machine],
    );
  return [...back.keys()].filter((machine) => back[machine] > from.time && !isPlanned(machine));
}

export type Question = readonly Outage[] | 'under way';

/** Recoveries that are asked for with no breakdown are from those under way. */
export const questionOf = (breakdowns: readonly Outage[], recoveries: readonly Recovery[]): Question =>
  breakdowns.length === 0 && recoveries.length > 0 ? 'under way' : breakdowns;

/** A breakdown that would begin while its machine is still down is the one under way, and can only lengthen it. */
export function subjectOf(situation: Situation, question: Question): Subject {
  const now = situation.from?.time ?? 0;
  const [broken, back] = [brokenMachines(situation), machinesBack(situation)];
  const asked =
    question === 'under way' ? broken.map((machine) => ({ machine, from: now, to: now })) : question;
  const overlaps = (outage: Outage): boolean =>
    broken.includes(outage.machine) && outage.from < back[outage.machine];
  const underWay = [...new Set(asked.filter(overlaps).map(({ machine }) => machine))];
  const continued = underWay.map((machine) => {
    const ends = asked.filter((outage) => outage.machine === machine && overlaps(outage)).map(({ to }) => to);
    // The shortest breakdown that raises an alarm. A repair of unknown length goes on by its own draw.
    return { machine, from: now, to: Math.max(now + 1, ...ends) };
  });
  return { breakdowns: [...continued, ...asked.filter((outage) => !overlaps(outage))], underWay };
}

export function describeSubject(
  situation: Situation,
  { breakdowns, underWay }: Subject,
): WhatIfResult['breakdowns'] {
  const back = machinesBack(situation);
  return breakdowns.map(({ machine, from, to }, index) => ({
    machine: situation.shop.machines[machine],
    at: toHours(from),
    ...(index < underWay.length
      ? { for: toHours(Math.max(to, back[machine]) - from), underWay: true as const }
      : { for: toHours(to - from) }),
  }));
}

/** The same moment, had these machines just come back. */
export function mended<Side extends Situation>(side: Side, machines: readonly number[]): Side {
  const { shop, from } = side;
  if (!from || machines.length === 0) return side;
  return {
    ...side,
    from: {
      ...from,
      machines: from.machines.map((machine, index) =>
        machines.includes(index) ? { ...machine, downUntil: 0 } : machine,
      ),
      failures: from.failures.map((failure, clock) =>
        failure.repairing && machines.includes(shop.failures[clock].machine)
          ? { count: failure.count + 1, repairing: false, elapsed: 0 }
          : failure,
      ),
    },
  };
}
