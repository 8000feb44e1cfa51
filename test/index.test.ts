import { expect, test } from 'vitest';
import * as built from '../dist/js/index.js';

test('the library exports exactly these', () => {
  expect(Object.keys(built).sort()).toEqual([
    'InputError',
    'backup',
    'check',
    'fit',
    'importScenario',
    'observe',
    'optimize',
    'play',
    'schedule',
    'serve',
    'simulate',
    'token',
    'validate',
    'whatif',
    'worker',
  ]);
});
