import type { ObjectiveName } from '../shop/objectives.js';

export const OBJECTIVE_TITLES: Record<ObjectiveName, string> = {
  makespan: 'Makespan',
  totalLoad: 'Total load',
  totalCompletion: 'Total completion',
  totalTardiness: 'Total tardiness',
  maxLoad: 'Busiest machine',
  weightedTardiness: 'Weighted tardiness',
};
