import { describe, expect, it } from 'vitest';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { InputError } from '../../../src/shop/input/errors.js';
import { toHours } from '../../../src/shop/time.js';
import { breakdownsOf } from '../../../src/study/whatif/down.js';
import { smallScenario } from '../../support/shops.js';

const shop = compileShop(
  smallScenario([{ step: 's', time: { m1: 1 } }], {
    machines: ['m1', 'saw@bay 2+3', '__proto__'],
    start: '2027-03-01T06:00',
    timeZone: 'Europe/Copenhagen',
  }),
);
const read = (down) =>
  breakdownsOf({ shop }, [down]).map(({ machine, from, to }) => [machine, toHours(from), toHours(to)]);

describe('reading a breakdown', () => {
  it.each([
    ['m1@20+8', [0, 20, 28]],
    ['m1@1 d+90 min', [0, 24, 25.5]],
    ['m1@now+1h30m', [0, 0, 1.5]],
    ['m1@2027-03-02T08:00+2', [0, 26, 28]],
    ['m1@2027-03-02T08:00+03:00+2', [0, 24, 26]],
    ['saw@bay 2+3@1+2', [1, 1, 3]],
    ['__proto__@1+2', [2, 1, 3]],
    [{ machine: 'm1', at: '2027-03-02', for: 4 }, [0, 18, 22]],
  ])('reads %j', (down, outage) => {
    expect(read(down)).toEqual([outage]);
  });

  it.each([
    ['m1', 'expected MACHINE@WHEN+LENGTH'],
    ['m1@20', 'expected MACHINE@WHEN+LENGTH'],
    ['m2@20+8', 'down "m2@20+8": unknown machine or group "m2"; did you mean "m1"?'],
    ['m1@soon+8', 'found "soon"'],
    ['m1@-1+8', 'found "-1"'],
    ['m1@2020-01-01+8', "from the scenario's start on"],
    ['m1@20+-8', 'expected a length'],
    ['m1@20+99999999999', 'expected a length'],
    ['m1@2027-03-02T08:00+03:00', 'expected a length'],
    [{ machine: 'm1', at: 2 }, 'expected a length'],
    [{ machine: 'm1', at: null, for: 2 }, 'found null'],
    [null, 'expected MACHINE@WHEN+LENGTH'],
  ])('refuses %j', (down, message) => {
    expect(() => read(down)).toThrow(InputError);
    expect(() => read(down)).toThrow(message);
  });
});
