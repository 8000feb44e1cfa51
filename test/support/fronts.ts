import { findCircle } from '../../src/shop/plan/circle.js';
import { Kernel } from '../../src/sim/kernel/kernel.js';
import { objectivesOf } from '../../src/sim/outcome.js';
import { Replay } from '../../src/sim/policies/replay.js';

/** Makespan, total load and total completion on the five piles' exact front, as a constraint solver proved it. */
export const FIVE_PILE_FRONT = [
  [47.5, 181.4, 186.6],
  [47.5, 182.4, 186.5],
  [47.5, 182.7, 185.4],
  [47.5, 183.7, 185.3],
  [47.9, 182.7, 184.5],
  [47.9, 183.7, 184.4],
  [48.6, 182.3, 184.4],
  [48.6, 182.4, 183.8],
  [48.8, 181.4, 184.3],
];

export const sorted = (points) =>
  points.toSorted((a, b) => a.map((value, i) => value - b[i]).find(Boolean) ?? 0);

/** A result's front as sorted lists of the objectives that were optimized. */
export const frontOf = ({ front, optimized }) =>
  sorted(front.map(({ objectives }) => optimized.map((name) => objectives[name])));

function* orders(runs) {
  if (runs.length === 0) yield [];
  for (const first of runs)
    for (const rest of orders(runs.filter((run) => run !== first))) yield [first, ...rest];
}

/** Every plan there is: each order of the runs with each choice of machines. `play` runs it in the kernel. */
export function* everyPlan(shop) {
  const runs = [...shop.stepOfRun.keys()];
  const assignments = runs.reduce(
    (partial, run) =>
      partial.flatMap((chosen) =>
        [...shop.steps[shop.stepOfRun[run]].machines].map((machine) => [...chosen, machine]),
      ),
    [[]],
  );
  const notBefore = new Float64Array(runs.length);
  const replay = new Replay(shop, undefined);
  const kernel = new Kernel({ shop }, replay);
  for (const order of orders(runs)) {
    // An order that a single machine could follow puts suppliers first, and every plan has such an order.
    if (findCircle({ shop }, { order, machine: runs.map(() => 0), notBefore })) continue;
    for (const machine of assignments) {
      replay.plan = { order: Int32Array.from(order), machine: Int32Array.from(machine), notBefore };
      yield { plan: replay.plan, play: () => kernel.run() };
    }
  }
}

export const everyOutcome = (shop, more = (_plan) => ({})) =>
  Array.from(everyPlan(shop), ({ plan, play }) => ({ ...objectivesOf(shop, play()), ...more(plan) }));

/** The enumeration has no waits on purpose, so those of `plans` that have any are played and added to it. */
export const outcomesWithWaits = (shop, plans, more = (_plan) => ({})) =>
  plans
    .filter(({ notBefore }) => notBefore.some((time) => time > 0))
    .map((plan) => ({
      ...objectivesOf(shop, new Kernel({ shop }, new Replay(shop, plan)).run()),
      ...more(plan),
    }));

export function paretoFront(outcomes, names) {
  const points = new Map(
    outcomes.map((outcome) => names.map((name) => outcome[name])).map((point) => [String(point), point]),
  );
  const beats = (a, b) => a !== b && a.every((value, i) => value <= b[i]);
  const distinct = [...points.values()];
  return sorted(distinct.filter((point) => !distinct.some((other) => beats(other, point))));
}
