import type { Order } from '../format/scenario.js';
import type { RunName } from '../names.js';
import type { Need } from '../shop.js';
import type { Status } from '../snapshot.js';

/** Raise this when the state or the reducer changes: a journal then rebuilds its checkpoints from its events. */
export const FLOOR_VERSION = 2;

/** What the events so far say about a shop. Times are milliseconds since hour 0. */
export interface FloorState {
  time: number;
  machines: MachineRecord[];
  /** By id: the scenario's orders and those added since, less the cancelled and the long finished. */
  orders: Map<string, Order>;
  jobs: Map<string, JobRecord>;
  /** The runs of all those jobs. */
  runCount: number;
  /** Orders that came by events and are done, the oldest first. */
  finishedOrders: string[];
  /** Output on its way to the next step, the soonest first. */
  transfers: Transfer[];
  /** The most recent, the oldest first. */
  anomalies: Anomaly[];
}

export interface MachineRecord {
  /** In `Shop.machines`. */
  index: number;
  /** The last that was reported, which `unknownSince` hides. */
  status: Status;
  since: number;
  unknownSince: number | null;
  /** An event has shown it at work outside its hours, which holds until this. */
  shownUntil: number;
  /** The feed that brought its latest event. */
  feed: string | null;
  run: OpenRun | null;
  /** The run started last, which decides the next setup. */
  last: { job: string; offset: number; step: number } | null;
  /** `spent` and the progress of `run` are counted up to here. */
  bookedAt: number;
  spent: Record<Status, number>;
  stop: Stop | null;
  /** The most recent stretches, now over, in which it was down or off. */
  stoppages: { status: 'down' | 'off'; start: number; end: number }[];
  /** The failures that have ended: how many, when the last did, and the working time spent by then. */
  repairs: { count: number; time: number; working: number };
}

export interface OpenRun extends RunName {
  start: number;
  setupLeft: number;
  /** The step's time on this machine. */
  work: number;
  worked: number;
  restarts: boolean;
  needs: Need[];
  /** Whether it has let its crew go in a stop, and has not had it back. */
  lacksCrew: boolean;
  doubt: Doubt | null;
}

/** A run's latest stop, if only the scenario says that it stopped. Its finish may yet show that it ran on. */
export interface Doubt {
  forCrew: boolean;
  /** The run's working time before it. */
  worked: number;
  spent: Partial<Record<Status, number>>;
}

/** Why a machine is down. */
export interface Stop {
  since: number;
  /** Its expected end; null for a failure, whose length nobody gave. */
  until: number | null;
  /** Whether its shift ended meanwhile. */
  thenOff: boolean;
}

export interface JobRecord {
  id: string;
  order: string;
  product: number;
  release: number;
  /** From the job's first run on; null until one starts. */
  runs: (RunRecord | null)[];
  /** By counter of the product. */
  received: number[];
  /** By step: how many of its runs. */
  started: number[];
  finished: number[];
  completion: number | null;
}

export interface RunRecord {
  machine: number;
  start: number;
  end: number | null;
  arrival: number | null;
  /** When its machine went on to another run, with no word of this one's finish. */
  displaced: number | null;
}

export interface Transfer {
  time: number;
  job: string;
  /** In `Shop.steps`. */
  step: number;
  /** Counted from the job's first run. */
  offset: number;
}

/** Something that the floor did and the model or the plan does not allow. */
export interface Anomaly {
  /** Hours. */
  time: number;
  /** The event's id. */
  event: string;
  source?: string;
  reason: string;
}
