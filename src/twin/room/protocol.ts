import type { Timeline } from '../../report/charts/gantt-layout.js';
import type { SearchSummary } from '../../report/panels/plans.js';
import type { ShopView } from '../../report/shop-view.js';
import type { Follow, Operation } from '../../shop/format/plan.js';
import type { ObjectiveName } from '../../shop/objectives.js';
import type { ScheduleResult, Verdict } from '../../study/schedule/result.js';
import type { ValidateResult } from '../../study/validate/validate.js';
import type { SweepResult, WhatIfResult } from '../../study/whatif/results.js';
import type { Role } from '../access/roles.js';
import type { Origin, TwinState } from '../state.js';

export type { Origin };

// What the page and its routes say to each other. They ship together, so none of it is a released interface.

export const revisionOf = (stream: string, { revisions }: TwinState): string => `${stream} ${revisions.shop}`;

export interface RoomAnswer {
  /** Which stream and which orders this describes. */
  revision: string;
  /** Of whoever asks. */
  role: Role;
  /** The server's, in milliseconds since 1970. A tablet's own clock may be wrong. */
  wallClock: number;
  shop: ShopView;
  /** The bundled scenarios that a simulation can open. */
  scenarios: { id: string; name: string }[];
}

/** What has happened, and what follows from it if each run takes its mean time. */
export interface FloorTimeline extends Timeline {
  revision: string;
  now: number;
  planned: Operation[];
  /** How that plan is followed. */
  follow: Follow;
  /** So many of the operations, the first ones, have really started. */
  started: number;
}

export interface OpenAnswer {
  name: string;
  /** What was left out of the file, or assumed. */
  notes: string[];
}

/** Hours, or a local date and time, as typed. */
type Instant = string;

export interface StudyRequests {
  optimize: { from: Origin; objectives: ObjectiveName[]; seconds?: number };
  validate: { from: Origin; deadline?: Instant };
  schedule: { from: Origin; seconds?: number; freeze?: number };
  whatif: { from: Origin; machine: string; at?: Instant; for?: number };
  sweep: { from: Origin; for: number };
}

export interface OptimizeAnswer {
  /** Names the search, when asking for one of its plans. */
  search: string;
  result: SearchSummary;
  baseline: Timeline;
}

export interface ScheduleAnswer {
  result: ScheduleResult;
  /** The plan in force, in the same replications, and how the new plan fares beside it. */
  inForce: ValidateResult;
  verdict: Verdict;
  timeline: Timeline;
}

export interface StudyAnswers {
  optimize: OptimizeAnswer;
  validate: ValidateResult;
  schedule: ScheduleAnswer;
  whatif: WhatIfResult;
  sweep: SweepResult;
}

export type StudyName = keyof StudyAnswers;

export interface StudyProgress {
  /** From 0 to 1. */
  share: number;
  note?: string;
}

/** One line of a study's answer. The last is its result or its error. */
export type StudyMessage<Result> = { progress: StudyProgress } | { result: Result } | { error: string };
