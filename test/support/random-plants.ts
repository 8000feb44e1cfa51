import seedrandom from 'seedrandom';
import { compileShop } from '../../src/shop/compile/shop.js';

/** Each adds one feature to a random scenario, which stays valid. */
const ADDERS = {
  lots({ orders, products, failures }, { chance, int }) {
    // A long lot that must restart might never fit between failures.
    const restarts = (product) => failures.length > 0 && products[product].some((step) => step.interrupted);
    for (const order of orders) if (chance(0.4) && !restarts(order.product)) order.lotSize = int(2, 3);
  },
  priorities({ orders }, { chance, pick }) {
    for (const order of orders) if (chance(0.6)) order.priority = pick([0.5, 2, 4]);
  },
  stepSetups({ products }, { chance, int }) {
    for (const step of Object.values(products).flat()) if (chance(0.4)) step.setup = int(1, 3) / 2;
  },
  branches({ products }, { chance, pick }, features) {
    for (const steps of Object.values(products)) {
      steps.forEach((step, position) => {
        if (position === 0 || !chance(0.6)) return;
        const earlier = steps.slice(0, position).map(({ step }) => step);
        if (features.includes('joins')) step.after = earlier.filter(() => chance(0.5));
        else if (!step.takes) step.after = chance(0.5) ? [] : [pick(earlier)];
      });
    }
  },
  orderLinks({ orders }, { chance }) {
    const ranked = chance(0.5) ? orders : orders.toReversed();
    ranked.forEach((order, index) => {
      const after = ranked.slice(0, index).filter(() => chance(0.4));
      if (after.length > 0) order.after = after.map(({ id }) => id);
    });
  },
  spaces: addSpaces,
  repairCrews(scenario, { chance, int, pick }) {
    if (scenario.failures.length === 0) return;
    const shared = Object.keys(scenario.crews ?? {});
    scenario.crews = { ...scenario.crews, mechanics: int(1, 2) };
    for (const failure of scenario.failures) {
      const crew = pick([...shared, 'mechanics']);
      if (chance(0.8)) failure.needs = { [crew]: int(1, scenario.crews[crew]) };
    }
  },
  crewShifts(scenario, dice) {
    const { chance, int } = dice;
    if (!scenario.crews) return;
    const shifts = scenario.shifts ?? [];
    // All hands work whenever a machine's shift is on, so that no run is on a machine that can never be staffed.
    const crews = Object.fromEntries(
      Object.entries(scenario.crews).filter((_, index) => index === 0 || chance(0.6)),
    );
    if (shifts.length === 0) shifts.push(someHours(dice));
    for (const shift of shifts) shift.crews = crews;
    for (let more = int(1, 2); more > 0; more--)
      shifts.push({
        ...someHours(dice),
        crews: Object.fromEntries(Object.keys(crews).map((crew) => [crew, int(0, 2)])),
      });
    scenario.shifts = shifts;
  },
  overtime(scenario, dice) {
    if (!scenario.shifts) return;
    const { machines, crews } = dice.pick(scenario.shifts);
    const start = Date.parse((scenario.start ?? '2024-01-01').slice(0, 10));
    const dates = [dice.int(0, 1), dice.int(1, 3)].map((days) =>
      new Date(start + days * 86_400_000).toISOString().slice(0, 10),
    );
    scenario.shifts.push({
      ...someHours(dice),
      dates,
      ...(crews && { crews }),
      machines: machines ?? scenario.machines[0],
    });
  },
};

function someHours({ int }) {
  const [from, to] = [int(0, 23), int(0, 23)].map((hour) => `${String(hour).padStart(2, '0')}:00`);
  return { from, to };
}

/** Spaces that are as small as the scenario allows, or one place larger. */
export function addSpaces(scenario, { chance, int, pick }) {
  const names = ['floor', 'bay', 'rack'].slice(0, int(1, 3));
  for (const route of Object.values(scenario.products)) {
    route.forEach((step, position) => {
      if (chance(0.7)) step.occupies = { [pick(names)]: chance(0.8) ? 1 : 2 };
      const earlier = route[chance(0.7) ? position - 1 : int(0, position - 1)];
      if (position === 0 || !earlier.occupies || !chance(0.8)) return;
      const [[name, places]] = Object.entries(earlier.occupies);
      step.vacates = { [name]: Math.max(1, Math.floor((places * (earlier.runs ?? 1)) / (step.runs ?? 1))) };
    });
  }
  scenario.spaces = Object.fromEntries(names.map((name) => [name, 1]));
  // What the loader refuses is mended as its messages say.
  for (let faults = faultsOf(scenario); faults.length > 0; faults = faultsOf(scenario)) {
    for (const { path, message } of faults) {
      if (path[0] === 'spaces')
        scenario.spaces[path[1]] = Math.max(scenario.spaces[path[1]], Number(/needs (\d+)/.exec(message)[1]));
      else if (path[3] === 'vacates') delete scenario.products[path[1]][path[2]].vacates;
      else throw new Error(message);
    }
  }
  for (const name of names) scenario.spaces[name] += int(0, 1);
}

function faultsOf(scenario) {
  try {
    compileShop(scenario);
    return [];
  } catch (error) {
    if (!error.problems) throw error;
    return error.problems;
  }
}

export const PLANT_FEATURES = Object.keys(ADDERS);

/** Each feature has a stream of its own, so that the rest of a seed's shop does not depend on it. */
export function addPlantFeatures(scenario, features, seed) {
  for (const feature of PLANT_FEATURES.filter((each) => features.includes(each))) {
    const dice = diceOf(`${feature} ${seed}`);
    if (dice.chance(0.5)) ADDERS[feature](scenario, dice, features);
  }
}

export function diceOf(seed) {
  const random = seedrandom.tychei(seed);
  const int = (low, high) => low + Math.floor(random() * (high - low + 1));
  return { int, chance: (share) => random() < share, pick: (items) => items[int(0, items.length - 1)] };
}
