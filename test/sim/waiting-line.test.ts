import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NONE } from '../../src/shop/shop.js';
import { RunOrder, WaitingLine } from '../../src/sim/policies/waiting-line.js';

const few = fc.nat(3);
const arrival = fc.record({
  rank: few,
  readyAt: few,
  how: fc.constantFrom('add', 'add', 'putBack'),
  taken: few,
});

test('a waiting line gives its runs in the order that sorting gives, however they come and go', () => {
  fc.assert(
    fc.property(fc.array(arrival, { maxLength: 60, size: 'max' }), (runs) => {
      const order = new RunOrder(Float64Array.from(runs, ({ rank }) => rank));
      order.readyAt = Float64Array.from(runs, ({ readyAt }) => readyAt);
      const line = new WaitingLine(order);
      const sorted = [];
      const [given, expected] = [[], []];
      const takeFirst = () => {
        given.push(line.first);
        expected.push(sorted.shift());
        line.removeFirst();
      };
      for (const [run, { how, taken }] of runs.entries()) {
        line[how](run);
        sorted.push(run);
        sorted.sort((a, b) => runs[a].rank - runs[b].rank || runs[a].readyAt - runs[b].readyAt || a - b);
        if (taken === 0) takeFirst();
      }
      while (sorted.length > 0) takeFirst();
      expect([...given, line.first]).toEqual([...expected, NONE]);
    }),
    { seed: 1, numRuns: 200 },
  );
});
