import { describe, expect, it } from 'vitest';
import { optimize } from '../../src/api/optimize.js';
import { smallScenario } from '../support/shops.js';
import { compareWithEnumeration } from '../support/tiny-limits.js';

const timesOf = ({ plan }) =>
  plan.operations.map(({ job, start, end, notBefore }) => [job, start, end, notBefore]);

describe('waits on purpose', () => {
  it('put a job after the lunch break that would stretch its lead time', async () => {
    const result = await optimize({ scenario: 'test/optimizer/faults/lunch.yaml', evaluations: 3000 });
    expect([timesOf(result), result.violations]).toEqual([[['j', 12.5, 18.5, 12.5]], []]);
  });

  it('keep a crew for a rush job over its machine’s break', async () => {
    const result = await optimize({ scenario: 'test/optimizer/faults/crew-break.yaml', evaluations: 3000 });
    expect(timesOf(result)).toEqual([
      ['rush', 8, 13, undefined],
      ['long', 13, 21, 13],
    ]);
  });

  it('do not grow without end where they cost nothing', async () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 6 } }], {
      orders: [{ id: 'a', product: 'p', quantity: 2, maxLeadTime: 5 }],
      shifts: [{ machines: 'm1', from: '08:00', to: '16:00' }],
    });
    const { objectives, violations } = await optimize({
      scenario,
      objectives: ['totalLoad'],
      evaluations: 3000,
    });
    expect(violations.map(({ by }) => by)).toEqual([1, 1]);
    expect(objectives.makespan).toBeLessThan(168);
  });

  it('miss limits by no more than enumeration does, in tiny shops with calendars and crews', async () => {
    expect(await compareWithEnumeration(Number(process.env.PILETWIN_SHOPS ?? 5), 1, 3000)).toBeGreaterThan(0);
  });
});

it('a plan that meets its bounds is not called optimal while it misses a limit', async () => {
  const orders = [{ id: 'a', product: 'p', maxLeadTime: 1 }];
  const scenario = smallScenario([{ step: 's', time: { m1: 2 } }], { orders });
  const { stopped, violations } = await optimize({ scenario, evaluations: 100 });
  expect([stopped, violations.length]).toEqual(['budget', 1]);
});
