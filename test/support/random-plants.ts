import seedrandom from 'seedrandom';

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
};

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
