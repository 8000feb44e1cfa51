import type { Order, Scenario, StepSpec } from './format/scenario.js';
import type { Shop, Step } from './shop.js';
import type { Situation } from './snapshot.js';

const anyStep =
  (uses: (step: Step) => boolean) =>
  ({ shop }: Situation): boolean =>
    shop.steps.some(uses);

/** How to tell whether a shop uses each part of the model. */
const DETECTORS = {
  runs: anyStep(({ runs }) => runs > 1),
  stocks: ({ shop }) => shop.products.some(({ stocks }) => stocks.length > 0),
  /** A step waits for more than one other. */
  joins: anyStep(({ suppliers }) => suppliers.length > 1),
  /** Several steps give to one stock, so the times decide which run supplies which. */
  sharedStocks: ({ shop }) => sharesStock(shop),
  /** Steps name the steps that they wait for, so a route may have several beginnings and ends. */
  branches: ({ shop }) =>
    Object.values(shop.scenario.products).some((route) => route.some(({ after }) => after)),
  slack: anyStep(({ slack }) => slack !== null),
  rework: anyStep(({ rework }) => rework !== null),
  transfer: anyStep(({ transfer }) => transfer > 0),
  restart: anyStep(({ restarts }) => restarts),
  zeroTimes: anyStep(({ time }) => time.includes(0)),
  crews: anyStep(({ needs }) => needs.length > 0),
  spaces: anyStep(({ occupies }) => occupies.length > 0),
  release: ({ shop }) => shop.jobs.some(({ release }) => release > 0),
  due: ({ shop }) => shop.jobs.some(({ due }) => due < Infinity),
  leadTimes: ({ shop }) => shop.jobs.some(({ maxLeadTime }) => maxLeadTime < Infinity),
  lots: ({ shop }) => shop.products.some(({ lotSize }) => lotSize > 1),
  priorities: ({ shop }) => shop.jobs.some(({ priority }) => priority !== 1),
  /** An order waits for others. */
  orderLinks: ({ shop }) => shop.jobs.some(({ after }) => after.length > 0),
  outages: ({ shop }) => shop.outages.length > 0,
  busyFailures: ({ shop }) => shop.failures.some(({ busy }) => busy),
  calendarFailures: ({ shop }) => shop.failures.some(({ busy }) => !busy),
  shifts: ({ shop }) => shop.shifts.some((shifts) => shifts.length > 0),
  crewShifts: ({ shop }) => shop.crews.some(({ shifts }) => shifts.length > 0),
  overtime: ({ shop }) =>
    [...shop.shifts, ...shop.crews.map(({ shifts }) => shifts)].flat().some(({ dates }) => dates.length > 0),
  repairCrews: ({ shop }) => shop.failures.some(({ needs }) => needs.length > 0),
  setups: ({ shop }) => shop.setups.some((setups) => setups.length > 0),
  stepSetups: anyStep(({ setup }) => setup > 0),
  /** The work goes on from a moment at which some of it is done. */
  snapshot: ({ from }) => from !== undefined,
} satisfies Record<string, (situation: Situation) => boolean>;

export type Feature = keyof typeof DETECTORS;
export const FEATURES = Object.keys(DETECTORS) as Feature[];

/**
 * The features that each key of the format can bring in. A new key does not compile until it is entered here, and
 * its feature then keeps a shop off every fast path that does not list it.
 */
export const FEATURES_OF_KEY: Record<keyof Scenario | keyof StepSpec | keyof Order, readonly Feature[]> = {
  $schema: [],
  version: [],
  name: [],
  start: [],
  timeZone: [],
  machines: [],
  groups: [],
  products: [],
  orders: [],
  outages: ['outages'],
  failures: ['busyFailures', 'calendarFailures', 'repairCrews'],
  shifts: ['shifts', 'crewShifts', 'overtime'],
  holidays: ['shifts', 'crewShifts'],
  setups: ['setups'],
  crews: ['crews'],
  spaces: ['spaces'],
  step: [],
  time: ['zeroTimes'],
  runs: ['runs'],
  after: ['branches', 'joins', 'orderLinks'],
  setup: ['stepSetups'],
  gives: ['stocks', 'sharedStocks', 'joins'],
  takes: ['stocks', 'joins'],
  slack: ['slack'],
  transfer: ['transfer'],
  interrupted: ['restart'],
  rework: ['rework'],
  needs: ['crews'],
  occupies: ['spaces'],
  vacates: ['spaces'],
  consumables: [],
  id: [],
  product: [],
  quantity: [],
  lotSize: ['lots'],
  priority: ['priorities'],
  release: ['release'],
  due: ['due'],
  maxLeadTime: ['leadTimes'],
};

export const uses = (situation: Situation, feature: Feature): boolean => DETECTORS[feature](situation);

export const featuresOf = (situation: Situation): Feature[] =>
  FEATURES.filter((feature) => uses(situation, feature));

/** Whether an evaluator that knows only `supported` may stand in for the kernel here. */
export const supports = (supported: readonly Feature[], situation: Situation): boolean =>
  FEATURES.every((feature) => supported.includes(feature) || !uses(situation, feature));

function sharesStock({ products }: Shop): boolean {
  return products.some(({ steps }) => {
    const counters = steps.flatMap(({ outputs }) => outputs.map(({ counter }) => counter));
    return new Set(counters).size < counters.length;
  });
}
