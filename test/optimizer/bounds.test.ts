import { describe, expect, it } from 'vitest';
import { lowerBounds } from '../../src/optimizer/bounds/lower-bounds.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { toHours } from '../../src/shop/time.js';
import { bundledShop, smallScenario } from '../support/shops.js';

const boundOf = (shop) => toHours(lowerBounds({ shop }).makespan);
const orders = (quantity) => [{ id: 'a', product: 'p', quantity }];

describe('the bound on the makespan', () => {
  it.each([
    ['five-piles', 9 + 4.7 + 2.4 + 9 + 22.4],
    ['25-piles', Math.ceil((10 * 769) / 8) / 10],
    ['five-piles-reels', Math.ceil((10 * (34 * 2 * 33 + 17 * 43.9)) / 8) / 10],
  ])('of %s is its longest pile, or the welders’ load rounded up to a tenth', (name, expected) => {
    expect(boundOf(bundledShop(name))).toBeCloseTo(expected, 9);
  });

  it("adds what must come before and after a bottleneck's load", () => {
    const steps = [
      { step: 'in', time: { m2: 1 } },
      { step: 'neck', time: { m1: 5 }, transfer: 0.5 },
      { step: 'out', time: { m2: 2 } },
    ];
    expect(boundOf(compileShop(smallScenario(steps, { orders: orders(3) })))).toBe(1 + 3 * 5 + 0.5 + 2);
  });

  it('counts only the hours in which a machine is on and up', () => {
    const more = {
      orders: orders(4),
      shifts: [{ machines: 'm1', from: '08:00', to: '16:00' }],
      outages: [{ machines: 'm1', at: 9, for: 2 }],
    };
    // Of 12 h, the first day has room for 6.
    expect(boundOf(compileShop(smallScenario([{ step: 's', time: { m1: 3 } }], more)))).toBe(24 + 8 + 6);
  });

  it("counts a crew's hours on duty", () => {
    const steps = [{ step: 's', time: { m1: 3, m2: 3 }, needs: { fitters: 1 } }];
    const shifts = [
      { crews: { fitters: 2 }, from: '06:00', to: '10:00' },
      { crews: { fitters: 1 }, from: '10:00', to: '20:00' },
    ];
    // Of 12 h, two fitters do 8 by 10:00.
    expect(
      boundOf(compileShop(smallScenario(steps, { orders: orders(4), crews: { fitters: 2 }, shifts }))),
    ).toBe(14);
  });

  it('counts the time for which jobs hold a space', () => {
    const steps = [
      { step: 's', time: { m1: 1 }, occupies: { bays: 1 } },
      { step: 't', time: { m2: 2 } },
    ];
    expect(boundOf(compileShop(smallScenario(steps, { orders: orders(4), spaces: { bays: 1 } })))).toBe(
      4 * 3,
    );
  });

  it('counts lots, their setups, and the orders that one waits for', () => {
    const steps = [{ step: 's', time: { m1: 1, m2: 1 }, setup: 0.5 }];
    const linked = [
      { id: 'a', product: 'p', lotSize: 3 },
      { id: 'b', product: 'p', after: ['a'] },
    ];
    expect(boundOf(compileShop(smallScenario(steps, { orders: linked })))).toBe(0.5 + 3 + 0.5 + 1);
  });

  it("counts a crew's work", () => {
    const steps = [{ step: 's', time: { m1: 3, m2: 3 }, needs: { fitters: 2 } }];
    expect(boundOf(compileShop(smallScenario(steps, { orders: orders(4), crews: { fitters: 2 } })))).toBe(12);
  });
});
