export const OBJECTIVE_NAMES = [
  'makespan',
  'totalLoad',
  'totalCompletion',
  'totalTardiness',
  'maxLoad',
  'weightedTardiness',
] as const;
export type ObjectiveName = (typeof OBJECTIVE_NAMES)[number];

/** A schedule's figures, in hours. */
export type Objectives = Record<ObjectiveName, number>;
