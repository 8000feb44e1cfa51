import { expect, it } from 'vitest';
import { compareWithEnumeration } from '../support/tiny-limits.js';

const SHOPS = Number(process.env.PILETWIN_SHOPS ?? 40);

it('optimize misses limits by no more than enumeration does, with any two runs waiting on purpose', async () => {
  expect(await compareWithEnumeration(SHOPS, 2)).toBeGreaterThan(SHOPS / 5);
});
