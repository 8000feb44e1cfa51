import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { validate } from '../../dist/js/index.js';
import { median, record, report, sized, timed, withSpread } from '../measure.js';
import { runProgram } from '../process.js';

const ROUNDS = sized(5, 1);

// Debian's python3-simpy3 belongs to Debian's own Python, which need not be the first on PATH.
export const PYTHON = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

/**
 * Times `validate` with `options` on one thread, and then each of `peers` on `input`, round after round. A peer is
 * `{ name, program, file, replications, target }`. It prints its seconds, and the mean and sd of some of our figures.
 */
export async function compare(work, options, input, peers) {
  const ours = (seed) => timed(() => validate({ ...options, seed, threads: 1 }));
  await ours(0);
  const rates = [];
  const ratios = peers.map(() => []);
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const { seconds, result } = await ours(seed);
    rates.push(result.replications / seconds);
    for (const [index, peer] of peers.entries())
      ratios[index].push(rates.at(-1) / rateOf(peer, { ...input, seed }, result, work));
  }
  record(`${work}, a second`, median(rates), 'higher');
  report(`${work}, a second`, withSpread(rates, 0));
  for (const [index, { name, target }] of peers.entries()) {
    const met = median(ratios[index]) >= target;
    report(`  times ${name}; the means agree`, withSpread(ratios[index]), `at least ${target}`, met);
  }
}

/** A peer's replications a second, provided that its means are within four standard errors of ours. */
function rateOf({ name, program, file, replications }, input, ours, work) {
  const path = fileURLToPath(new URL(file, import.meta.url));
  const { stdout } = runProgram(program, [path], JSON.stringify({ ...input, replications }));
  const { seconds, ...figures } = JSON.parse(stdout);
  for (const [figure, { mean, sd }] of Object.entries(figures)) {
    const error = Math.hypot(sd / Math.sqrt(replications), ours[figure].sd / Math.sqrt(ours.replications));
    if (!(Math.abs(mean - ours[figure].mean) <= 4 * error))
      throw new Error(`${work}: our mean ${figure} is ${ours[figure].mean} h, and ${name}'s is ${mean} h`);
  }
  return replications / seconds;
}
