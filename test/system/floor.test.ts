import { it } from 'vitest';
import { expectNoSlackInSheet, expectSameEndsFromSheet } from '../shop/floor/sheets.js';

it('work done so far counts as a simulation counts it, in a thousand random shops', () => {
  for (let seed = 100; seed < 1100; seed++) {
    expectSameEndsFromSheet(seed);
    expectNoSlackInSheet(seed);
  }
});
