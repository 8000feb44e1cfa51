import * as z from 'zod';
import { stopLength } from '../../shop/format/events.js';
import { instant } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { closedObject, conform } from '../../shop/input/schema-tools.js';
import { OBJECTIVE_NAMES } from '../../shop/objectives.js';
import { RECOVERIES } from '../../study/whatif/results.js';
import { TWIN_LIMITS } from '../limits.js';
import { jsonOf } from './body.js';
import type { App, ServerContext } from './context.js';

const oneOrMore = <Item extends z.ZodType>(item: Item): z.ZodUnion<[z.ZodArray<Item>, Item]> =>
  z.union([z.array(item).min(1), item]);

const breakdown = z.union(
  [z.string(), closedObject({ machine: z.string(), at: instant.optional(), for: stopLength })],
  {
    error: 'expected a breakdown such as "m8@20+8"',
  },
);
const common = {
  seed: z.int().min(0).optional(),
  objectives: z.array(z.enum(OBJECTIVE_NAMES)).min(1).optional(),
  evaluations: z.int().min(1).max(TWIN_LIMITS.studyEvaluations).optional(),
  replications: z.int().min(1).max(TWIN_LIMITS.studyReplications).optional(),
};

const whatIfSchema = closedObject({
  ...common,
  down: oneOrMore(breakdown).optional(),
  recovery: oneOrMore(z.enum(RECOVERIES)).optional(),
  nominal: z.boolean().optional(),
  timelines: z.boolean().optional(),
});

const replanSchema = closedObject({
  ...common,
  seconds: z.number().positive().max(TWIN_LIMITS.studySeconds).optional(),
  weights: z.partialRecord(z.enum(OBJECTIVE_NAMES), z.number().min(0)).optional(),
  robust: z.boolean().optional(),
  schedule: z.boolean().optional(),
  freeze: z.number().min(0).max(LIMITS.hours).optional(),
});

/** The studies from the present state. They change nothing. */
export function mountStudies(app: App, { studies }: ServerContext): void {
  app.post('/api/whatif', async (c) =>
    c.json(
      await studies.whatif(conform(whatIfSchema, await jsonOf(c.req, {})), { signal: c.req.raw.signal }),
    ),
  );

  app.post('/api/replan', async (c) => {
    const { schedule, ...question } = conform(replanSchema, await jsonOf(c.req, {}));
    const caller = { signal: c.req.raw.signal };
    if (!schedule) return c.json((await studies.optimize(question, caller)).result);
    const stray = (['weights', 'robust'] as const).find((field) => question[field] !== undefined);
    if (stray)
      throw new InputError({ path: [stray], message: 'this is for optimize alone; drop it, or "schedule"' });
    return c.json((await studies.schedule(question, caller)).result);
  });
}
