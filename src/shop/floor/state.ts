import type { Order } from '../format/scenario.js';
import type { RunName } from '../names.js';
import type { Need, Outage, Places, Product } from '../shop.js';
import type { Status, Timing } from '../snapshot.js';

/**
 * Raise this when the state, the reducer or a compiled `Product` changes: a journal then rebuilds its
 * checkpoints from its events.
 */
export const FLOOR_VERSION = 4;

/** What the events so far say about a shop. Times are milliseconds since hour 0. */
export interface FloorState {
  time: number;
  machines: MachineRecord[];
  /** By id: the scenario's orders and those added since, less the cancelled and the long finished. */
  orders: Map<string, FloorOrder>;
  jobs: Map<string, JobRecord>;
  /** The runs of all those jobs. */
  runCount: number;
  /** Orders that came by events and are done, the oldest first. */
  finishedOrders: readonly string[];
  /** Output on its way to the next step, the soonest first. */
  transfers: Transfer[];
  /** By space. A real floor may take more than there are. */
  placesTaken: number[];
  /** Planned outages that events have announced, less those that are long over. */
  outages: readonly AnnouncedOutage[];
  legacy: Legacy;
  /** Since hour 0: the jobs completed, those begun and not complete, and the latter summed over time. */
  totals: { completed: number; inProgress: number; jobTime: number };
  /** The most recent, the oldest first. */
  anomalies: Anomaly[];
}

/** A job keeps its id when the quantity is amended, so such an order lists its `jobs`. */
export type FloorOrder = Order & { jobs?: string[] };

export interface AnnouncedOutage extends Outage {
  readonly reason?: string;
}

/** What earlier scenarios had and the history still names. Each list goes on where the scenario's own ends. */
export interface Legacy {
  readonly machines: readonly string[];
  readonly routes: readonly Product[];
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
  last: RunPlace | null;
  /** `spent` and the progress of `run` are counted up to here. */
  bookedAt: number;
  spent: Record<Status, number>;
  stop: Stop | null;
  /** The most recent stretches, now over, in which it was down or off. */
  stoppages: { status: 'down' | 'off'; start: number; end: number }[];
  /** The failures that have ended: how many, when the last did, and the working time spent by then. */
  repairs: { count: number; time: number; working: number };
  /** Since hour 0: the time for which it was down when it should have been open. */
  downtime: { reason: string | null; time: number }[];
  /** Since hour 0: the pieces made and scrapped, and the scenario's time for the work that has left it. */
  output: { made: number; scrapped: number; earned: number };
  /** Its latest finished runs, the oldest first. */
  timings: Timing[];
}

/** Where a run's record is. */
export interface RunPlace {
  job: string;
  /** Of its step in the job's route. */
  position: number;
  /** Counted from the job's first run. */
  offset: number;
}

export interface Progress {
  setupLeft: number;
  /** The step's time on the machine. */
  work: number;
  worked: number;
}

export interface OpenRun extends RunName, Progress {
  start: number;
  restarts: boolean;
  needs: Need[];
  /** Whether it has let its crew go in a stop, and has not had it back. */
  lacksCrew: boolean;
  /** When an event last showed it at work. */
  shownAt: number;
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
  reason: string | null;
  /** When the crew that its repair needs was free. It stays null for a repair that needs none. */
  attendedAt: number | null;
  /** Whether its shift ended meanwhile. */
  thenOff: boolean;
}

export interface JobRecord {
  id: string;
  order: string;
  /** Its route, in lots of one. */
  product: number;
  lotSize: number;
  release: number;
  /** From the job's first run on; null until one starts. */
  runs: (RunRecord | null)[];
  /** By counter of the product. */
  received: number[];
  /** By step: how many of its runs. */
  started: number[];
  finished: number[];
  held: Places[];
  /** The offset of each run that was scrapped, as often as it was. */
  scraps: number[];
  /** Whether a run has ever started. */
  begun: boolean;
  completion: number | null;
}

export interface RunRecord {
  machine: number;
  start: number;
  end: number | null;
  arrival: number | null;
  /** Set while it is unfinished and off its machine. */
  aside: Aside | null;
}

export interface Aside extends Progress {
  /** A run is displaced when its machine goes on to another, with no word of this one. */
  cause: 'paused' | 'scrapped' | 'displaced';
  since: number;
}

export interface Transfer extends RunPlace {
  time: number;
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
