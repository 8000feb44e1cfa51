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
  /** Under `follow: priority`, the lowest goes first. By default it is the run's `start`. */
  rank?: number;
  /** Under `follow: priority`, where the run may go if its machine is not free. By default, any eligible machine. */
  alternatives?: string[];
  /** A person has fixed this run: it keeps its machine, and does not begin before its `start`. */
  pinned?: boolean;
}

/**
 * By `sequence`, each machine does its planned runs in their planned order. By `priority`, ready runs are taken
 * lowest rank first, each to its planned machine or else to a free alternative.
 */
export const FOLLOWS = ['sequence', 'priority'] as const;
export type Follow = (typeof FOLLOWS)[number];

/** Each run's machine, and each machine's order: by `start`, ties as listed. */
export interface Plan {
  version: 1;
  /** By default `sequence`. */
  follow?: Follow;
  operations: Operation[];
}

export const planSchema = closedObject({
  version: formatVersion('plan'),
  follow: z.enum(FOLLOWS).optional(),
  operations: z.array(
    closedObject({
      job: name,
      step: name,
      run: z.int().min(1).optional(),
      machine: name,
      start: instant,
      end: instant.optional(),
      notBefore: instant.optional(),
      rank: z.number().optional(),
      alternatives: z.array(name).optional(),
      pinned: z.boolean().optional(),
    }),
  ),
});

/** A plan as people may write it: `run` and `end` are optional, and times may be dates. */
export type PlanInput = z.input<typeof planSchema>;
