import { toHours } from '../../shop/time.js';
import { TWIN_LIMITS } from '../limits.js';
import type { Change } from '../state.js';
import type { App, ServerContext } from './context.js';
import { isDry } from './scenario-routes.js';

const STEERING: readonly [route: string, what: Change['what']][] = [
  ['/api/plan', 'plan'],
  ['/api/scenario', 'scenario'],
  ['/api/control', 'control'],
  ['/api/room/breakdown', 'breakdown'],
  ['/api/room/scenarios/:id', 'scenario'],
  ['/api/room/upload', 'scenario'],
];

/**
 * Lists who changed what. A live twin stores that with the change itself. A simulation has no journal, so its
 * changes are noted here as they pass: mount this before the routes that make them.
 */
export function mountChanges(app: App, context: ServerContext): void {
  const simulated: Change[] = [];
  for (const [route, what] of STEERING) {
    app.on(['POST', 'PUT'], route, async (c, next) => {
      await next();
      const twin = context.twin();
      if (!c.res.ok || twin.mode === 'live' || (route === '/api/scenario' && isDry(c.req))) return;
      const by = c.get('identity').name ?? null;
      simulated.unshift({ what, by, time: toHours(twin.now()), received: new Date().toISOString() });
      simulated.splice(TWIN_LIMITS.changesListed);
    });
  }
  app.get('/api/changes', (c) =>
    c.json(
      context.twin().mode === 'live' ? context.live().journal.changes(TWIN_LIMITS.changesListed) : simulated,
    ),
  );
}
