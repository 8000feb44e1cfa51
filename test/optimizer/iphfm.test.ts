import { describe, expect, it } from 'vitest';
import { Archive, spreadOut } from '../../src/optimizer/iphfm/archive.js';
import { heatAt, temperature } from '../../src/optimizer/iphfm/cooling.js';
import { penalty, updated } from '../../src/optimizer/iphfm/lagrangian.js';
import { normalize, sameScale } from '../../src/optimizer/iphfm/scale.js';
import { thin } from '../../src/optimizer/iphfm/thinning.js';

describe('the augmented Lagrangian', () => {
  const terms = { multipliers: [2, 5], epsilon: 0.5 };

  it('adds λg + εg² for a broken limit, and nothing for one that is met', () => {
    expect(penalty(terms, [3, -4])).toBe(2 * 3 + 0.5 * 9);
    expect(penalty(terms, [0, -1])).toBe(0);
  });

  it('moves each multiplier by 2εg, but not below zero', () => {
    expect(updated(terms, [3, -1]).multipliers).toEqual([5, 4]);
    expect(updated(terms, [0, -9]).multipliers).toEqual([2, 0]);
  });
});

describe('normalization', () => {
  it('maps each objective onto 0 to 1, and one on which all agree to 0', () => {
    expect(
      normalize([
        [10, 7, 3],
        [20, 7, 1],
        [15, 7, 2.5],
      ]),
    ).toEqual([
      [0, 0, 1],
      [1, 0, 0],
      [0.5, 0, 0.75],
    ]);
  });
});

describe('the same-scale transform', () => {
  it('follows p = 1 / (h + Σ 1/h − m + 2)', () => {
    // Σ 1/h = 2 + 4 + 1, and m = 3.
    expect(sameScale([0.5, 0.25, 1])).toEqual([1 / 6.5, 1 / 6.25, 1 / 7]);
  });

  it('does not collapse where an h is 0', () => {
    const [best, worst] = sameScale([0, 1]);
    expect(worst).toBeGreaterThan(0);
    expect(best).toBeGreaterThan(worst);
  });
});

describe('Algorithm 2', () => {
  const points = [
    [0, 100],
    [50, 50],
    [50.1, 49.9],
    [100, 0],
  ];

  it('drops a point within ω of one kept before it', () => {
    expect(thin(points, 0.002)).toEqual([0, 1, 3]);
  });

  it('keeps all with no ω, and only the first with a wide one', () => {
    expect(thin(points, 0)).toEqual([0, 1, 2, 3]);
    expect(thin(points, 1)).toEqual([0]);
  });
});

describe('cooling', () => {
  it('multiplies the temperature by the same α in equal steps, from hot to cold', () => {
    const steps = [0.25, 0.5, 0.75, 1].map((progress) => temperature(8, 1, heatAt(progress)));
    for (const [index, expected] of [8, 4, 2, 1].entries()) expect(steps[index]).toBeCloseTo(expected);
  });

  it('heats up again for each longer cycle', () => {
    expect(heatAt(0.249).cooled).toBeGreaterThan(0.99);
    expect(heatAt(0.25)).toMatchObject({ cooled: 0, length: 0.75 });
  });
});

describe('the archive', () => {
  const point = (...values) => ({ values, overrun: 0 });
  const archiveOf = (points, prefers?) => {
    const archive = new Archive(prefers);
    for (const one of points) archive.add(one);
    return archive.members;
  };

  it('keeps exactly the points that nothing beats', () => {
    expect(archiveOf([point(3, 3), point(1, 5), point(2, 2), point(2, 4), point(5, 1)])).toEqual([
      point(1, 5),
      point(2, 2),
      point(5, 1),
    ]);
  });

  it('puts a smaller overrun before any objective', () => {
    const leastLate = { values: [9, 9], overrun: 1 };
    expect(archiveOf([{ values: [1, 1], overrun: 2 }, leastLate, { values: [0, 0], overrun: 3 }])).toEqual([
      leastLate,
    ]);
  });

  it('breaks a tie as it is told to', () => {
    const tied = [3, 1, 2].map((moved) => ({ ...point(1, 1), moved }));
    expect(archiveOf(tied, (a, b) => a.moved < b.moved)).toEqual([tied[1]]);
  });

  it('keeps the ends and the middle when it must be cut down', () => {
    const line = Array.from({ length: 11 }, (_, i) => point(i, 10 - i));
    expect(spreadOut(line, 3)).toEqual([point(0, 10), point(5, 5), point(10, 0)]);
  });
});
