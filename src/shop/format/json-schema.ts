import * as z from 'zod';
import { scenarioSchema } from './scenario.js';

/** The scenario format for editors, made from the definition that the loader checks against. */
export function scenarioJsonSchema(): object {
  return {
    title: 'piletwin scenario',
    ...z.toJSONSchema(scenarioSchema, { target: 'draft-7', io: 'input' }),
  };
}
