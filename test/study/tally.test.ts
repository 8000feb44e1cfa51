import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOUR } from '../../src/shop/time.js';
import { chanceOf, studentT95 } from '../../src/study/statistics/summary.js';
import { Tally } from '../../src/study/statistics/tally.js';

function tallyOf(values) {
  const tally = new Tally();
  for (const value of values) tally.add(value);
  return tally;
}

const value = fc.oneof(
  fc.integer({ min: 3e8, max: 3.01e8 }),
  fc.integer({ min: -1e7, max: 1e7 }),
  fc.integer({ min: 4e12, max: 5e12 }),
);
const forSamples = (check) =>
  fc.assert(fc.property(fc.array(value, { minLength: 1, maxLength: 2500, size: 'max' }), fc.nat(), check), {
    seed: 1,
    numRuns: 25,
  });

test('a summary by hand', () => {
  const summary = tallyOf([2, 4, 4, 4, 5, 5, 7, 9].map((hours) => hours * HOUR)).summary();
  expect(summary).toMatchObject({ mean: 5, min: 2, p50: 4, p90: 9, max: 9 });
  expect(summary.sd).toBeCloseTo(Math.sqrt(32 / 7), 12);
  expect(summary.ci95[1] - 5).toBeCloseTo((2.3646 * summary.sd) / Math.sqrt(8), 3);
});

test('tallies merge to the same result however the values were split', () => {
  forSamples((values, cut) => {
    const merged = tallyOf([]);
    const at = cut % values.length;
    for (const part of [values.slice(at), values.slice(0, at)]) merged.merge(tallyOf(part).data());
    expect(merged.summary()).toEqual(tallyOf(values).summary());
    expect(merged.data()).toEqual(tallyOf(values).data());
  });
});

test('percentiles are within 0.1% of the sorted values, and the histogram holds them all', () => {
  forSamples((values) => {
    const [tally, sorted] = [tallyOf(values), values.toSorted((a, b) => a - b)];
    for (const percent of [1, 50, 90, 95, 100]) {
      const exact = sorted[Math.ceil((percent * values.length) / 100) - 1];
      expect(Math.abs(tally.percentile(percent) - exact)).toBeLessThanOrEqual(Math.abs(exact) / 1000 + 1);
    }
    expect(tally.histogram().reduce((sum, bin) => sum + bin.count, 0)).toBe(values.length);
  });
});

test("Wilson's interval and Student's t match their tables", () => {
  expect(chanceOf(81, 263).ci95.map((end) => end.toFixed(4))).toEqual(['0.2553', '0.3662']);
  expect(chanceOf(0, 20).ci95.map((end) => end.toFixed(4))).toEqual(['0.0000', '0.1611']);
  expect([10, 30, 1000].map((df) => studentT95(df).toFixed(3))).toEqual(['2.228', '2.042', '1.962']);
});
