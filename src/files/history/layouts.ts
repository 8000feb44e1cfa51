import type { Layout } from '../tables/header.js';
import { HEADERS } from '../tables/headers.js';

const { job, product, step, run, machine, start, end, startDate, endDate, duration } = HEADERS;
const span = { start, end, startDate, endDate, duration: `${duration}, downtime, repair time` };

const runFields = {
  job,
  product,
  step,
  run,
  machine,
  ...span,
  lotSize: 'lot size, batch size',
  type: 'kind, event, status, state',
};
export type RunField = keyof typeof runFields;

/** A row for each run. */
export const RUNS: Layout<RunField> = {
  kind: 'runs',
  titles: 'work done, done, history, log',
  fields: runFields,
  required: ['step', 'machine', 'start'],
};

const stopFields = {
  machine,
  ...span,
  start: `${start}, down, down at, failed, failed at`,
  end: `${end}, up, up at, repaired, repaired at`,
};

/** A row for each breakdown. */
export const BREAKDOWNS: Layout<keyof typeof stopFields> = {
  kind: 'breakdowns',
  titles: 'failures, downtime, stops, repairs',
  fields: stopFields,
  required: ['machine', 'start'],
};

const eventFields = {
  time: 'timestamp, time:timestamp, date time',
  type: 'event type, event, lifecycle, lifecycle:transition, transition',
  job,
  step,
  run,
  machine,
  status: '',
  reason: 'cause',
  by: 'reported by',
  from: 'redo from, back to',
  at: 'outage at, planned for',
  for: 'outage for',
  due: 'due date',
  priority: '',
  release: 'release date',
  quantity: 'qty',
  retracted: '',
};

/** A row for each start and each finish, as process-mining tools export. */
export const EVENTS: Layout<keyof typeof eventFields> = {
  kind: 'events',
  titles: 'log',
  fields: eventFields,
  required: ['time', 'type', 'machine'],
};

/** What a log calls a breakdown, where it lists them among the runs. */
export const BREAKDOWN_WORDS = /^(down|downtime|breakdown|failure|fault|repair|故障)$/i;
