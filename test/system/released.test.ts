import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { fixture, surfaceOf } from '../released/surface.js';

test('every flag, route and result field of the first release is still there', async () => {
  const offered = await surfaceOf(resolve('.'));
  const released = readFileSync(fixture('surface.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
    .flatMap(([place, items]) => items.split(', ').map((item) => [place, item]));
  expect(released.length).toBeGreaterThan(900);
  expect(released.filter(([place, item]) => !offered[place]?.includes(item))).toEqual([]);
});
