import type { Plan } from '../../shop/format/plan.js';
import { InputError } from '../../shop/input/errors.js';
import { Names } from '../../shop/names.js';
import type { Sequence } from '../../shop/plan/sequence.js';
import { NONE } from '../../shop/shop.js';
import { hasStarted, type Situation } from '../../shop/snapshot.js';
import { toMs } from '../../shop/time.js';

/** A run with no place has NONE for its machine, and one that the plan does not list has NaN for its rank. */
export type KnownRuns = Sequence & { readonly rank: Float64Array };

/** What a plan says of the unstarted runs that the shop still has, on machines that can still do them. */
export function knownRuns({ shop, from }: Situation, { operations }: Plan): KnownRuns {
  const names = new Names(shop);
  const machines = new Map(shop.machines.map((name, index) => [name, index]));
  const cancelled = new Set<string>();
  const order: number[] = [];
  const machine = new Int32Array(shop.runCount).fill(NONE);
  const notBefore = new Float64Array(shop.runCount);
  const rank = new Float64Array(shop.runCount).fill(Number.NaN);
  const alternatives = new Map<number, number[]>();
  const pinned = new Set<number>();

  for (const operation of operations.toSorted((a, b) => a.start - b.start)) {
    if (cancelled.has(operation.job)) continue;
    try {
      const run = names.run(operation);
      const able = (name: string): number[] => {
        const index = machines.get(name);
        return index !== undefined && shop.steps[shop.stepOfRun[run]].machines.includes(index) ? [index] : [];
      };
      const [planned] = able(operation.machine);
      rank[run] = operation.rank ?? operation.start;
      if (planned === undefined || hasStarted(from, run) || machine[run] !== NONE) continue;
      machine[run] = planned;
      notBefore[run] = toMs(Math.max(operation.notBefore ?? 0, operation.pinned ? operation.start : 0));
      if (operation.alternatives) alternatives.set(run, operation.alternatives.flatMap(able));
      if (operation.pinned) pinned.add(run);
      order.push(run);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.problems[0].path?.[0] === 'job') cancelled.add(operation.job);
    }
  }
  return {
    order: Int32Array.from(order),
    machine,
    notBefore,
    rank,
    ...(alternatives.size > 0 && { alternatives }),
    ...(pinned.size > 0 && { pinned }),
  };
}
