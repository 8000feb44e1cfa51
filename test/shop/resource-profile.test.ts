import { expect, it } from 'vitest';
import { Random } from '../../src/optimizer/random.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { ResourceProfile } from '../../src/shop/rules/resource-profile.js';
import { ScheduleBuilder } from '../../src/shop/rules/schedule-builder.js';
import { setupBefore } from '../../src/shop/rules/setup.js';
import { SetupTable } from '../../src/shop/rules/setup-table.js';
import { NONE } from '../../src/shop/shop.js';
import { HOUR } from '../../src/shop/time.js';
import { smallScenario } from '../support/shops.js';

it('a resource profile finds the gaps that counting tick by tick does', () => {
  const random = new Random('profile');
  const [size, profile, taken] = [3, new ResourceProfile(3), Array(600).fill(0)];
  for (let booking = 0; booking < 80; booking++) {
    const [from, duration, amount] = [random.below(100), 1 + random.below(6), 1 + random.below(size)];
    const fits = (start, span) => taken.slice(start, start + span).every((count) => count + amount <= size);
    const firstFit = (span) => taken.findIndex((_, start) => start >= from && fits(start, span));
    const start = firstFit(duration);
    expect([
      profile.nextFree(from, amount),
      profile.earliestFit(from, duration, amount),
      profile.earliestFit(from, Infinity, amount),
    ]).toEqual([firstFit(1), start, firstFit(Infinity)]);
    profile.reserve(start, start + duration, amount);
    for (let tick = start; tick < start + duration; tick++) taken[tick] += amount;
  }
});

it('what is held with no end leaves no room until it is released', () => {
  const profile = new ResourceProfile(1);
  profile.reserve(5, Infinity, 1);
  expect([profile.earliestFit(0, 5, 1), profile.earliestFit(0, 6, 1)]).toEqual([0, Infinity]);
  profile.release(9, 1);
  expect(profile.earliestFit(0, 6, 1)).toBe(9);
});

it('the builder pauses the later of two runs while the night shift can staff only one', () => {
  const shop = compileShop(
    smallScenario([{ step: 's', time: { m1: 6, m2: 6 }, needs: { hands: 1 } }], {
      orders: [{ id: 'a', product: 'p', quantity: 2 }],
      crews: { hands: 2 },
      shifts: [
        { crews: { hands: 2 }, from: '00:00', to: '04:00' },
        { crews: { hands: 1 }, from: '04:00', to: '00:00' },
      ],
    }),
  );
  const builder = new ScheduleBuilder({ shop });
  builder.book(0, builder.fit(0, 0, NONE, 0));
  // It works from 1 to 4, and does its other 3 h once the first is done at 6.
  expect([builder.fit(1, 1, NONE, HOUR) / HOUR, builder.start / HOUR]).toEqual([9, 1]);
});

it('a table of setups gives what the rule does, when asked again too', () => {
  const route = ['s', 't'].map((step) => ({ step, runs: 2, time: { m1: 1, m2: 1 }, setup: 0.25 }));
  const shop = compileShop(
    smallScenario(route, {
      products: { p: route, q: route },
      orders: ['p', 'q'].map((product) => ({ id: product, product, quantity: 2 })),
      setups: [
        { machines: 'm1', to: 'q', time: 1 },
        { machines: ['m1', 'm2'], to: 'p', time: 2 },
        { machines: ['m1', 'm2'], when: 'step', from: 's', time: 3 },
        { machines: 'm2', when: 'step', time: 4 },
      ],
    }),
  );
  const runs = [...shop.stepOfRun.keys()];
  const questions = [0, 1, 0, 1].flatMap((machine) => runs.flatMap((a) => runs.map((b) => [machine, a, b])));
  const table = new SetupTable(shop);
  expect(questions.map(([machine, a, b]) => table.before(machine, a, b))).toEqual(
    questions.map(([machine, a, b]) => setupBefore(shop, machine, a, b)),
  );
});
