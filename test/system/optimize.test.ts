import { describe, expect, it } from 'vitest';
import { optimize } from '../../dist/js/index.js';
import { FIVE_PILE_FRONT, frontOf } from '../support/fronts.js';
import { randomScenario } from '../support/random-shops.js';

describe('optimize', () => {
  it.each([1, 2, 3, 4, 5])("finds the five piles' exact front with seed %i", async (seed) => {
    const result = await optimize({ scenario: 'five-piles', seed });
    expect(frontOf(result)).toEqual(FIVE_PILE_FRONT);
    expect(result.objectives).toMatchObject({ makespan: 47.9, totalLoad: 182.7, totalCompletion: 184.5 });
  });

  // A robust search always uses the threads that it is given, however small the shop.
  it.each([1, 2, 3, 4, 5, 6])(
    'gives the same on one thread and on three, in random shop %i',
    async (seed) => {
      const options = { scenario: randomScenario(seed), seed, evaluations: 20_000, robust: true };
      expect(await optimize({ ...options, threads: 3 })).toEqual(await optimize({ ...options, threads: 1 }));
    },
  );

  it('makes a robust plan for 25 piles that can be promised by 109 h', async () => {
    const { robust } = await optimize({
      scenario: '25-piles',
      objectives: ['makespan'],
      robust: true,
      evaluations: 800_000,
      replications: 10_000,
    });
    expect(robust.plan.makespan.p90).toBeLessThanOrEqual(109);
    expect(robust.nominal.objectives.makespan).toBe(96.2);
    expect(robust.nominal.makespan.p90).toBeGreaterThan(115);
  });
});
