import * as z from 'zod';
import { planBytes } from '../../files/save.js';
import { viewOf } from '../../report/shop-view.js';
import { conform } from '../../shop/input/schema-tools.js';
import { compilePlan } from '../../shop/plan/compile.js';
import { toPlan } from '../../shop/plan/sequence.js';
import { breakdownsOf } from '../../study/whatif/down.js';
import { jsonOf, planOf } from '../server/body.js';
import type { App, ServerContext } from '../server/context.js';
import { instantIn } from '../server/routes.js';
import { timelineAt, timelineOf } from './floor-chart.js';
import { mountPage } from './page.js';
import { type RoomAnswer, revisionOf } from './protocol.js';
import { mountScenarios, scenarioChoices } from './scenarios.js';
import { mountStudies } from './study-routes.js';

const breakdownSchema = z.object({ machine: z.string(), at: z.number(), for: z.number() });
const formatSchema = z.enum(['json', 'csv', 'xlsx']);

/** The control room's page, and the routes that only it needs. */
export function mountRoom(app: App, context: ServerContext): void {
  mountPage(app);
  mountScenarios(app, context);
  mountStudies(app, context);

  app.get('/api/room', async (c) => {
    const scenarios = context.twin().mode === 'simulation' ? await scenarioChoices() : [];
    const { stream, shop } = context.twin();
    const revision = revisionOf(stream.id, stream.state);
    const { role } = c.get('identity');
    return c.json<RoomAnswer>({ revision, role, wallClock: Date.now(), shop: viewOf(shop), scenarios });
  });

  app.get('/api/room/timeline', (c) => {
    const twin = context.twin();
    const at = c.req.query('at');
    return c.json(at === undefined ? timelineOf(twin) : timelineAt(twin, instantIn(at, twin.shop.clock)));
  });

  app.post('/api/room/breakdown', async (c) => {
    const breakdown = conform(breakdownSchema, await jsonOf(c.req));
    const twin = context.simulation();
    for (const outage of breakdownsOf(twin.situation(), [breakdown])) twin.inject(outage);
    return c.json({});
  });

  app.post('/api/room/download/:format', async (c) => {
    const format = conform(formatSchema, c.req.param('format'));
    const document = await planOf(c.req, context.twin().shop);
    const situation = context.twin().situation();
    const plan = toPlan(situation.shop, compilePlan(situation, document));
    return c.body(new Uint8Array(await planBytes(format, situation.shop, plan)));
  });
}
