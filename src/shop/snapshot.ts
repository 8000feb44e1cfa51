import { NONE, type Shop, type Step } from './shop.js';

export const STATUSES = ['idle', 'setup', 'working', 'down', 'off'] as const;
export type Status = (typeof STATUSES)[number];

/**
 * A shop at one moment, from which a simulation or a search goes on. It holds only what an observer could
 * know: never a drawn duration or the next failure. Times are milliseconds since hour 0.
 */
export interface Snapshot {
  readonly time: number;
  /** By run: its machine, or NONE if it has not started. */
  readonly machine: Int32Array;
  /** By run; NONE until it happens. */
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** By finished run: when its output arrives, which for one in transfer lies after `time`. */
  readonly arrival: Float64Array;
  readonly machines: readonly MachineSnapshot[];
  /** One for each of `Shop.failures`. */
  readonly failures: readonly FailureSnapshot[];
  /** By machine: its latest finished runs on a real floor, from which a forecast learns. */
  readonly timings?: readonly (readonly Timing[])[];
  /** How often a run has been scrapped. Each attempt has draws of its own. */
  readonly scraps?: ReadonlyMap<number, number>;
  /** Jobs that may overfill the spaces, because a real floor has got to where it has no other way on. */
  readonly exempt?: ReadonlySet<number>;
}

export interface MachineSnapshot {
  /** The run under way or paused, or NONE. */
  run: number;
  /** Runs that a floor has paused or scrapped. They count as started, and follow `run` here in this order. */
  queued?: readonly QueuedRun[];
  /** The last of those, or else the run started last, or NONE. It decides the next setup. */
  lastRun: number;
  /** Whether `run` stands still, and so holds no crew. */
  paused: boolean;
  setupLeft: number;
  /** Working time spent on `run` since it began or last restarted. */
  worked: number;
  /** The end of a breakdown that is under way and of known length; 0 if there is none. */
  downUntil: number;
  /** Time spent in each status so far. */
  spent: Record<Status, number>;
}

/** The working time of a finished run. */
export interface Timing {
  product: string;
  step: string;
  lotSize: number;
  worked: number;
  end: number;
}

export type QueuedRun = Pick<MachineSnapshot, 'run' | 'setupLeft' | 'worked'>;

export interface FailureSnapshot {
  /** Failures repaired so far. */
  count: number;
  /** Whether its machine is being repaired now, for a time not yet known. */
  repairing: boolean;
  /** How long that repair has taken, or else what the clock has counted since the last one. */
  elapsed: number;
  /** Given only while the repair has yet to get its crew: how long it has waited. `elapsed` is then 0. */
  waited?: number;
}

/** The shop at hour 0, or at `time` with nothing done. */
export function emptySnapshot(shop: Shop, time = 0): Snapshot {
  const never = (): Float64Array => new Float64Array(shop.runCount).fill(NONE);
  return {
    time,
    machine: new Int32Array(shop.runCount).fill(NONE),
    start: never(),
    end: never(),
    arrival: never(),
    machines: shop.machines.map(() => ({
      run: NONE,
      lastRun: NONE,
      paused: false,
      setupLeft: 0,
      worked: 0,
      downUntil: 0,
      spent: { idle: time, setup: 0, working: 0, down: 0, off: 0 },
    })),
    failures: shop.failures.map(() => ({ count: 0, repairing: false, elapsed: 0 })),
  };
}

/** A shop and the moment to start from. Without `from`, that is hour 0. */
export interface Situation {
  readonly shop: Shop;
  readonly from?: Snapshot;
}

/** Whether every run of the job had finished by the starting moment. */
export function isDone({ shop, from }: Situation, job: number): boolean {
  const { firstRun, runCount } = shop.jobs[job];
  return from !== undefined && !from.end.subarray(firstRun, firstRun + runCount).includes(NONE);
}

export const hasStarted = (from: Snapshot | undefined, run: number): boolean =>
  from !== undefined && from.machine[run] !== NONE;

/** A release holds back a job's first steps. The others follow from those, even where the floor began them early. */
export const heedsRelease = (from: Snapshot | undefined, step: Step): boolean =>
  from === undefined || step.inputs.length === 0;
