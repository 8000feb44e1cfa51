import type { Anomaly } from '../shop/floor/state.js';
import type { Status } from '../shop/snapshot.js';
import type { Forecast } from '../study/forecast/forecast.js';

/** What a twin shows of its shop. Times are hours since the scenario's start. */
export interface TwinState {
  mode: 'simulation' | 'live';
  time: number;
  machines: Record<string, MachineState>;
  jobs: Record<string, JobState>;
  spaces: Record<string, SpaceState>;
  crews: Record<string, CrewState>;
  forecast: Forecast | null;
  /** The most recent, the oldest first. */
  anomalies: Anomaly[];
  /** What needs someone's attention now. Each clears itself. */
  alerts: Alert[];
  /** Null in a live twin. */
  control: Control | null;
  /** Whether events are arriving as they happen, so that now is the wall clock's time and not `time`. */
  realTime: boolean;
  /** Each changes when the orders, or the plan in force, do. */
  revisions: { shop: string; plan: string };
}

export interface MachineState {
  status: Status | 'unknown';
  since: number;
  job: string | null;
  step: string | null;
  run: number | null;
  /** When that run started. */
  start: number | null;
  /** When it ends if it has no slack and no stop; null while it stands still. */
  expectedEnd: number | null;
  /** When a machine that is down is expected back, if that was reported. */
  downUntil: number | null;
}

export interface JobState {
  product: string;
  done: boolean;
  completion: number | null;
  stocks: Record<string, number>;
  /** By step: how many of its runs have finished. */
  finished: Record<string, number>;
}

export interface SpaceState {
  size: number;
  /** A real floor may take more places than there are. */
  taken: number;
}

export interface CrewState {
  size: number;
  onDuty: number;
  /** On runs. Events do not say who repairs a machine. */
  atWork: number;
}

/** The gravest first. */
export const ALERT_KINDS = ['journal', 'leap', 'silent', 'refused', 'down', 'late', 'model', 'plan'] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

/** There is at most one of each `kind` and `subject`. */
export interface Alert {
  kind: AlertKind;
  /** The order, machine, feed or event that it is about. */
  subject: string;
  since: number;
  message: string;
  /** On a `leap`: the `source` of the event whose id is the subject, which its retraction needs. */
  source?: string;
}

export interface Control {
  playing: boolean;
  /** Simulated hours a second. */
  speed: number;
  /** Whether every run has finished. */
  finished: boolean;
}

/** How many promises can be judged by now, and how many of those held. */
export interface PromiseCount {
  judged: number;
  held: number;
}

/** What `GET /api/promises` answers. Each day, a job is promised for the time that it has a 90% chance of making. */
export interface PastPromises extends PromiseCount {
  /** Null until one is judged. */
  share: number | null;
  /** The oldest first, each with that day's forecast of the last finish. */
  days: (PromiseCount & { time: number; p50: number; p90: number })[];
}

/** Something other than an event that changed the twin. */
export interface Change {
  /** `refused` is the dropping of refused messages. Only a simulation has `control` and `breakdown`. */
  what: 'plan' | 'scenario' | 'refused' | 'control' | 'breakdown';
  /** The name of the token; null for one with no name, and for the command line. */
  by: string | null;
  /** The twin's present then. */
  time: number;
  /** An ISO instant, by the server's clock. */
  received: string;
}

/** A simulation can be studied from hour 0 as well as from where it stands. */
export type Origin = 'start' | 'now';

/** One operation of RFC 6902. */
export type PatchOperation =
  { op: 'add' | 'replace'; path: string; value: unknown } | { op: 'remove'; path: string };

/** What `/ws` sends. */
export type StreamMessage =
  | { type: 'snapshot'; stream: string; seq: number; state: TwinState }
  | { type: 'patch'; seq: number; patch: PatchOperation[] };
