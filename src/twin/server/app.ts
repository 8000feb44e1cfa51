import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as z from 'zod';
import { InputError } from '../../shop/input/errors.js';
import { conform } from '../../shop/input/schema-tools.js';
import type { Guard } from '../access/guard.js';
import { allows, roleNeeded } from '../access/roles.js';
import { messageOf, Refusal } from '../refusal.js';
import { jsonOf } from './body.js';
import type { App } from './context.js';

const PROBLEMS_ANSWERED = 50;
/** Anyone may send this much, with no token. */
const SIGN_IN_BYTES = 8192;
const signInSchema = z.object({ token: z.string().optional() });

/**
 * An app with the guards and the errors that every route shares. The page's own files hold no data, and it
 * must load to ask for the token, so only `/api` and `/metrics` need one. `obstacle` tells why the twin is not ready.
 */
export function guardedApp(
  guard: Guard,
  log: (message: string) => void,
  obstacle: () => string | undefined,
): App {
  const app: App = new Hono();
  app.get('/healthz', (c) => c.json({ status: 'ok' }));
  app.get('/readyz', (c) => {
    const error = obstacle();
    return error === undefined ? c.json({ status: 'ok' }) : c.json({ status: 'unavailable', error }, 503);
  });
  app.use((c, next) => {
    c.header('X-Content-Type-Options', 'nosniff');
    c.header('X-Frame-Options', 'DENY');
    guard.checkSite(c.env.incoming);
    return next();
  });

  app.post('/api/session', async (c) => {
    const { token } = conform(signInSchema, await jsonOf(c.req, {}, SIGN_IN_BYTES));
    const given = token ?? c.req.header('Authorization')?.replace(/^Bearer +/i, '') ?? '';
    c.header('Set-Cookie', guard.cookieFor(c.env.incoming, given));
    return c.json({ signedIn: true });
  });
  for (const path of ['/api/*', '/metrics']) {
    app.use(path, (c, next) => {
      c.header('Cache-Control', 'no-store');
      const identity = guard.identify(c.env.incoming);
      const needed = roleNeeded(c.req.method, c.req.path);
      if (!allows(identity.role, needed))
        throw new Refusal(
          403,
          `this needs the role ${needed}, and the token of ${identity.name} has the role ${identity.role}`,
        );
      c.set('identity', identity);
      return next();
    });
  }
  app.get('/api/session', (c) => c.json({ name: null, ...c.get('identity') }));

  app.notFound((c) => c.json({ error: `there is no route ${c.req.method} ${c.req.path}` }, 404));
  app.onError((error, c) => {
    if (error instanceof InputError)
      return c.json({ error: error.message, problems: error.problems.slice(0, PROBLEMS_ANSWERED) }, 422);
    if (error instanceof Refusal || error instanceof HTTPException) {
      if (error.status === 401) c.header('WWW-Authenticate', 'Bearer');
      if (error.status === 429 || error.status === 503) c.header('Retry-After', '1');
      return c.json({ error: error.message }, error.status);
    }
    if (!c.req.raw.signal.aborted) log(`${c.req.method} ${c.req.path} failed: ${messageOf(error)}`);
    return c.json({ error: messageOf(error) }, 500);
  });
  return app;
}
