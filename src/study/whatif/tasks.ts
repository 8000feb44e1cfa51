import type { Outage, Shop } from '../../shop/shop.js';
import type { Experiment } from '../../sim/experiment.js';
import type { Batch } from '../runners/batches.js';
import type { Task } from '../runners/runner.js';
import type { Conditions } from './conditions.js';
import { JobCounts, type JobCountsData } from './job-counts.js';
import type { NominalRun, Recovery } from './results.js';
import { Trial, timelineOf } from './trial.js';

interface Study {
  readonly experiment: Experiment;
  readonly conditions: Conditions;
}

interface Case extends Study {
  readonly recovery: Recovery;
  readonly breakdowns: readonly Outage[];
}

interface CasesBatch extends Study, Batch {
  /** The changed shop, if it is another than the baseline's. */
  readonly against: Experiment | undefined;
  readonly recoveries: readonly Recovery[];
  readonly breakdowns: readonly Outage[];
}

/** One side of a comparison, over one batch. */
export interface SideData {
  /** By replication. */
  readonly makespans: Float64Array;
  readonly moved: number;
  readonly jobs: JobCountsData;
}

/** The baseline, then each recovery. */
export const casesTask: Task<CasesBatch, SideData[]> = {
  name: 'whatif-cases',
  run({ experiment, against = experiment, conditions, recoveries, breakdowns, first, count }) {
    const side = (
      shop: Shop,
      trial: Trial,
    ): { trial: Trial; jobs: JobCounts; makespans: Float64Array; moved: number } => ({
      trial,
      jobs: new JobCounts(shop, experiment.shop),
      makespans: new Float64Array(count),
      moved: 0,
    });
    const baseline = side(experiment.shop, new Trial(experiment, 'wait', conditions));
    const cases = recoveries.map((recovery) => side(against.shop, new Trial(against, recovery, conditions)));
    const sides = [baseline, ...cases];
    for (let index = 0; index < count; index++) {
      const unchanged = baseline.trial.run(first + index, []);
      for (const side of sides) {
        const outcome = side === baseline ? unchanged : side.trial.run(first + index, breakdowns);
        side.makespans[index] = outcome.makespan;
        side.moved += side.trial.moved;
        side.jobs.add(outcome, unchanged);
      }
    }
    return sides.map(({ makespans, moved, jobs }) => ({ makespans, moved, jobs: jobs.data }));
  },
};

/** By replication: what the policy saves on false alarms. */
export const controlTask: Task<Case & Batch, Float64Array> = {
  name: 'whatif-control',
  run({ experiment, conditions, recovery, breakdowns, first, count }) {
    const waiting = new Trial(experiment, 'wait', conditions);
    const acting = new Trial(experiment, recovery, conditions);
    return Float64Array.from(
      { length: count },
      (_, index) =>
        waiting.run(first + index, []).makespan - acting.runFalseAlarms(first + index, breakdowns).makespan,
    );
  },
};

/** For each of the breakdowns on its own, by replication: the delay that it causes. */
export const sweepTask: Task<Case & Batch, Float64Array[]> = {
  name: 'whatif-sweep',
  run({ experiment, conditions, recovery, breakdowns, first, count }) {
    const trial = new Trial(experiment, recovery, conditions);
    const makespans = (outages: readonly Outage[]): Float64Array =>
      Float64Array.from({ length: count }, (_, index) => trial.run(first + index, outages).makespan);
    const unchanged = makespans([]);
    return breakdowns.map((breakdown) =>
      makespans([breakdown]).map((makespan, index) => makespan - unchanged[index]),
    );
  },
};

/** For each breakdown's machine and start: the longest outage that costs a nominal run nothing, or Infinity. */
export const freeOutagesTask: Task<Case, number[]> = {
  name: 'whatif-free-outages',
  run({ experiment, conditions, breakdowns }) {
    const trial = new Trial(experiment, 'wait', conditions);
    const { makespan } = trial.run(0, []);
    return breakdowns.map(({ machine, from }) => {
      const isFree = (length: number): boolean =>
        trial.run(0, [{ machine, from, to: from + length }]).makespan <= makespan;
      let [free, costly] = [0, Math.max(0, makespan - from) + 1];
      if (isFree(costly)) return Infinity;
      while (costly - free > 1) {
        const middle = Math.floor((free + costly) / 2);
        if (isFree(middle)) free = middle;
        else costly = middle;
      }
      return free;
    });
  },
};

export const timelineTask: Task<Case, NominalRun> = {
  name: 'whatif-timeline',
  run: ({ experiment, recovery, conditions, breakdowns }) =>
    timelineOf(experiment, recovery, conditions, breakdowns),
};

export const whatIfTasks: readonly Task<never, unknown>[] = [
  casesTask,
  controlTask,
  sweepTask,
  freeOutagesTask,
  timelineTask,
];
