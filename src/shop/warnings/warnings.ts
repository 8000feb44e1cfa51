import type { Problem } from '../input/errors.js';
import type { Shop } from '../shop.js';
import { idleHolidays, idleOutages, idleShifts, surprisingDates } from './calendar.js';
import { idlePriorities, idleResources, idleTransfers, unstaffedMachines } from './routes.js';
import { idleSetups } from './setups.js';

const KINDS: readonly ((shop: Shop) => Iterable<Problem>)[] = [
  surprisingDates,
  idleHolidays,
  idleShifts,
  idleOutages,
  idleSetups,
  idleResources,
  idleTransfers,
  unstaffedMachines,
  idlePriorities,
];

/** What a valid scenario says that its writer is unlikely to mean: entries with no effect, and dates that mislead. */
export const warningsOf = (shop: Shop): Problem[] => KINDS.flatMap((kind) => [...kind(shop)]);
