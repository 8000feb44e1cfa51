import type { Follow, Operation, Plan } from '../format/plan.js';
import { nameOfRun } from '../names.js';
import { NONE, type Shop } from '../shop.js';
import { hasStarted, type Situation } from '../snapshot.js';
import { toHours } from '../time.js';

/** What a plan tells the floor besides each run's machine, order and wait. A sequence plan needs none of it. */
export interface Directions {
  /** By default `sequence`. */
  readonly follow?: Follow;
  /** By run. Every priority plan has them. */
  readonly rank?: Float64Array;
  /** The runs that may not go to just any eligible machine, and where they may. */
  readonly alternatives?: ReadonlyMap<number, readonly number[]>;
  /** Their starts are in `notBefore`. */
  readonly pinned?: ReadonlySet<number>;
}

/** The decisions in a plan, by index. Replaying them gives its times. */
export interface Sequence extends Directions {
  /** Every run that has not started, and maybe others. Each machine and each crew serves them in this order. */
  readonly order: Int32Array;
  /** By run. */
  readonly machine: Int32Array;
  /** By run; 0 where the run does not wait on purpose. */
  readonly notBefore: Float64Array;
}

/** A sequence with its times, by run. An `end` is NONE where a plan file gave none. */
export interface Schedule extends Sequence {
  readonly start: Float64Array;
  readonly end: Float64Array;
}

/** Whether the plan has a place for every run that has not started. */
export const isWhole = ({ from }: Situation, plan: Sequence): boolean =>
  plan.machine.every((machine, run) => machine !== NONE || hasStarted(from, run));

/** The same plan, with no run starting before its planned start. */
export function holdStarts(schedule: Schedule): Schedule {
  return {
    ...schedule,
    notBefore: schedule.notBefore.map((time, run) => Math.max(time, schedule.start[run])),
  };
}

/** Every machine that a priority plan lets the run take, in the order in which they are tried. */
export function machinesAllowed(
  shop: Shop,
  { machine, alternatives, pinned }: Sequence,
  run: number,
): number[] {
  const others = pinned?.has(run) ? [] : (alternatives?.get(run) ?? shop.steps[shop.stepOfRun[run]].machines);
  return [...new Set([machine[run], ...others])];
}

/** A replay of `plan`, as a plan to be followed in the same way. Each run is planned where the replay put it. */
export function withDirections(replayed: Schedule, plan: Sequence): Schedule {
  const { follow, rank, pinned } = plan;
  const alternatives =
    plan.alternatives &&
    new Map(
      Array.from(plan.alternatives, ([run, others]) => [
        run,
        [plan.machine[run], ...others].filter((machine) => machine !== replayed.machine[run]),
      ]),
    );
  return {
    ...replayed,
    ...(follow && { follow }),
    ...(rank && { rank }),
    ...(alternatives && { alternatives }),
    ...(pinned && { pinned }),
  };
}

export function toPlan(shop: Shop, schedule: Schedule): Plan {
  const { order, machine, notBefore, start, end, follow, rank, alternatives, pinned } = schedule;
  const operations: Operation[] = [];
  for (const run of order) {
    const { job, step, run: number } = nameOfRun(shop, run);
    const operation: Operation = {
      job,
      step,
      run: number,
      machine: shop.machines[machine[run]],
      start: toHours(start[run]),
      end: toHours(Math.max(start[run], end[run])),
    };
    const isPinned = pinned?.has(run) ?? false;
    if (notBefore[run] > 0 && !(isPinned && notBefore[run] === start[run]))
      operation.notBefore = toHours(notBefore[run]);
    if (rank) operation.rank = rank[run];
    const others = alternatives?.get(run);
    if (others && !isPinned) operation.alternatives = others.map((other) => shop.machines[other]);
    if (isPinned) operation.pinned = true;
    operations.push(operation);
  }
  return follow === 'priority' ? { version: 1, follow, operations } : { version: 1, operations };
}
