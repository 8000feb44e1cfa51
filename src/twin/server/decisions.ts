import * as z from 'zod';
import { stopLength } from '../../shop/format/events.js';
import { instant } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { closedObject, conform } from '../../shop/input/schema-tools.js';
import { OBJECTIVE_NAMES } from '../../shop/objectives.js';
import type { Shop } from '../../shop/shop.js';
import { toMs } from '../../shop/time.js';
import { optimizeSituation } from '../../study/optimize/optimize.js';
import { studyBreakdowns } from '../../study/whatif/breakdowns.js';
import { breakdownsOf } from '../../study/whatif/down.js';
import { RECOVERIES } from '../../study/whatif/results.js';
import { TWIN_LIMITS } from '../limits.js';
import { jsonOf } from './body.js';
import type { App, ServerContext } from './context.js';

/** Someone is waiting, and `replan` answers every random failure, so a large shop gets fewer replications. */
const replicationsFor = ({ runCount }: Shop): number =>
  Math.max(20, Math.min(1000, Math.floor(100_000 / runCount)));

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
  freeze: z.number().min(0).max(LIMITS.hours).optional(),
});

/** The studies from the present state. They change nothing. */
export function mountDecisions(app: App, context: ServerContext): void {
  app.post('/api/whatif', async (c) => {
    const { down = [], recovery = RECOVERIES, ...given } = conform(whatIfSchema, await jsonOf(c.req, {}));
    const result = await context.study(c.req.raw.signal, (execution) => {
      const experiment = context.twin().experiment();
      const settings = {
        seed: context.seed,
        replications: replicationsFor(experiment.shop),
        ...given,
        breakdowns: breakdownsOf(experiment, [down].flat()),
        recoveries: [...new Set([recovery].flat())],
      };
      return studyBreakdowns(experiment, settings, execution);
    });
    return c.json(result);
  });

  app.post('/api/replan', async (c) => {
    const { freeze, objectives = ['makespan'], ...given } = conform(replanSchema, await jsonOf(c.req, {}));
    const { weights } = given;
    if (weights && !objectives.some((name) => weights[name]))
      throw new InputError({
        path: ['weights'],
        message: `expected a weight above 0 for one of ${objectives.join(', ')}`,
      });
    const { result } = await context.study(c.req.raw.signal, ({ runner, signal }) => {
      const twin = context.twin();
      const settings = {
        seed: context.seed,
        weights: Object.fromEntries(objectives.map((name) => [name, 1])),
        ...given,
        objectives: [...new Set(objectives)],
        standing: twin.plan(),
        freeze: freeze === undefined ? undefined : toMs(freeze),
      };
      return optimizeSituation(twin.situation(), settings, { runner, signal });
    });
    return c.json(result);
  });
}
