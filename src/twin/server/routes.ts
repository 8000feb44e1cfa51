import * as z from 'zod';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { closedObject, conform } from '../../shop/input/schema-tools.js';
import { toPlan } from '../../shop/plan/sequence.js';
import { type Clock, HOUR, parseInstant } from '../../shop/time.js';
import { jsonOf, planOf } from './body.js';
import type { App, ServerContext } from './context.js';

const controlSchema = closedObject({
  action: z.enum(['play', 'pause', 'step', 'reset', 'speed']),
  value: z.number().optional(),
});

/** Reads a query's `name`: hours or a date, in which an unescaped + has become a space. */
export function instantIn(text: string, clock: Clock, name = 'at'): number {
  const ms = parseInstant(text, clock) ?? parseInstant(text.replace(/ (?=\d\d(:?\d\d)?$)/, '+'), clock);
  if (ms !== undefined && ms >= 0 && ms <= LIMITS.hours * HOUR) return ms;
  const message = `expected hours or a date, from the scenario's start on (found ${JSON.stringify(text)})`;
  throw new InputError({ path: [name], message });
}

/** The routes that read and steer the twin. */
export function mountTwin(app: App, context: ServerContext): void {
  app.get('/api/state', (c) => {
    const twin = context.twin();
    const { id: stream, seq, state } = twin.stream;
    const at = c.req.query('at');
    if (at === undefined) return c.json({ stream, seq, state });
    // The past is no part of the stream, and a `seq` would claim that it is.
    return c.json({ stream, seq: null, state: twin.stateAt(instantIn(at, twin.scenarioShop.clock)) });
  });

  app.post('/api/control', async (c) => {
    const { action, value } = conform(controlSchema, await jsonOf(c.req));
    const twin = context.simulation();
    if (action === 'speed') twin.setSpeed(value);
    else twin[action]();
    const { id: stream, seq, state } = twin.stream;
    return c.json({ stream, seq, time: state.time, ...state.control });
  });

  app.get('/api/kpis', (c) => {
    const twin = context.twin();
    const [from = 0, to] = ['from', 'to'].map((name) => {
      const text = c.req.query(name);
      return text === undefined ? undefined : instantIn(text, twin.shop.clock, name);
    });
    if (to !== undefined && to < from)
      throw new InputError({ path: ['to'], message: 'the span ends before it begins' });
    return c.json(twin.kpis(from, to));
  });

  app.get('/api/promises', (c) => c.json(context.twin().pastPromises()));

  app.get('/api/plan', (c) => c.json(toPlan(context.twin().shop, context.twin().plan())));

  app.put('/api/plan', async (c) => {
    const document = await planOf(c.req, context.twin().shop);
    const twin = context.twin();
    twin.adopt(document, c.get('identity').name);
    return c.json(toPlan(twin.shop, twin.plan()));
  });
}
