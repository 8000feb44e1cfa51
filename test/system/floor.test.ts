import { it } from 'vitest';
import { expectNoSlackInSheet, expectSameEndsFromSheet } from '../shop/floor/sheets.js';
import {
  expectOneFloorHoweverSent,
  expectProgressThroughAnyChange,
  expectWayOnFromAnyFloor,
} from '../shop/floor/untidy.js';

it.each([
  ['going on from a sheet gives the same ends', expectSameEndsFromSheet, 600],
  ['fit finds no slack in a nominal schedule', expectNoSlackInSheet, 400],
  ['events give one floor, however they are sent', expectOneFloorHoweverSent, 60],
  ['the work can be finished from whatever a floor reports', expectWayOnFromAnyFloor, 500],
  ['no change of the scenario loses progress', expectProgressThroughAnyChange, 250],
])('in random shops with every feature, %s', (_, expectation, shops) => {
  for (let seed = 100; seed < 100 + shops; seed++) expectation(seed);
});
