import { expect, test } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { FEATURES, FEATURES_OF_KEY, featuresOf, supports } from '../../src/shop/features.js';
import { randomScenario } from '../support/random-shops.js';
import { bundledShop } from '../support/shops.js';

const SEEDS = Array.from({ length: 60 }, (_, seed) => seed);
const featuresIn = (seed, features) => featuresOf({ shop: compileShop(randomScenario(seed, { features })) });

test('the working plant lists what its file uses', () => {
  const plant = { shop: bundledShop('working-plant') };
  const listed = ['runs', 'stocks', 'slack', 'rework', 'due', 'busyFailures', 'shifts', 'setups'];
  expect(featuresOf(plant)).toEqual(listed);
  expect(supports(listed, plant)).toBe(true);
  for (const left of listed)
    expect(
      supports(
        listed.filter((feature) => feature !== left),
        plant,
      ),
    ).toBe(false);
});

test('every feature but the snapshot comes from a key of the format', () => {
  const keyed = new Set(Object.values(FEATURES_OF_KEY).flat());
  expect(FEATURES.filter((feature) => !keyed.has(feature))).toEqual(['snapshot']);
});

test('random shops use every feature that a scenario can, and none that is left out', () => {
  const met = new Set(SEEDS.flatMap((seed) => featuresIn(seed, FEATURES)));
  // Tests add these two to the shops that they make.
  expect(FEATURES.filter((feature) => !met.has(feature))).toEqual(['leadTimes', 'snapshot']);
  expect(SEEDS.flatMap((seed) => featuresIn(seed, []))).toEqual([]);
});
