import * as z from 'zod';
import { closedObject, formatVersion, name } from '../input/schema-tools.js';
import type { RunName } from '../names.js';
import { instant } from './scenario.js';

/** One run in a plan or a schedule. Times are hours. */
export interface Operation extends RunName {
  machine: string;
  start: number;
  end: number;
  /** The run waits on purpose until then. */
  notBefore?: number;
}

/** Each run's machine, and each machine's order: by `start`, ties as listed. */
export interface Plan {
  version: 1;
  operations: Operation[];
}

export const planSchema = closedObject({
  version: formatVersion('plan'),
  operations: z.array(
    closedObject({
      job: name,
      step: name,
      run: z.int().min(1).optional(),
      machine: name,
      start: instant,
      end: instant.optional(),
      notBefore: instant.optional(),
    }),
  ),
});

/** A plan as people may write it: `run` and `end` are optional, and times may be dates. */
export type PlanInput = z.input<typeof planSchema>;
