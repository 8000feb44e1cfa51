import { expect, test } from 'vitest';
import { simulate } from '../../src/api/simulate.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { HOUR } from '../../src/shop/time.js';
import { policyFor } from '../../src/sim/experiment.js';
import { Kernel } from '../../src/sim/kernel/kernel.js';
import { smallScenario } from '../support/shops.js';

const endsOf = async (options) =>
  Object.fromEntries((await simulate(options)).jobs.map(({ id, completion }) => [id, completion]));

test('a step that takes two stocks waits for the later of them, whichever it names first', async () => {
  for (const takes of [
    { shells: 1, flanges: 1 },
    { flanges: 1, shells: 1 },
  ]) {
    const scenario = smallScenario([
      { step: 'shell', runs: 2, time: { m1: 1 }, gives: { shells: 1 } },
      { step: 'flange', runs: 2, time: { m1: 5 }, gives: { flanges: 1 } },
      { step: 'join', runs: 2, time: { m2: 1 }, takes },
    ]);
    const { operations } = await simulate({ scenario });
    expect(operations.filter(({ step }) => step === 'join').map(({ start }) => start)).toEqual([7, 12]);
  }
});

test('of paused runs that started together, the one on the machine listed first gets the crew', async () => {
  const work = (time) => [{ step: 'work', time, needs: { operators: 1 } }];
  const scenario = {
    version: 1,
    machines: ['m1', 'm2', 'm3'],
    products: { second: work({ m2: 4 }), first: work({ m1: 4 }), long: work({ m3: 20 }) },
    orders: [
      { id: 'second', product: 'second' },
      { id: 'first', product: 'first' },
      { id: 'long', product: 'long', release: 1 },
    ],
    outages: [{ machines: ['m1', 'm2'], at: 1, for: 1 }],
    crews: { operators: 2 },
  };
  expect(await endsOf({ scenario })).toEqual({ first: 2 + 3, second: 5 + 3, long: 21 });
});

test('a policy is alarmed by a breakdown, and not by an outage that was planned', () => {
  const outages = [{ machines: 'm1', at: 1, for: 1 }];
  const shop = compileShop(smallScenario([{ step: 'cut', time: { m1: 8 } }], { outages }));
  const alarms = [];
  const policy = Object.assign(policyFor(shop, { rule: 'fifo' }), {
    brokeDown: (machine) => alarms.push([machine, kernel.now / HOUR]),
  });
  const kernel = new Kernel({ shop }, policy, { breakdowns: [{ machine: 1, from: 3 * HOUR, to: 4 * HOUR }] });
  kernel.run();
  expect(alarms).toEqual([[1, 3]]);
});

test("a rule of one's own is told all about a run", async () => {
  const scenario = smallScenario(
    [
      { step: 'cut', time: { m1: 2, m2: 3 }, transfer: 0.5 },
      { step: 'weld', runs: 2, time: { m2: 4 } },
    ],
    { orders: [{ id: 'a', product: 'p', release: 7, due: 30, priority: 3 }] },
  );
  const seen = [];
  await simulate({ scenario, rule: (run) => seen.push(run) });
  const job = { job: 'a', product: 'p', release: 7, due: 30, priority: 3 };
  expect(seen).toMatchObject([
    { ...job, step: 'cut', run: 1, readyAt: 7, time: 2, workRemaining: 10 },
    { ...job, step: 'weld', run: 1, readyAt: 9.5, time: 4, workRemaining: 8 },
    { ...job, step: 'weld', run: 2, readyAt: 9.5, time: 4, workRemaining: 4 },
  ]);
});

test('apparent tardiness cost takes a slightly longer run that saves a setup', async () => {
  const cut = (hours) => [{ step: 'cut', time: { m1: hours } }];
  const scenario = {
    version: 1,
    machines: ['m1'],
    products: { p: cut(2), q: cut(1.5) },
    orders: [
      { id: 'p1', product: 'p', due: 0 },
      { id: 'q', product: 'q', release: 1, due: 1 },
      { id: 'p2', product: 'p', release: 1, due: 1 },
    ],
    setups: [{ machines: 'm1', time: 3 }],
  };
  expect(await endsOf({ scenario, rule: 'atc' })).toEqual({ p1: 2, p2: 4, q: 4 + 3 + 1.5 });
});
