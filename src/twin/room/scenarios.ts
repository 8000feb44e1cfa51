import { basename } from 'node:path';
import { bundledScenarios, loadBaseline, loadShop, shopFromBytes } from '../../files/load.js';
import { packagePath } from '../../files/package.js';
import { InputError } from '../../shop/input/errors.js';
import { unknownName } from '../../shop/input/suggest.js';
import { TWIN_LIMITS } from '../limits.js';
import { bytesOf } from '../server/body.js';
import type { App, ServerContext } from '../server/context.js';
import type { OpenAnswer, RoomAnswer } from './protocol.js';

/** Ends the name of a scenario whose `fifo` schedule reconstructs a hand-made plan. */
const EMPIRICAL = '-empirical';

/** By its path, since a file of that name in the working folder would otherwise come first. */
const bundledFile = (id: string): string => packagePath('scenarios', `${id}.yaml`);

let choices: Promise<RoomAnswer['scenarios']> | undefined;

export function scenarioChoices(): Promise<RoomAnswer['scenarios']> {
  choices ??= Promise.all(
    bundledScenarios().map(async (id) => ({ id, name: (await loadShop(bundledFile(id))).name })),
  );
  return choices;
}

/** The routes that put another shop into the simulation. */
export function mountScenarios(app: App, context: ServerContext): void {
  app.post('/api/room/scenarios/:id', async (c) => {
    context.simulation();
    const [id, bundled] = [c.req.param('id'), bundledScenarios()];
    if (!bundled.includes(id)) throw new InputError(unknownName('bundled scenario', id, bundled));
    const shop = await loadShop(bundledFile(id));
    const empirical = id + EMPIRICAL;
    const baseline = bundled.includes(empirical)
      ? {
          label: 'the empirical reconstruction',
          schedule: await loadBaseline({ shop }, bundledFile(empirical)),
        }
      : undefined;
    if (id.endsWith(EMPIRICAL)) context.open(shop, { rule: 'fifo' });
    else
      context.open(
        shop,
        { plan: await context.studies.openingPlan(shop, { signal: c.req.raw.signal }) },
        baseline,
      );
    return c.json<OpenAnswer>({ name: shop.name, notes: [] });
  });

  app.post('/api/room/upload', async (c) => {
    const bytes = await bytesOf(c.req, TWIN_LIMITS.planBytes);
    context.simulation();
    const notes: string[] = [];
    const shop = await shopFromBytes(basename(c.req.query('name') ?? 'upload'), bytes, {
      onNote: (note) => notes.push(note),
    });
    context.open(shop, { plan: await context.studies.openingPlan(shop, { signal: c.req.raw.signal }) });
    return c.json<OpenAnswer>({ name: shop.name, notes });
  });
}
