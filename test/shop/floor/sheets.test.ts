import { it } from 'vitest';
import { expectNoSlackInSheet, expectSameEndsFromSheet } from './sheets.js';

const SHOPS = 12;

it('going on from the starts and finishes of a nominal schedule gives the same ends', () => {
  for (let seed = 1; seed <= SHOPS; seed++) expectSameEndsFromSheet(seed);
});

it('fit finds no slack in a nominal schedule', () => {
  for (let seed = 1; seed <= SHOPS; seed++) expectNoSlackInSheet(seed);
});
