import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { check, simulate } from '../../src/index.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { DeadlockGuard } from '../../src/shop/rules/spaces/deadlock-guard.js';
import { kernelFor } from '../../src/sim/experiment.js';
import { diceOf } from '../support/random-plants.js';
import { caseNamed, smallScenario } from '../support/shops.js';
import { expectTightShopToFlow } from './tight-floors.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Every verdict of the guard from here to the end of the test. */
function verdicts() {
  const spy = vi.spyOn(DeadlockGuard.prototype, 'allows');
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.results.map(({ value }) => value);
}

test('on tight floors no rule or plan sticks or overfills a space', () => {
  expect(times(8, expectTightShopToFlow)).toContain(1);
});

test('nothing is held back where all jobs take the spaces once, in one order, a run at a time', () => {
  const given = verdicts();
  for (let seed = 0; seed < 20; seed++) {
    const { int, pick } = diceOf(`line ${seed}`);
    const route = () => {
      const steps = times(4, (k) => ({
        step: `s${k}`,
        time: { [pick(['m1', 'm2'])]: int(1, 4) },
        occupies: { [`bay${k}`]: int(1, 2) },
      }));
      for (const [k, { occupies }] of steps.entries()) {
        const later = steps[k + int(1, 3)];
        if (later) later.vacates = { ...later.vacates, ...occupies };
      }
      return steps;
    };
    const scenario = smallScenario([], {
      products: { p: route(), q: route() },
      orders: times(6, (id) => ({ id, product: pick(['p', 'q']) })),
      spaces: Object.fromEntries(times(4, (k) => [`bay${k}`, int(2, 4)])),
    });
    kernelFor({ shop: compileShop(scenario), dispatch: { rule: 'spt' } }).run();
  }
  expect(new Set(given())).toEqual(new Set([true]));
});

test('jobs that can only finish by taking turns are let in together', async () => {
  // Each needs the place that the other holds, and they pass each other by way of the side bay.
  const path = (...bays) =>
    bays.map((bay, k) => ({
      step: bay,
      time: { m1: 1, m2: 1 },
      occupies: { [bay]: 1 },
      ...(k > 0 && { vacates: { [bays[k - 1]]: 1 } }),
    }));
  const scenario = smallScenario([], {
    products: { p: path('west', 'side', 'east'), q: path('east', 'west') },
    orders: ['p', 'q'].map((id) => ({ id, product: id })),
    spaces: { west: 1, side: 1, east: 1 },
  });
  expect((await simulate({ scenario })).objectives.makespan).toBe(3);
});

test('a job alone is kept from filling the floor with halves of two branches', async () => {
  const branch = (name) => [
    { step: name, time: { m1: 1, m2: 1 }, runs: 2, after: [], occupies: { floor: 1 } },
    { step: `join ${name}`, time: { m1: 1 }, vacates: { floor: 2 } },
  ];
  const scenario = smallScenario([...branch('a'), ...branch('b')], { spaces: { floor: 2 } });
  const { operations } = await simulate({
    scenario,
    rule: ({ step, run }) => 2 * run - Number(step === 'b'),
  });
  expect(operations.map(({ step }) => step)).toEqual(['b', 'b', 'join b', 'a', 'a', 'join a']);
});

test('piles that wait to begin cost one question, however many they are', () => {
  const given = verdicts();
  const { scenario } = caseNamed('space-for-two-reels');
  Object.assign(scenario.products.p[0], { runs: 4 });
  Object.assign(scenario.products.p[1], { takes: { reels: 4 }, vacates: { floor: 4 } });
  const [few, many] = [20, 200].map((quantity) => {
    const before = given().length;
    const shop = compileShop({
      ...scenario,
      spaces: { floor: 5 },
      orders: [{ id: 'x', product: 'p', quantity }],
    });
    kernelFor({ shop, dispatch: { rule: ({ run }) => run } }).run();
    return given().length - before;
  });
  expect(given()).toContain(false);
  expect(many).toBeLessThan(11 * few);
});

test('a sequence that sticks is refused with its runs and its spaces', async () => {
  await expect(simulate(caseNamed('space-plan-sticks'))).rejects.toThrow(
    'x t on b waits for room in at-b, and so for y t on a waits for room in at-a, and so for x t on b',
  );
});

test("the result has each space's use over time", async () => {
  // The table is emptied and filled again in one instant, at 1 and at 5.
  // biome-ignore format: levels read best on one line
  expect((await simulate({ scenario: caseNamed('space-blocks-a-line').scenario })).spaces).toEqual([
    { id: 'table', size: 1, mean: 9 / 13, peak: 1, full: 9, levels: [[0, 1], [9, 0]] },
  ]);
});

describe('from a real floor', () => {
  const { scenario } = caseNamed('space-for-two-reels');
  /** Each reel, as `job/run`, took an hour on r1. */
  const rolled = (...reels) =>
    reels.flatMap((reel, hour) => {
      const [job, run] = reel.split('/');
      return ['started', 'finished'].map((type, k) => ({
        id: `${type} ${reel}`,
        type,
        time: hour + k,
        machine: 'r1',
        job: `x#${job}`,
        step: 'roll',
        run: Number(run),
      }));
    });

  test.each([
    ['overfilled, where a join clears it', rolled('1/1', '1/2', '2/1'), 3],
    ['stuck, where one pile has to overfill it', rolled('1/1', '2/1'), 3],
    ['stuck and overfilled, where two piles have to', rolled('1/1', '2/1', '3/1'), 5],
  ])('%s, the work goes on by a valid plan', async (_, from, peak) => {
    const { operations, spaces } = await simulate({ scenario, from });
    const plan = { version: 1, operations };
    expect(spaces[0].peak).toBe(peak);
    expect((await check({ scenario, from, plan })).breaches).toEqual([]);
    expect((await simulate({ scenario, from, plan })).operations).toHaveLength(9);
  });
});
