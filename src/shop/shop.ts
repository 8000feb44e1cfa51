import type { Distribution } from './distribution.js';
import type { Scenario } from './format/scenario.js';
import type { Clock } from './time.js';

/** Stands for "no machine" or "no run" in a table of indexes. */
export const NONE = -1;

/**
 * A scenario compiled to integer-indexed tables, with every time in whole milliseconds since hour 0.
 * It is plain data, so it crosses threads as it is. Runs are numbered by job, then step, then run
 * number, which is also the order in which `fifo` breaks ties.
 */
export interface Shop {
  readonly scenario: Scenario;
  readonly name: string;
  readonly clock: Clock;
  readonly machines: readonly string[];
  readonly groups: ReadonlyMap<string, readonly number[]>;
  /** The scenario's own, then one more for each size of lot in which one is ordered. */
  readonly products: readonly Product[];
  /** The steps of all products. */
  readonly steps: readonly Step[];
  readonly jobs: readonly Job[];
  readonly runCount: number;
  readonly jobOfRun: Int32Array;
  readonly stepOfRun: Int32Array;
  /** The sizes of the tables that `Job.firstCounter` and `Job.firstStage` point into. */
  readonly counterCount: number;
  readonly stageCount: number;
  readonly crews: readonly Crew[];
  readonly spaces: readonly Space[];
  /** Sorted by `from`; they may overlap. */
  readonly outages: readonly Outage[];
  readonly failures: readonly FailureClock[];
  /** By machine. A machine with no shifts is always on. */
  readonly shifts: readonly (readonly Shift[])[];
  /** Local dates, as `2027-03-29`. */
  readonly holidays: ReadonlySet<string>;
  /** By machine, the most specific first. */
  readonly setups: readonly (readonly Setup[])[];
}

export interface Product {
  readonly name: string;
  /** The pieces in one job. The steps' times are already multiplied by it. */
  readonly lotSize: number;
  /** In `Shop.products`: the same product in lots of one, which may be itself. */
  readonly base: number;
  readonly steps: readonly Step[];
  /** The positions of the steps that wait for no other. */
  readonly entries: readonly number[];
  readonly runCount: number;
  /** Stock `i` is counter `i`. Each counter after the stocks counts the arrivals from one step at one other. */
  readonly stocks: readonly string[];
  readonly counterCount: number;
  /** An order in which one job, alone, can start its runs that need room: the position of each one's step. */
  readonly soloOrder: readonly number[];
}

export interface Step {
  readonly name: string;
  /** In `Shop.steps`. */
  readonly index: number;
  readonly product: number;
  /** In `Product.steps`. */
  readonly position: number;
  readonly runs: number;
  /** Counted from the job's first run. */
  readonly firstRun: number;
  /** The eligible machines: the fastest first, and in the scenario's order on a tie. */
  readonly machines: Int32Array;
  /** By machine; NONE where the scenario gives none. One that is never staffed has a time, but is not eligible. */
  readonly time: Float64Array;
  /** Precedes a run, unless its machine's previous run was of the same job and step. */
  readonly setup: number;
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  /** The positions of the steps whose outputs it waits for. */
  readonly suppliers: readonly number[];
  /** Already multiplied by `times`. */
  readonly slack: Distribution | null;
  readonly rework: { readonly chance: number; readonly time: Distribution } | null;
  readonly transfer: number;
  readonly restarts: boolean;
  readonly needs: readonly Need[];
  /** As a run starts it gives back what it `vacates`, and takes what it `occupies`. */
  readonly occupies: readonly Places[];
  readonly vacates: readonly Places[];
  /** The places that must be free for that: where it occupies more than it vacates, the difference. */
  readonly room: readonly Places[];
  readonly consumables: readonly { readonly name: string; readonly perHour: number }[];
}

/** Run k (from 1) is ready once its job's `counter` has received k × `units` / `perRuns`. */
export interface Input {
  readonly counter: number;
  readonly units: number;
  readonly perRuns: number;
}

/** Each run's arrival adds `units` to its job's `counter`, on which the step at position `taker` waits. */
export interface Output {
  readonly counter: number;
  readonly units: number;
  /** NONE for a stock that no step takes. */
  readonly taker: number;
}

export interface Need {
  readonly crew: number;
  readonly members: number;
}

export interface Crew {
  readonly name: string;
  readonly size: number;
  /** A crew with none is always on duty in full. */
  readonly shifts: readonly Shift[];
}

export interface Space {
  readonly name: string;
  readonly size: number;
}

export interface Places {
  readonly space: number;
  readonly places: number;
}

export interface Job {
  readonly id: string;
  readonly order: string;
  readonly product: number;
  readonly release: number;
  /** Infinity where there is none, as for `maxLeadTime`. */
  readonly due: number;
  readonly maxLeadTime: number;
  /** How many times an hour of its lateness counts. */
  readonly priority: number;
  /** The jobs that must be complete before any of its runs is ready. The jobs of an order share one list. */
  readonly after: readonly number[];
  readonly firstRun: number;
  readonly runCount: number;
  readonly firstCounter: number;
  /** A stage is one step of one job. */
  readonly firstStage: number;
}

export interface Outage {
  readonly machine: number;
  readonly from: number;
  readonly to: number;
}

/** One `failures` entry on one machine. */
export interface FailureClock {
  readonly machine: number;
  readonly between: Distribution;
  readonly repair: Distribution;
  /** Whether it counts working time only. */
  readonly busy: boolean;
  /** Who must be free for a repair to begin. */
  readonly needs: readonly Need[];
}

export interface Shift {
  /** Its place in the scenario's `shifts`. */
  readonly entry: number;
  /** Seconds after local midnight. A `to` at or before `from` lies in the next day. */
  readonly from: number;
  readonly to: number;
  /** The days on which it starts: 1 is Monday, 7 is Sunday. */
  readonly weekdays: readonly number[];
  /** Overtime has no weekdays, and starts on these local dates, holidays included. */
  readonly dates: readonly string[];
  /** How many it brings on duty; 1 for a machine. */
  readonly members: number;
}

export interface Setup {
  /** Its place in the scenario's `setups`. */
  readonly entry: number;
  readonly when: 'product' | 'step';
  readonly from: string | null;
  readonly to: string | null;
  readonly time: number;
}

/** The step's time on its fastest machine. */
export const shortestTime = (step: Step): number => step.time[step.machines[0]];

/** The step's time on a machine. A real floor may use one that the scenario does not list for the step. */
export const timeOn = (step: Step, machine: number): number =>
  step.time[machine] === NONE ? shortestTime(step) : step.time[machine];

/** The same shop with each step revised. */
export function withSteps(shop: Shop, revise: (step: Step) => Step): Shop {
  const steps = shop.steps.map(revise);
  const products = shop.products.map((product) => ({
    ...product,
    steps: product.steps.map(({ index }) => steps[index]),
  }));
  return { ...shop, steps, products };
}
