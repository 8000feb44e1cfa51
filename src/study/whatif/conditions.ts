import type { ObjectiveName } from '../../shop/objectives.js';

/** What all the cases of one what-if share. */
export interface Conditions {
  readonly seed: number;
  /** Ignores slack, rework and failures, and so needs one replication only. */
  readonly nominal?: boolean;
  /** The budget of `replan` at a breakdown. By default it is sized to the shop. */
  readonly evaluations?: number;
  /** What `replan` aims for; the makespan by default. */
  readonly objectives?: readonly ObjectiveName[];
}
