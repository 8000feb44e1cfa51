import { NONE, type Shop } from '../../shop/shop.js';
import type { Snapshot } from '../../shop/snapshot.js';

/** What a policy may see and do. None of it reveals a draw or a breakdown still to come. */
export interface Floor {
  readonly shop: Shop;
  readonly now: number;
  /** By run: when it became ready, or NONE. */
  readonly readyAt: Float64Array;
  hasStarted(run: number): boolean;
  /** Whether the machine has no run, and is neither down nor off. */
  isFree(machine: number): boolean;
  /** The run that the machine started last, which decides its next setup, or NONE. */
  lastRunOn(machine: number): number;
  /** Whether every constraint, such as its crew, lets the run start now. */
  mayStart(run: number): boolean;
  /** For a policy that follows no proven sequence, and so must keep out of deadlocks: see `Constraint`. */
  hindranceOf(run: number): number;
  /** `notBefore` is the time until which the run waited on purpose, or 0. */
  startRun(run: number, machine: number, notBefore: number): void;
  /** Asks for a `dispatch` at a time when nothing else may happen. */
  wakeAt(time: number): void;
  snapshot(): Snapshot;
}

/** Decides what starts. The kernel tells it what changed, then lets it act once the instant has settled. */
export interface Policy {
  /** Forgets the last replication. Every ready run and free machine is announced after this. */
  begin(floor: Floor): void;
  runReady(run: number): void;
  machineFreed(machine: number): void;
  /** A random failure or a surprise breakdown has begun. Act on it in the `dispatch` that follows. */
  brokeDown?(machine: number): void;
  dispatch(floor: Floor): void;
}

/** Brings a policy in while work is under way: it is told of every ready run and free machine. */
export function handOver(floor: Floor, policy: Policy): void {
  policy.begin(floor);
  floor.readyAt.forEach((time, run) => {
    if (time !== NONE && !floor.hasStarted(run)) policy.runReady(run);
  });
  for (const machine of floor.shop.machines.keys()) if (floor.isFree(machine)) policy.machineFreed(machine);
}
