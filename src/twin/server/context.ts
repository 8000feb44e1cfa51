import type { HttpBindings } from '@hono/node-server';
import type { Hono } from 'hono';
import type { Schedule } from '../../shop/plan/sequence.js';
import type { Shop } from '../../shop/shop.js';
import type { Identity } from '../access/roles.js';
import type { LiveTwin } from '../live/live-twin.js';
import type { DispatchChoice } from '../plan/saved-plan.js';
import type { SimulatedTwin } from '../simulation/simulated-twin.js';
import type { StudyService } from '../studies/study-service.js';
import type { Twin } from '../twin.js';

export type App = Hono<{ Bindings: HttpBindings; Variables: { identity: Identity } }>;

/** A plan to compare with. */
export interface Baseline {
  readonly label: string;
  /** Its nominal times from hour 0, in the runs of the twin's `scenarioShop`. */
  readonly schedule: Schedule;
}

/** What routes may use. One that throws an InputError answers 422, and a Refusal its own status. */
export interface ServerContext {
  readonly studies: StudyService;
  twin(): Twin;
  /** The twin, if it is a simulation; else a Refusal is thrown. */
  simulation(): SimulatedTwin;
  /** The twin, if it is live; else a Refusal is thrown. */
  live(): LiveTwin;
  /** Undefined unless one was given. */
  baseline(): Baseline | undefined;
  /** Simulates another shop instead, in a new stream. */
  open(shop: Shop, choice: DispatchChoice, baseline?: Baseline): void;
}
