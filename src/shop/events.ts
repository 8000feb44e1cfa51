import type { Order } from './scenario.js';
import type { Status } from './snapshot.js';

interface EventBase {
  /** With `source`, what an event is known by, so that a retry is harmless. */
  id: string;
  source?: string;
  /** Hours since the scenario's start, or an ISO instant. */
  time: number | string;
}

/** What the simulator writes and a live twin reads. */
export type ShopEvent = EventBase &
  (
    | { type: 'started' | 'finished'; machine: string; job: string; step: string; run?: number }
    | { type: 'arrived'; job: string; step: string; run?: number }
    | { type: 'down'; machine: string; for?: number | string }
    | { type: 'up'; machine: string }
    | { type: 'status'; machine: string; status: Status | 'unknown' }
    | { type: 'ordered'; order: Order }
    | { type: 'cancelled'; order: string }
    | { type: 'retracted'; event: string }
  );
