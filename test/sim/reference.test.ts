import { test } from 'vitest';
import { expectAgreementOn } from './agreement.js';

test.each([
  ['under fifo', 'fifo', 0],
  ['replaying a plan with waits', 'sequence', 30],
  ['following a plan by priority, with ranks, alternatives, waits and pins', 'priority', 60],
])('%s, the kernel agrees with a naive simulator on every time and status', async (_, way, first) => {
  for (let seed = first; seed < first + 20; seed++) await expectAgreementOn(seed, way);
});
