import { nameOfRun } from '../names.js';
import type { Schedule } from '../plan/sequence.js';
import type { Situation } from '../snapshot.js';
import { toHours } from '../time.js';
import { type BookedPlan, bookPlan } from './bookings.js';
import type { Breach } from './breach.js';
import { crewsSuffice } from './crews.js';
import {
  nothingStartsOffShift,
  nothingStartsWhileDown,
  oneRunAtATime,
  runsAreLongEnough,
} from './machines.js';
import { everyRunIsPlaced } from './placement.js';
import {
  awaitedOrdersAreComplete,
  inputsHaveArrived,
  nothingStartsInThePast,
  ordersAreReleased,
  waitsAreKept,
} from './readiness.js';
import { spacesSuffice } from './spaces.js';

const CONSTRAINTS: readonly ((booked: BookedPlan) => Iterable<Breach>)[] = [
  nothingStartsInThePast,
  ordersAreReleased,
  awaitedOrdersAreComplete,
  waitsAreKept,
  inputsHaveArrived,
  oneRunAtATime,
  nothingStartsWhileDown,
  nothingStartsOffShift,
  runsAreLongEnough,
  crewsSuffice,
  spacesSuffice,
];

/** A job that is late, takes longer than it may or misses a pin, by so many hours. Its plan can still be carried out. */
export interface Violation {
  job: string;
  constraint: 'due' | 'maxLeadTime' | 'pinned';
  by: number;
  /** The pinned run. */
  step?: string;
  run?: number;
}

export interface Verdict {
  breaches: Breach[];
  violations: Violation[];
  /** The last end, in hours; null where runs are not placed. */
  makespan: number | null;
}

/** Holds a schedule's times against the model. It shares no logic with the simulator, so each tests the other. */
export function judgeSchedule(situation: Situation, schedule: Schedule): Verdict {
  const misplaced = [...everyRunIsPlaced(situation, schedule)];
  if (misplaced.length > 0) return { breaches: misplaced, violations: [], makespan: null };
  const booked = bookPlan(situation, schedule);
  return {
    breaches: CONSTRAINTS.flatMap((constraint) => [...constraint(booked)]),
    violations: [...missedPromises(booked), ...latePins(booked, schedule)],
    makespan: toHours(latest(booked.end)),
  };
}

/** The constraints that a schedule breaks; none if it can be carried out as written. */
export const checkSchedule = (situation: Situation, schedule: Schedule): Breach[] =>
  judgeSchedule(situation, schedule).breaches;

function* missedPromises({ shop, start, end }: BookedPlan): Iterable<Violation> {
  for (const { id: job, firstRun, runCount, due, maxLeadTime } of shop.jobs) {
    const completion = latest(end.subarray(firstRun, firstRun + runCount));
    const leadTime = completion - earliest(start.subarray(firstRun, firstRun + runCount));
    if (completion > due) yield { job, constraint: 'due', by: toHours(completion - due) };
    if (leadTime > maxLeadTime) yield { job, constraint: 'maxLeadTime', by: toHours(leadTime - maxLeadTime) };
  }
}

function* latePins({ shop, planned, notBefore }: BookedPlan, { pinned }: Schedule): Iterable<Violation> {
  for (const { run, start } of planned) {
    if (pinned?.has(run) && start > notBefore[run])
      yield { ...nameOfRun(shop, run), constraint: 'pinned', by: toHours(start - notBefore[run]) };
  }
}

const latest = (times: Float64Array): number => times.reduce((a, b) => Math.max(a, b), 0);
const earliest = (times: Float64Array): number => times.reduce((a, b) => Math.min(a, b), Infinity);
