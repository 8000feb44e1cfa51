import { type Feature, supports, uses } from '../shop/features.js';
import { type Availability, availabilityOf } from '../shop/rules/availability.js';
import type { Shop } from '../shop/shop.js';
import type { Situation } from '../shop/snapshot.js';

/** What both fast evaluators time exactly, or what plays no part in a nominal plan's times. */
const BASICS: readonly Feature[] = [
  'stocks',
  'joins',
  'branches',
  'orderLinks',
  'lots',
  'priorities',
  'transfer',
  'zeroTimes',
  'release',
  'due',
  'snapshot',
  'slack',
  'rework',
  'busyFailures',
  'calendarFailures',
];
const SETUPS: readonly Feature[] = ['setups', 'stepSetups'];
const CALENDARS: readonly Feature[] = ['shifts', 'overtime', 'outages'];
/** Which run supplies which depends on the times here. A search binds them, so the kernel can only be earlier. */
export const LOOSE_SUPPLY: readonly Feature[] = ['runs', 'sharedStocks'];

/**
 * A timetable misses a place that a run later in the order gives back sooner, but a chain sorts its order by time,
 * and then finds it. A repair keeps its crew from the runs only if it is under way.
 */
const NEARLY_EXACT: readonly Feature[] = ['spaces', 'repairCrews'];

/** A timetable gives the kernel's times in a shop that keeps to one of these lists. */
export const EXACT_TIMETABLES: Readonly<Record<string, readonly Feature[]>> = {
  calendars: [...BASICS, ...SETUPS, 'restart', 'leadTimes', ...CALENDARS],
  crews: [...BASICS, ...SETUPS, 'restart', 'leadTimes', 'crews'],
};
/** With any mix of these its plans are sound and its times close. With anything else only the kernel is asked. */
export const TIMETABLE_FEATURES: readonly Feature[] = [
  ...new Set<Feature>([
    ...Object.values(EXACT_TIMETABLES).flat(),
    ...LOOSE_SUPPLY,
    ...NEARLY_EXACT,
    'crewShifts',
  ]),
];

/** In a shop that keeps to these, the gaps that a serial scheme finds are real, and so are its times. */
export const SERIAL_SCHEME_FEATURES: readonly Feature[] = [
  ...BASICS,
  ...LOOSE_SUPPLY,
  'restart',
  'leadTimes',
  'crews',
];

/** The availability of all machines, if they have the same. */
export function sharedClock(shop: Shop): Availability | null {
  const [first, ...others] = availabilityOf(shop);
  return others.every((other) => other === first) ? first : null;
}

/** A serial scheme also suits a shop whose machines all stop at the same times, since it can count in their working hours. */
export const serialSchemeSuits = (situation: Situation): boolean =>
  supports([...SERIAL_SCHEME_FEATURES, ...(sharedClock(situation.shop) ? CALENDARS : [])], situation);

/** The disjunctive graph gives the kernel's makespan in a shop that keeps to these. */
export const EXACT_TABU: readonly Feature[] = [...BASICS, ...SETUPS, ...CALENDARS];
/** Tabu search leaves the others out, and a timetable puts them back. With anything else it does not run. */
export const TABU_FEATURES: readonly Feature[] = [
  ...EXACT_TABU,
  ...LOOSE_SUPPLY,
  'restart',
  'leadTimes',
  'crews',
  'crewShifts',
  'repairCrews',
  'spaces',
];

/** Whether a chain gains nothing by asking the kernel. */
export const timetableSuffices = (situation: Situation): boolean =>
  Object.values(EXACT_TIMETABLES).some((features) => supports([...features, ...NEARLY_EXACT], situation));

/** The searches for the makespan that set out from between two elite plans. */
export type Improver = 'tabu' | 'justification';

/** Justification is for shops in which runs compete for crews. It leaves out setups, spaces and unlike calendars. */
export function improversFor(situation: Situation): Improver[] {
  if (!supports(TABU_FEATURES, situation)) return [];
  return uses(situation, 'crews') ? ['tabu', 'justification'] : ['tabu'];
}
