import { median, record, report, sized, withSpread } from '../measure.js';
import { runNodeForMemory } from '../process.js';
import { isBundled, reelLevel, yard } from '../shops.js';

export const about = 'simulate on 1,000 reel-level piles (153,000 runs) against 100, and the yard likewise';

const UNITS = { seconds: { calls: 7, digits: 2, most: 13 }, megabytes: { calls: 1, digits: 0, most: 11 } };

/** In a fresh process. Time is that of a call once the code is compiled, so start-up cannot flatter the ratio. */
function measure(options, calls) {
  const program = `import { simulate } from '${new URL('../../dist/js/index.js', import.meta.url)}';
    const options = ${JSON.stringify(options)};
    const seconds = [];
    for (let call = 0; call < ${calls}; call++) {
      const start = performance.now();
      await simulate(options);
      seconds.push((performance.now() - start) / 1000);
    }
    console.log(JSON.stringify(seconds));`;
  const { stdout, megabytes } = runNodeForMemory(['--input-type=module', '--eval', program]);
  return { seconds: median(JSON.parse(stdout)), megabytes };
}

export async function run() {
  const reels = [100, 1000].map((piles) => ({ scenario: reelLevel(piles) }));
  compareSizes('seconds', '1,000 piles', reels);
  compareSizes('megabytes', '1,000 piles', reels);
  if (!isBundled('monopile-yard')) return;
  const yards = [1, 10, 100].map((times) => ({ scenario: yard(times), rule: 'edd' }));
  compareSizes('seconds', '200 piles in the monopile yard', yards.slice(0, 2));
  // Loading is much of the time for 20 piles, which would hide a cost that grows faster than they do.
  compareSizes('seconds', '2,000 piles in the monopile yard', yards.slice(1));
}

function compareSizes(unit, work, smallAndLarge) {
  const { calls, digits, most } = UNITS[unit];
  const rounds = Array.from({ length: sized(5, 1) }, () =>
    smallAndLarge.map((options) => measure(options, calls)[unit]),
  );
  const figures = rounds.map(([, large]) => large);
  const ratios = rounds.map(([small, large]) => large / small);
  record(`${unit} for ${work}`, median(figures));
  report(`${unit} for ${work}`, withSpread(figures, digits));
  report('  times those for a tenth of them', withSpread(ratios), `at most ${most}`, median(ratios) <= most);
}
