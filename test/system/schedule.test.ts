import { expect, test } from 'vitest';
import { expectSoundPlans } from '../support/schedules.js';

test('on random shops, from any moment, a plan passes the checker and replays to its own times', async () => {
  const follows = await expectSoundPlans([...Array(80).keys()]);
  expect(new Set(follows)).toEqual(new Set(['priority', 'sequence']));
});
