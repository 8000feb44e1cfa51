import type { Outage } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';
import type { Experiment } from '../../sim/experiment.js';
import { type Outcome, objectivesOf } from '../../sim/outcome.js';
import { overdueOf } from '../../sim/promises.js';
import type { Batch } from '../runners/batches.js';
import type { Task } from '../runners/runner.js';
import type { Conditions } from './conditions.js';
import { JobCounts, type JobCountsData } from './job-counts.js';
import type { NominalRun, Recovery } from './results.js';
import { type Playbook, Trial, timelineOf, WAITING } from './trial.js';

interface Study {
  readonly experiment: Experiment;
  readonly conditions: Conditions;
}

export interface Case extends Study {
  readonly playbook: Playbook;
  readonly breakdowns: readonly Outage[];
}

interface CasesBatch extends Study, Batch {
  /** The baseline. The study's own experiment is the changed shop. */
  readonly unchanged: Experiment;
  readonly playbooks: readonly Playbook[];
  readonly breakdowns: readonly Outage[];
}

/** One side of a comparison, over one batch. */
export interface SideData {
  /** By replication. */
  readonly makespans: Float64Array;
  readonly overdue: Float64Array;
  readonly moved: number;
  readonly jobs: JobCountsData;
}

/** The baseline, then each playbook. The first of those must be to wait. */
export const casesTask: Task<CasesBatch, SideData[]> = {
  name: 'whatif-cases',
  run({ unchanged, experiment, conditions, playbooks, breakdowns, first, count }) {
    const sides = [
      { shop: unchanged.shop, trial: new Trial(unchanged, WAITING, conditions), breakdowns: [] },
      ...playbooks.map((playbook) => ({
        shop: experiment.shop,
        trial: new Trial(experiment, playbook, conditions),
        breakdowns,
      })),
    ];
    const jobs = sides.map(({ shop }) => new JobCounts(shop, unchanged.shop));
    const data = jobs.map((counts) => ({
      makespans: new Float64Array(count),
      overdue: new Float64Array(count),
      moved: 0,
      jobs: counts.data,
    }));
    for (let index = 0; index < count; index++) {
      const outcomes = sides.map(({ trial, breakdowns }) => trial.run(first + index, breakdowns));
      outcomes.forEach((outcome, side) => {
        data[side].makespans[index] = outcome.makespan;
        data[side].overdue[index] = overdueOf(sides[side].shop, outcome);
        if (side > 1) data[side].moved += runsMoved(outcome, outcomes[1]);
        jobs[side].add(outcome, outcomes[0]);
      });
    }
    return data;
  },
};

const runsMoved = ({ machine }: Outcome, waiting: Outcome): number =>
  machine.reduce((sum, on, run) => sum + Number(on !== waiting.machine[run]), 0);

/** Mean hours, in the order in which they count: those past promises, and then the objectives. */
export type Rehearsed = readonly number[];

/** Tries a playbook on draws of its own, so that choosing one cannot fit it to the study's luck. */
export const rehearsalTask: Task<Case & Pick<Batch, 'count'>, Rehearsed> = {
  name: 'whatif-rehearsal',
  run({ experiment, conditions, playbook, breakdowns, count }) {
    const { shop } = experiment;
    const { seed, objectives = ['makespan', 'totalCompletion'] } = conditions;
    const trial = new Trial(experiment, playbook, conditions, `rehearsal ${seed}`);
    const sums = [0, ...objectives.map(() => 0)];
    for (let replication = 0; replication < count; replication++) {
      const outcome = trial.run(replication, breakdowns);
      const figures = objectivesOf(shop, outcome);
      sums[0] += toHours(overdueOf(shop, outcome));
      for (const [index, name] of objectives.entries()) sums[index + 1] += figures[name];
    }
    return sums.map((sum) => sum / count);
  },
};

/** By replication: what the policy saves on false alarms. */
export const controlTask: Task<Case & Batch, { makespan: number; overdue: number }[]> = {
  name: 'whatif-control',
  run({ experiment, conditions, playbook, breakdowns, first, count }) {
    const waiting = new Trial(experiment, WAITING, conditions);
    const acting = new Trial(experiment, playbook, conditions);
    const { shop } = experiment;
    return Array.from({ length: count }, (_, index) => {
      const [calm, alarmed] = [
        waiting.run(first + index, []),
        acting.runFalseAlarms(first + index, breakdowns),
      ];
      return {
        makespan: calm.makespan - alarmed.makespan,
        overdue: overdueOf(shop, calm) - overdueOf(shop, alarmed),
      };
    });
  },
};

interface Sweep {
  readonly reaction: Recovery;
  readonly breakdowns: readonly Outage[];
  /** One list for each breakdown. */
  readonly contingencies: readonly Playbook['contingencies'][];
}

/** For each of the breakdowns on its own, by replication: the delay that it causes. */
export const sweepTask: Task<Study & Batch & Sweep, Float64Array[]> = {
  name: 'whatif-sweep',
  run({ experiment, conditions, reaction, breakdowns, contingencies, first, count }) {
    const makespans = (playbook: Playbook, outages: readonly Outage[]): Float64Array => {
      const trial = new Trial(experiment, playbook, conditions);
      return Float64Array.from({ length: count }, (_, index) => trial.run(first + index, outages).makespan);
    };
    const unchanged = makespans({ reaction, contingencies: [] }, []);
    return breakdowns.map((breakdown, cell) =>
      makespans({ reaction, contingencies: contingencies[cell] }, [breakdown]).map(
        (makespan, index) => makespan - unchanged[index],
      ),
    );
  },
};

/** For each breakdown's machine and start: the longest outage that costs a nominal run nothing, or Infinity. */
export const freeOutagesTask: Task<Omit<Case, 'playbook'>, number[]> = {
  name: 'whatif-free-outages',
  run({ experiment, conditions, breakdowns }) {
    const trial = new Trial(experiment, WAITING, conditions);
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
  run: ({ experiment, playbook, conditions, breakdowns }) =>
    timelineOf(experiment, playbook, conditions, breakdowns),
};

export const whatIfTasks: readonly Task<never, unknown>[] = [
  casesTask,
  rehearsalTask,
  controlTask,
  sweepTask,
  freeOutagesTask,
  timelineTask,
];
