import { describe, expect, it } from 'vitest';
import { weightsFromRatings } from '../../src/optimizer/iphfm/ratings.js';
import { closeness, topsis, weightRanges } from '../../src/optimizer/iphfm/topsis.js';
import { FIVE_PILE_FRONT } from '../support/fronts.js';

const WEIGHTS = [0.3, 0.2, 0.5];
const firstBy = (weights) => {
  const scores = topsis(FIVE_PILE_FRONT, weights);
  return scores.indexOf(Math.max(...scores));
};

describe('TOPSIS', () => {
  it("gives the closeness in the paper's Table 6 from its distances", () => {
    expect(closeness(0.144, 0.535)).toBeCloseTo(0.787, 2);
    expect(closeness(0.349, 0.33)).toBeCloseTo(0.486, 3);
    expect(closeness(0.463, 0.216)).toBeCloseTo(0.318, 3);
  });

  it('picks 47.9 / 182.7 / 184.5 from the five piles', () => {
    expect(firstBy(WEIGHTS)).toBe(4);
    expect(topsis(FIVE_PILE_FRONT, WEIGHTS)[4]).toBeCloseTo(
      1 - (0.3 * 0.4) / 1.3 - (0.2 * 1.3) / 2.3 - (0.5 * 0.7) / 2.8,
    );
  });

  it('gives a lone plan 1, and ignores an objective on which all agree', () => {
    expect(topsis([[3, 4]], [0.5, 0.5])).toEqual([1]);
    expect(
      topsis(
        [
          [1, 7],
          [2, 7],
        ],
        [0.1, 0.9],
      ),
    ).toEqual([1, 0]);
  });

  it('gives the exact range of each weight over which the choice stays first', () => {
    weightRanges(FIVE_PILE_FRONT, WEIGHTS, 4).forEach(([low, high], objective) => {
      const at = (share) =>
        WEIGHTS.map((weight, i) =>
          i === objective ? share : (weight * (1 - share)) / (1 - WEIGHTS[objective]),
        );
      const stays = [low - 1e-6, low + 1e-6, high - 1e-6, high + 1e-6].map(
        (share) => firstBy(at(share)) === 4,
      );
      expect(stays).toEqual([false, true, true, false]);
    });
  });

  it('finds the range of a weight that is all there is', () => {
    expect(
      weightRanges(
        [
          [0, 1],
          [1, 0],
        ],
        [1, 0],
        0,
      ),
    ).toEqual([
      [0.5, 1],
      [0, 0.5],
    ]);
  });
});

describe('hesitant ratings', () => {
  it('weigh an objective by (1 + mean μ² − mean ν²) / 2', () => {
    const weights = weightsFromRatings({
      makespan: { for: [0.8, 0.6], against: [0.2, 0.4] },
      totalLoad: { for: 0.6, against: 0.8 },
    });
    expect(weights).toEqual({
      makespan: expect.closeTo((1 + 0.5 - 0.1) / 2),
      totalLoad: expect.closeTo((1 + 0.36 - 0.64) / 2),
    });
  });

  it.each([
    [{ makespan: { for: [0.2, 0.9], against: [0.6] } }, /makespan: .*0\.9 for and 0\.6 against.*more than 1/],
    [{ makespan: { for: [1.2], against: [0] } }, /makespan\.for\[0\]: expected at most 1/],
    [{ makespan: { for: [], against: [0] } }, /makespan\.for: expected at least 1/],
    [{ makspan: { for: 1, against: 0 } }, /makspan.*makespan/],
    [{ version: 2 }, /upgrade piletwin/],
  ])('refuse %j', (ratings, message) => {
    expect(() => weightsFromRatings(ratings)).toThrow(message);
  });
});
