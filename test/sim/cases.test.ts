import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError, simulate } from '../../src/index.js';

test.each(readdirSync('test/cases'))('%s', async (file) => {
  const { scenario, plan, expect: expected } = JSON.parse(readFileSync(`test/cases/${file}`, 'utf8'));
  if (expected.errorNames) {
    const error = await simulate({ scenario, plan }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    for (const name of expected.errorNames) expect(error.message).toContain(name);
    return;
  }
  const { objectives, operations } = await simulate({ scenario, plan });
  const ends = operations.map(({ end }) => end).sort((a, b) => a - b);
  expect({ ...objectives, ends }).toMatchObject(expected);
});
