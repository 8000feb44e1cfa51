import { median, record, report, sized, withSpread } from '../measure.js';
import { runNodeForMemory } from '../process.js';
import { reelLevel } from '../shops.js';

export const about = 'simulate on 1,000 reel-level piles (153,000 runs) against 100';

/** In a fresh process. Time is that of a call once the code is compiled, so start-up cannot flatter the ratio. */
function measure(piles, calls) {
  const program = `import { simulate } from '${new URL('../../dist/js/index.js', import.meta.url)}';
    const scenario = ${JSON.stringify(reelLevel(piles))};
    const seconds = [];
    for (let call = 0; call < ${calls}; call++) {
      const start = performance.now();
      await simulate({ scenario });
      seconds.push((performance.now() - start) / 1000);
    }
    console.log(JSON.stringify(seconds));`;
  const { stdout, megabytes } = runNodeForMemory(['--input-type=module', '--eval', program]);
  return { seconds: median(JSON.parse(stdout)), megabytes };
}

export async function run() {
  const rounds = Array.from({ length: sized(5, 1) }, () => ({
    seconds: [100, 1000].map((piles) => measure(piles, 7).seconds),
    megabytes: [100, 1000].map((piles) => measure(piles, 1).megabytes),
  }));
  for (const [unit, digits, most] of [
    ['seconds', 2, 13],
    ['megabytes', 0, 11],
  ]) {
    const ratios = rounds.map((round) => round[unit][1] / round[unit][0]);
    record(`${unit} for 1,000 piles`, median(rounds.map((round) => round[unit][1])));
    report(
      `${unit} for 1,000 piles`,
      withSpread(
        rounds.map((round) => round[unit][1]),
        digits,
      ),
    );
    report('  times those for 100', withSpread(ratios), `at most ${most}`, median(ratios) <= most);
  }
}
