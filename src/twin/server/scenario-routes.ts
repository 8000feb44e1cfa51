import type { HonoRequest } from 'hono';
import { shopFromBytes } from '../../files/load.js';
import { compileShop } from '../../shop/compile/shop.js';
import { InputError } from '../../shop/input/errors.js';
import type { Shop } from '../../shop/shop.js';
import { parseJson } from '../json.js';
import { TWIN_LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { bytesOf } from './body.js';
import type { App, ServerContext } from './context.js';

/** Anything but a plain yes or no is refused, as a slip would otherwise make the change. */
export function isDry(request: HonoRequest): boolean {
  const { dry = 'false', ...others } = request.query();
  const [stray] = Object.keys(others);
  if (stray !== undefined)
    throw new InputError({ path: [stray], message: 'unknown parameter; expected dry' });
  if (['true', '1', '', 'false', '0'].includes(dry)) return !['false', '0'].includes(dry);
  throw new InputError({ path: ['dry'], message: `expected true or false (found ${JSON.stringify(dry)})` });
}

/** As JSON, or as the YAML of a scenario file. */
async function shopIn(request: HonoRequest): Promise<Shop> {
  const bytes = await bytesOf(request, TWIN_LIMITS.messageBytes);
  const isJson = /^\s*[[{]/.test(new TextDecoder().decode(bytes.subarray(0, 100)));
  if (isJson) return compileShop(parseJson(bytes));
  if (bytes.length > TWIN_LIMITS.yamlBytes)
    throw new Refusal(
      413,
      `the body is past the limit of ${TWIN_LIMITS.yamlBytes} bytes for YAML; send it as JSON`,
    );
  return shopFromBytes('scenario.yaml', bytes);
}

export function mountScenario(app: App, context: ServerContext): void {
  app.get('/api/scenario', (c) => c.json(context.twin().scenarioShop.scenario));

  app.put('/api/scenario', async (c) => {
    const dry = isDry(c.req);
    const shop = await shopIn(c.req);
    if (context.twin().mode === 'live')
      return c.json({ dry, changes: await context.live().revise(shop, dry, c.get('identity').name) });
    if (!dry)
      context.open(shop, { plan: await context.studies.openingPlan(shop, { signal: c.req.raw.signal }) });
    return c.json({ dry, changes: ['the simulation starts again from hour 0, under a new plan'] });
  });
}
