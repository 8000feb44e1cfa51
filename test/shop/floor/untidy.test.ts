import { it } from 'vitest';
import {
  expectOneFloorHoweverSent,
  expectProgressThroughAnyChange,
  expectWayOnFromAnyFloor,
} from './untidy.js';

it.each([
  ['order, batches, repeats and retracted mistakes leave no trace', expectOneFloorHoweverSent, 1],
  ['the work can be finished from whatever a floor reports', expectWayOnFromAnyFloor, 4],
  ['no change of the scenario loses progress', expectProgressThroughAnyChange, 2],
])('with events of every type, %s', (_, expectation, shops) => {
  for (let seed = 1; seed <= shops; seed++) expectation(seed);
});
