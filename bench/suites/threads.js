import { once } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { Worker } from 'node:worker_threads';
import { simulate, validate } from '../../dist/js/index.js';
import { median, record, report, sized, timed, withSpread } from '../measure.js';
import { bundled, withWelderFailures } from '../shops.js';

export const about = 'a million replications on two threads against one, beside a bare loop';

const TURNS = sized(1.5e9, 2e8);
const REPLICATIONS = sized(1_000_000, 300_000);
function spin(turns) {
  let x = 1;
  for (let i = 0; i < turns; i++) x = Math.imul(x ^ i, 48271);
  return x;
}
const LOOP = `process.exitCode = (${spin})(require('node:worker_threads').workerData) & 1;`;
const bareLoop = (threads) =>
  timed(() =>
    Promise.all(
      Array.from({ length: threads }, () =>
        once(new Worker(LOOP, { eval: true, workerData: TURNS / threads }), 'exit'),
      ),
    ),
  );

export async function run() {
  const scenario = withWelderFailures(bundled('25-piles'));
  const plan = { version: 1, operations: (await simulate({ scenario, nominal: true })).operations };
  const ours = (threads) => timed(() => validate({ scenario, plan, replications: REPLICATIONS, threads }));
  const [speedUps, shares] = [[], []];
  for (let round = 0; round < sized(5, 1); round++) {
    const [one, two] = [await ours(1), await ours(2)];
    if (!isDeepStrictEqual(one.result, two.result)) throw new Error('the output depends on the threads');
    const bare = (await bareLoop(1)).seconds / (await bareLoop(2)).seconds;
    speedUps.push(one.seconds / two.seconds);
    shares.push((100 * speedUps.at(-1)) / bare);
  }
  record('speed-up on two threads', median(speedUps), 'higher');
  report('speed-up, with identical output', withSpread(speedUps, 2));
  report("percent of the bare loop's", withSpread(shares, 0), 'at least 85', median(shares) >= 85);
}
