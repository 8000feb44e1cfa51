import { type Job, type Shop, timeOn } from '../shop/shop.js';
import type { Status } from '../shop/snapshot.js';
import { toHours } from '../shop/time.js';
import type { Ledger } from '../sim/kernel/ledger.js';
import type { Station } from '../sim/kernel/station.js';
import { DOWN, IDLE, OFF, SETUP, WORKING } from '../sim/kernel/status.js';

/** A machine's hours in each status, up to the makespan. */
export interface MachineFigures extends Record<Status, number> {
  id: string;
  /** The share of the time not off in which it was not down. */
  availability: number;
  /** Working time over the time neither down nor off. */
  utilization: number;
}

export interface JobFigures {
  id: string;
  start: number;
  completion: number;
  due: number | null;
  tardiness: number;
  /** Hours between release and completion with none of its runs on a machine or in transfer. */
  waiting: number;
}

export interface StockFigures {
  job: string;
  stock: string;
  /** `[time, level]` at the start and after each change. */
  levels: [number, number][];
}

export function machineFigures(shop: Shop, { index, spent }: Station): MachineFigures {
  const usable = spent[WORKING] + spent[SETUP] + spent[IDLE];
  return {
    id: shop.machines[index],
    working: toHours(spent[WORKING]),
    setup: toHours(spent[SETUP]),
    idle: toHours(spent[IDLE]),
    down: toHours(spent[DOWN]),
    off: toHours(spent[OFF]),
    availability: spent[DOWN] > 0 ? usable / (usable + spent[DOWN]) : 1,
    utilization: usable > 0 ? spent[WORKING] / usable : 0,
  };
}

function runsOf({ firstRun, runCount }: Job): number[] {
  const runs: number[] = [];
  for (let run = firstRun; run < firstRun + runCount; run++) runs.push(run);
  return runs;
}

export function jobFigures(shop: Shop, { start, arrival, completion }: Ledger): JobFigures[] {
  return shop.jobs.map((job, index) => {
    const runs = runsOf(job).sort((a, b) => start[a] - start[b]);
    let [waiting, busyUntil] = [0, job.release];
    for (const run of runs) {
      waiting += Math.max(0, start[run] - busyUntil);
      busyUntil = Math.max(busyUntil, arrival[run]);
    }
    return {
      id: job.id,
      start: toHours(start[runs[0]]),
      completion: toHours(completion[index]),
      due: job.due < Infinity ? toHours(job.due) : null,
      tardiness: toHours(Math.max(0, completion[index] - job.due)),
      waiting: toHours(waiting),
    };
  });
}

export function stockFigures(shop: Shop, { start, arrival }: Ledger): StockFigures[] {
  return shop.jobs.flatMap((job) => {
    const { stocks } = shop.products[job.product];
    const changes = stocks.map((): [number, number][] => []);
    for (const run of stocks.length > 0 ? runsOf(job) : []) {
      const { inputs, outputs } = shop.steps[shop.stepOfRun[run]];
      for (const { counter, units } of outputs) changes[counter]?.push([arrival[run], units]);
      for (const { counter, units } of inputs) changes[counter]?.push([start[run], -units]);
    }
    return stocks.map((stock, counter) => {
      let level = 0;
      const levels: [number, number][] = [[0, 0]];
      for (const [time, units] of changes[counter].sort(risesFirst)) {
        level += units;
        levels.push([toHours(time), level]);
      }
      return { job: job.id, stock, levels };
    });
  });
}

const risesFirst = (a: [number, number], b: [number, number]): number => a[0] - b[0] || b[1] - a[1];

export function workInProgress(
  jobs: readonly JobFigures[],
  makespan: number,
): { mean: number; peak: number } {
  const changes = jobs.flatMap((job) => [
    [job.start, 1],
    [job.completion, -1],
  ]);
  let [level, peak] = [0, 0];
  for (const [, change] of changes.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    level += change;
    peak = Math.max(peak, level);
  }
  const jobHours = jobs.reduce((sum, job) => sum + job.completion - job.start, 0);
  return { mean: makespan > 0 ? jobHours / makespan : 0, peak };
}

export function consumablesOf(shop: Shop, { machine }: Ledger): Record<string, number> {
  const stepTime = new Float64Array(shop.steps.length);
  shop.stepOfRun.forEach((index, run) => {
    const step = shop.steps[index];
    stepTime[index] += timeOn(step, machine[run]);
  });
  const used = new Map<string, number>();
  for (const { index, consumables } of shop.steps) {
    for (const { name, perHour } of consumables)
      used.set(name, (used.get(name) ?? 0) + perHour * stepTime[index]);
  }
  return Object.fromEntries([...used].map(([name, amount]) => [name, toHours(amount)]));
}
