import * as z from 'zod';
import { csvBytes } from '../../files/formats/csv.js';
import type { OutCell } from '../../files/formats/sheet.js';
import { conform } from '../../shop/input/schema-tools.js';
import { type Clock, localTime, toMs } from '../../shop/time.js';
import type { ListedEvent } from '../event-query.js';
import { TWIN_LIMITS } from '../limits.js';
import { isFinal } from '../refusal.js';
import type { Counters } from '../services.js';
import { jsonOf } from './body.js';
import type { App, ServerContext } from './context.js';
import { instantIn } from './routes.js';

const EVENTS_LISTED = 100;
const COLUMNS = [
  'time',
  'type',
  'machine',
  'job',
  'step',
  'run',
  'status',
  'for',
  'at',
  'from',
  'order',
  'event',
  'reason',
  'by',
  'data',
  'id',
  'source',
  'sender',
  'retracted',
  'seq',
];

const whole = z.string().regex(/^\d{1,15}$/, 'expected a whole number');
const listingSchema = z.object({
  from: z.string().optional(),
  to: z.string().optional(),
  machine: z.string().optional(),
  job: z.string().optional(),
  before: whole.optional(),
  offset: whole.optional(),
  limit: whole.optional(),
  format: z.enum(['json', 'csv']).optional(),
});

/** The routes that take events, and list those that were taken and those that were not. */
export function mountEvents(app: App, context: ServerContext, counters: Counters): void {
  app.get('/api/events', (c) => {
    const twin = context.twin();
    const { clock } = twin.shop;
    const query = conform(listingSchema, c.req.query());
    const { from, to, format } = query;
    const asCsv = format ? format === 'csv' : (c.req.header('Accept')?.includes('text/csv') ?? false);
    const limit = Math.max(
      1,
      Math.min(TWIN_LIMITS.eventsListed, Number(query.limit ?? (asCsv ? Infinity : EVENTS_LISTED))),
    );
    const found = twin.events({
      ...query,
      before: query.before === undefined ? undefined : Number(query.before),
      offset: Number(query.offset ?? 0),
      from: from === undefined ? undefined : instantIn(from, clock, 'from'),
      to: to === undefined ? undefined : instantIn(to, clock, 'to'),
      limit: limit + 1,
    });
    const events = found.slice(0, limit);
    if (found.length > limit) {
      const next = new URLSearchParams({ ...c.req.query(), before: String(events[limit - 1].seq) });
      next.delete('offset');
      c.header('Link', `<${c.req.path}?${next}>; rel="next"`);
    }
    if (!asCsv) return c.json(events);
    const rows = events.reverse().map((event) => rowOf(event, clock));
    return c.body(new Uint8Array(csvBytes({ name: 'events', header: COLUMNS, rows })), 200, {
      'Content-Type': 'text/csv; charset=utf-8',
      'Content-Disposition': 'attachment; filename="events.csv"',
    });
  });

  app.post('/api/events', async (c) => {
    const twin = context.live();
    try {
      return c.json(await twin.receive(await jsonOf(c.req), { name: c.get('identity').name }));
    } catch (error) {
      if (isFinal(error)) counters.messagesRefused++;
      throw error;
    }
  });

  app.get('/api/refused', (c) =>
    c.json(context.twin().mode === 'live' ? context.live().journal.refused.list() : []),
  );

  app.delete('/api/refused', (c) => {
    const { through = Number.MAX_SAFE_INTEGER } = conform(
      z.object({ through: whole.optional() }),
      c.req.query(),
    );
    return c.json({ dropped: context.live().dropRefused(Number(through), c.get('identity').name) });
  });
}

/** The time is the shop's own, with its offset, where the scenario has dates. */
function rowOf(event: ListedEvent, clock: Clock): OutCell[] {
  const time = clock.dated
    ? localTime(clock, toMs(event.time)).toISO({ suppressMilliseconds: true })
    : event.time;
  const fields: Record<string, unknown> = { ...event, time };
  return COLUMNS.map((column) => {
    const value = fields[column] ?? null;
    return value === null || typeof value === 'string' || typeof value === 'number'
      ? value
      : JSON.stringify(value);
  });
}
