import type { RunName } from '../names.js';
import type { Step } from '../shop.js';
import { findJob } from './orders.js';
import type { Change } from './rules.js';
import type { FloorState, JobRecord, RunPlace, RunRecord } from './state.js';

/** A run as an event names it. */
export type Named = Omit<RunName, 'run'> & { run?: number };

/** A run of a job, with its number settled. */
export interface Target {
  readonly job: JobRecord;
  readonly step: Step;
  readonly offset: number;
  readonly name: RunName;
  readonly label: string;
}

export function targetAt(job: JobRecord, step: Step, offset: number): Target {
  const run = offset - step.firstRun + 1;
  const label = `${job.id} ${step.name}${step.runs > 1 ? ` run ${run}` : ''}`;
  return { job, step, offset, name: { job: job.id, step: step.name, run }, label };
}

export const placeOf = ({ job, step, offset }: Target): RunPlace => ({
  job: job.id,
  position: step.position,
  offset,
});

export const offsetsOf = ({ firstRun, runs }: Step): number[] =>
  Array.from({ length: runs }, (_, k) => firstRun + k);

/** Scores a run for an event that gives no number. The highest wins, and the first of those; false never does. */
type Preference = (record: RunRecord | null, offset: number) => number | boolean;

/** The first preference that any of the step's runs meets chooses among them. The last run is the last resort. */
export function targetOf(
  { shop, floor, note }: Change,
  event: Named,
  ...preferences: Preference[]
): Target | undefined {
  const job = findJob(floor, event.job);
  const step = job && shop.products[job.product].steps.find(({ name }) => name === event.step);
  if (!job || !step || (event.run ?? 1) > step.runs) {
    note(`no order at this time has ${event.job} ${event.step}`);
    return undefined;
  }
  if (event.run !== undefined || step.runs === 1)
    return targetAt(job, step, step.firstRun + (event.run ?? 1) - 1);
  for (const scoreOf of preferences) {
    let [best, highest] = [0, -1];
    for (const offset of offsetsOf(step)) {
      const score = scoreOf(job.runs[offset], offset);
      if (score === true) return targetAt(job, step, offset);
      if (score !== false && score > highest) [best, highest] = [offset, score];
    }
    if (highest >= 0) return targetAt(job, step, best);
  }
  return targetAt(job, step, step.firstRun + step.runs - 1);
}

/** Whether the machine has the run that the event names. */
export function holds(floor: FloorState, machine: number, event: Named): boolean {
  const run = floor.machines[machine]?.run;
  if (!run || run.step !== event.step || (event.run ?? run.run) !== run.run) return false;
  return run.job === event.job || run.job === findJob(floor, event.job)?.id;
}

export const isUnderWay = (record: RunRecord | null): boolean =>
  record?.end === null && record.aside === null;
