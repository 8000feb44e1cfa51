import type { ShopEvent } from '../shop/format/events.js';
import type { Operation } from '../shop/format/plan.js';
import { nameOfRun, type RunName } from '../shop/names.js';
import type { Objectives } from '../shop/objectives.js';
import { toPlan } from '../shop/plan/sequence.js';
import { type Clock, toHours } from '../shop/time.js';
import { EventWriter } from '../sim/events/event-writer.js';
import { type Experiment, kernelFor, waitsOf } from '../sim/experiment.js';
import type { Kernel, KernelOptions } from '../sim/kernel/kernel.js';
import { DOWN, OFF } from '../sim/kernel/status.js';
import { criticalPath, objectivesOf } from '../sim/outcome.js';
import {
  consumablesOf,
  type JobFigures,
  jobFigures,
  type MachineFigures,
  machineFigures,
  type StockFigures,
  stockFigures,
  workInProgress,
} from './figures.js';
import { type CrewFigures, CrewLog, type SpaceFigures, spaceFigures } from './usage.js';

/** A stretch in which a machine was down or off. */
export interface Stoppage {
  machine: string;
  status: 'down' | 'off';
  start: number;
  end: number;
}

/** One run through the shop. Times are hours. */
export interface SimulateResult {
  /** Turns the hours into dates. */
  clock: Clock;
  objectives: Objectives;
  /** In the order in which they started. */
  operations: Operation[];
  jobs: JobFigures[];
  machines: MachineFigures[];
  stocks: StockFigures[];
  spaces: SpaceFigures[];
  crews: CrewFigures[];
  stoppages: Stoppage[];
  criticalPath: RunName[];
  /** Jobs begun and not yet complete: the average over the makespan, and the most at once. */
  workInProgress: { mean: number; peak: number };
  consumables: Record<string, number>;
}

export interface SimulateSettings extends Pick<KernelOptions, 'seed' | 'breakdowns'> {
  readonly onEvent?: (event: ShopEvent) => void;
}

/** Runs replication 0, or a nominal run without a seed. */
export function simulateExperiment(
  experiment: Experiment,
  { seed, breakdowns, onEvent }: SimulateSettings = {},
): SimulateResult {
  const observer = onEvent && new EventWriter(experiment.shop, onEvent);
  return runAndDescribe(kernelFor(experiment, { seed, breakdowns, observer }), waitsOf(experiment.dispatch));
}

/** Takes a kernel with any policy through replication 0, and gives its figures. */
export function runAndDescribe(kernel: Kernel, notBefore?: Float64Array): SimulateResult {
  const { shop, ledger } = kernel;
  const crews = new CrewLog(shop);
  const stoppages = runNotingStoppages(kernel, crews);
  const jobs = jobFigures(shop, ledger);
  return {
    clock: shop.clock,
    objectives: objectivesOf(shop, ledger),
    operations: toPlan(shop, ledger.schedule(notBefore)).operations,
    jobs,
    machines: kernel.stations.map((station) => machineFigures(shop, station)),
    stocks: stockFigures(shop, ledger),
    spaces: spaceFigures(shop, ledger),
    crews: crews.figures(ledger.makespan),
    stoppages,
    criticalPath: criticalPath(shop, ledger).map((run) => nameOfRun(shop, run)),
    workInProgress: workInProgress(jobs, toHours(ledger.makespan)),
    consumables: consumablesOf(shop, ledger),
  };
}

function runNotingStoppages(kernel: Kernel, crews: CrewLog): Stoppage[] {
  const stoppages: Stoppage[] = [];
  const open = new Map<number, Stoppage>();
  kernel.begin();
  while (kernel.ledger.unfinished > 0) {
    kernel.step();
    crews.note(kernel.now, kernel.crews);
    const now = toHours(kernel.now);
    for (const stoppage of open.values()) stoppage.end = now;
    for (const { index, status: code } of kernel.stations) {
      const status = code === DOWN ? 'down' : code === OFF ? 'off' : undefined;
      if (status === undefined) {
        if (open.size > 0) open.delete(index);
      } else if (status !== open.get(index)?.status) {
        const stoppage: Stoppage = { machine: kernel.shop.machines[index], status, start: now, end: now };
        open.set(index, stoppage);
        stoppages.push(stoppage);
      }
    }
  }
  return stoppages.filter(({ start, end }) => start < end);
}
