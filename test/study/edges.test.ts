import { expect, test } from 'vitest';
import { validate } from '../../src/api/validate.js';
import { HOUR } from '../../src/shop/time.js';
import { Tally } from '../../src/study/statistics/tally.js';
import { smallScenario } from '../support/shops.js';

const scenario = smallScenario([{ step: 'cut', runs: 3, time: { m1: 2 } }]);
const options = { scenario, rule: 'fifo', threads: 1, replications: 40 };

test('a finish on the stroke of the deadline is in time', async () => {
  const chanceBy = async (deadline) => (await validate({ ...options, deadline })).onTime.probability;
  expect([await chanceBy(6), await chanceBy(5.999)]).toEqual([1, 0]);
});

test('a machine with several runs on the critical path counts once', async () => {
  expect((await validate(options)).criticality.machines).toEqual([
    { id: 'm1', probability: 1 },
    { id: 'm2', probability: 0 },
  ]);
});

test('evenly spread values fill the bins of a histogram evenly, though its edges cut through buckets', () => {
  const tally = new Tally();
  // A value a minute for 20 h, so far from zero that a bucket holds some 35 of them.
  for (let minute = 0; minute < 20 * 60; minute++) tally.add(1000 * HOUR + (minute + 0.5) * 60_000);
  const counts = tally.histogram(20).map(({ count }) => count);
  expect(counts).toHaveLength(20);
  for (const count of counts) expect(Math.abs(count - 60)).toBeLessThanOrEqual(1);
});
