import { expect, test } from 'vitest';
import { simulate, validate } from '../../src/index.js';

// Reference figures, from an independent model of the paper's shop.
test.each([
  ['five-piles', 49.1, 183.6, 184.3, 25],
  ['25-piles', 108.4, 919.3, 1757.1, 125],
  ['five-piles-empirical', 57, 183.6, 211.4, 25],
  ['25-piles-empirical', 217.5, 919.3, 3277.5, 125],
  ['five-piles-reels', 377.7, 4015.3, 1544.1, 765],
])('fifo on %s', async (scenario, makespan, totalLoad, totalCompletion, runs) => {
  const { objectives, operations } = await simulate({ scenario, nominal: true });
  expect(objectives).toMatchObject({ makespan, totalLoad, totalCompletion });
  expect(operations).toHaveLength(runs);
});

test.each([
  ['five-piles', 60.3, 0.88, 0.02],
  ['25-piles', 132.2, 1.7, 0.08],
])('the fifo plan of %s under slack', async (scenario, mean, sd, sdTolerance) => {
  const { operations } = await simulate({ scenario, nominal: true });
  const { makespan } = await validate({
    scenario,
    plan: { version: 1, operations },
    replications: 20_000,
    threads: 1,
  });
  // The reference is rounded to a tenth, and four standard errors come on top.
  expect(Math.abs(makespan.mean - mean)).toBeLessThan(0.05 + (4 * sd) / Math.sqrt(20_000));
  expect(Math.abs(makespan.sd - sd)).toBeLessThan(sdTolerance);
});
