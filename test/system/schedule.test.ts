import { expect, test } from 'vitest';
import { schedule } from '../../src/index.js';
import { expectSoundPlans } from '../support/schedules.js';

test('on random shops, from any moment, a plan passes the checker and replays to its own times', async () => {
  const follows = await expectSoundPlans([...Array(80).keys()]);
  expect(new Set(follows)).toEqual(new Set(['priority', 'sequence']));
});

test.each([
  ['a sequence plan', { scenario: 'five-piles', evaluations: 150_000 }, undefined],
  ['a priority plan', { scenario: 'monopile-yard', evaluations: 4000 }, 'priority'],
])('the result does not depend on the threads: %s', async (_, options, follow) => {
  const alone = await schedule({ ...options, replications: 30, threads: 1 });
  expect(alone.plan.follow).toBe(follow);
  expect(await schedule({ ...options, replications: 30, threads: 3 })).toEqual(alone);
});
