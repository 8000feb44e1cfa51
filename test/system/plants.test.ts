import { expect, test } from 'vitest';
import { expectAgreementOn } from '../sim/agreement.js';
import { expectTightShopToFlow } from '../sim/tight-floors.js';

test('on thousands of tight floors no rule or plan sticks or overfills a space', () => {
  let stuck = 0;
  for (let seed = 100; seed < 3100; seed++) stuck += expectTightShopToFlow(seed);
  // The plans that were spoiled on purpose must fall on both sides.
  expect(stuck).toBeGreaterThan(300);
  expect(stuck).toBeLessThan(2300);
});

test.each(['fifo', 'sequence', 'priority'])(
  'with every feature on, the kernel agrees with a naive simulator: %s',
  async (way) => {
    for (let seed = 100; seed < 400; seed++) await expectAgreementOn(seed, way);
  },
);
