import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate } from '../../dist/js/index.js';
import { mean, record, report, sized } from '../measure.js';
import { CLI, runNodeForMemory, runProgram } from '../process.js';
import { checkPlan, compare, isWanted, SECONDS, SEEDS, searches } from '../searches.js';
import { reelLevel } from '../shops.js';

export const about = `plans for the pile plant: ${SECONDS} s each on two threads, means over ${SEEDS.length} seed(s)`;

const ROWS = { fivePiles, makespan, front, robust, reels, hundredPiles };

export async function run() {
  for (const [name, row] of Object.entries(ROWS)) if (isWanted(name)) await row();
}

const meanOf = (results, figureOf) => Number(mean(results.map(figureOf)).toFixed(2));
const meanMakespan = (results) => meanOf(results, ({ objectives }) => objectives.makespan);
const slowest = (results) => Math.max(...results.map(({ seconds }) => seconds));
const makespanAndTime = (results) =>
  `${meanMakespan(results)} h in ${meanOf(results, ({ seconds }) => seconds)} s`;

function fivePiles() {
  const runs = sized(['1', '2', '3', '4', '5'], ['1']).map((seed) =>
    runProgram(process.execPath, [CLI, 'optimize', 'five-piles', '--json', '--seed', seed]),
  );
  const points = Math.min(...runs.map(({ stdout }) => JSON.parse(stdout).front.length));
  record('five piles, points of the front', points, 'higher');
  record('five piles, seconds', slowest(runs));
  const met = points === 9 && slowest(runs) < 1.5;
  report(
    'five piles, the whole command, worst of 5 seeds',
    `${points} plans in ${slowest(runs).toFixed(2)} s`,
    '9 in under 1.5 s',
    met,
  );
}

async function makespan() {
  const byMethod = await searches({ scenario: '25-piles', objectives: ['makespan'] });
  record('25 piles, makespan', meanMakespan(byMethod[0]));
  const meets = (results) => meanMakespan(results) === 96.2 && slowest(results) < 2;
  compare('25 piles, makespan', byMethod, makespanAndTime, '96.2 h, proven within 2 s', meets);
}

async function front() {
  const targets = { makespan: 96.2, totalLoad: 907, totalCompletion: 1559 };
  const reach = (results, name) =>
    meanOf(results, (result) => Math.min(...result.front.map(({ objectives }) => objectives[name])));
  const byMethod = await searches({ scenario: '25-piles' });
  for (const name of Object.keys(targets)) record(`25 piles, the front's ${name}`, reach(byMethod[0], name));
  compare(
    '25 piles, the ends of the front',
    byMethod,
    (results) =>
      Object.keys(targets)
        .map((name) => reach(results, name))
        .join(' / '),
    Object.values(targets).join(' / '),
    (results) => Object.entries(targets).every(([name, target]) => reach(results, name) <= target),
  );
}

async function robust() {
  const byMethod = await searches({
    scenario: '25-piles',
    objectives: ['makespan'],
    robust: true,
    replications: 10_000,
  });
  const promised = (plan) => (results) => meanOf(results, (result) => result.robust[plan].makespan.p90);
  record('25 piles, robust: hours promised at 90%', promised('plan')(byMethod[0]));
  compare(
    '25 piles, robust: hours promised at 90%',
    byMethod,
    promised('plan'),
    'at most 109',
    (results) => promised('plan')(results) <= 109,
  );
  compare('  the same for the nominal optimum', byMethod, promised('nominal'));
}

async function reels() {
  const byMethod = await searches({ scenario: 'five-piles-reels', objectives: ['makespan'] });
  record('reel level, five piles, makespan', meanMakespan(byMethod[0]));
  compare(
    'reel level, five piles (765 runs)',
    byMethod,
    makespanAndTime,
    '373.8 h',
    (results) => meanMakespan(results) === 373.8,
  );
}

async function hundredPiles() {
  const folder = mkdtempSync(join(tmpdir(), 'piletwin-'));
  const scenario = join(folder, 'shop.json');
  try {
    writeFileSync(scenario, JSON.stringify(reelLevel(100)));
    const ruled = await Promise.all(
      ['fifo', 'spt', 'edd', 'mwr'].map((rule) => simulate({ scenario, rule, nominal: true })),
    );
    const bestRule = Math.min(...ruled.map(({ objectives }) => objectives.makespan));
    const runs = [];
    for (const seed of SEEDS) {
      const flags = `--objectives makespan --threads 2 --json --seconds ${SECONDS} --seed ${seed}`.split(' ');
      const { stdout, seconds, megabytes } = runNodeForMemory([CLI, 'optimize', scenario, ...flags]);
      runs.push({ ...JSON.parse(stdout), seconds, megabytes });
      await checkPlan(scenario, runs.at(-1).plan);
    }
    const peak = Math.max(...runs.map(({ megabytes }) => megabytes));
    record('reel level, 100 piles, makespan', meanMakespan(runs));
    record('reel level, 100 piles, peak MB', peak);
    record('reel level, 100 piles, seconds', slowest(runs));
    const allowed = 1.1 * SECONDS + 1;
    report(
      'reel level, 100 piles (15,300 runs)',
      `${meanMakespan(runs)} h`,
      `the best rule's ${bestRule} h`,
      meanMakespan(runs) <= bestRule,
    );
    report('  peak memory', `${peak.toFixed(0)} MB`, 'under 1 GB', peak < 1000);
    report(
      '  the whole command, slowest',
      `${slowest(runs).toFixed(1)} s`,
      `at most ${allowed.toFixed(1)} s`,
      slowest(runs) <= allowed,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
