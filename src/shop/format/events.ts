import * as z from 'zod';
import { LIMITS } from '../input/limits.js';
import { closedObject, name } from '../input/schema-tools.js';
import { STATUSES, type Status } from '../snapshot.js';
import { instant, type Order, orderSchema } from './scenario.js';

/** What may change in an order once it is placed. */
export type Amendment = Pick<Order, 'id' | 'due' | 'priority' | 'release' | 'quantity'>;

type EventOf<Time> = {
  /** With `source`, what an event is known by, so that a retry is harmless. */
  id: string;
  source?: string;
  /** Hours since the scenario's start, or an ISO instant. */
  time: Time;
  /** Why it happened, and who reported it. */
  reason?: string;
  by?: string;
  /** Anything else of the sender's, which is stored and otherwise ignored. */
  data?: Record<string, unknown>;
} & (
  | { type: 'started' | 'finished' | 'paused'; machine: string; job: string; step: string; run?: number }
  | { type: 'arrived'; job: string; step: string; run?: number }
  | { type: 'scrapped'; job: string; step: string; run?: number; from?: string }
  | { type: 'announced'; machine: string; at: Time; for: Time }
  | { type: 'down'; machine: string; for?: Time }
  | { type: 'up'; machine: string }
  | { type: 'status'; machine: string; status: Status | 'unknown' }
  | { type: 'ordered'; order: Order }
  | { type: 'amended'; order: Amendment }
  | { type: 'cancelled'; order: string }
  | { type: 'retracted'; event: string }
);

/** What the simulator writes and a live twin reads. */
export type ShopEvent = EventOf<number | string>;

/** An event in its one spelling: names as text, times as hours. A twin notes the `feed` that brought it. */
export type CheckedEvent = EventOf<number> & { feed?: string };

/** The checked events that have the field `Field`. */
export type EventWith<Field extends string> = Extract<CheckedEvent, Record<Field, unknown>>;

const REASON_LENGTH = 1000;

export const stopLength = z.union([z.number(), z.string()], {
  error: 'expected a length, such as 8 or "90 min"',
});

const common = {
  id: name,
  source: name.nullish(),
  time: instant,
  type: z.string(),
  reason: z.union([z.string().max(REASON_LENGTH), z.number()], { error: 'expected text' }).nullish(),
  by: z.union([z.string().max(LIMITS.nameLength), z.number()], { error: 'expected text' }).nullish(),
  data: z.record(z.string(), z.unknown()).nullish(),
};
const { id, due, priority, release, quantity } = orderSchema.shape;
const run = { job: name, step: name, run: z.int().min(1).nullish() };

export const EVENT_SCHEMAS = {
  started: closedObject({ ...common, machine: name, ...run }),
  finished: closedObject({ ...common, machine: name, ...run }),
  paused: closedObject({ ...common, machine: name, ...run }),
  scrapped: closedObject({ ...common, ...run, from: name.nullish() }),
  arrived: closedObject({ ...common, ...run }),
  down: closedObject({ ...common, machine: name, for: stopLength.nullish() }),
  up: closedObject({ ...common, machine: name }),
  announced: closedObject({ ...common, machine: name, at: instant, for: stopLength }),
  status: closedObject({ ...common, machine: name, status: z.enum([...STATUSES, 'unknown']) }),
  ordered: closedObject({ ...common, order: orderSchema }),
  amended: closedObject({ ...common, order: closedObject({ id, due, priority, release, quantity }) }),
  cancelled: closedObject({ ...common, order: name }),
  retracted: closedObject({ ...common, event: name }),
};

/** What an event is known by. */
export const eventKey = (source: string | undefined, id: string): string =>
  JSON.stringify(source === undefined ? [id] : [id, source]);
