import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { simulate, validate } from '../../dist/js/index.js';
import { median, record, report, sized, timed, withSpread } from '../measure.js';
import { runProgram } from '../process.js';
import { bundled, withWelderFailures } from '../shops.js';

export const about = 'replications a second of 25 piles on one thread, against SimPy and simjs';

const ROUNDS = sized(5, 1);
const OUR_REPLICATIONS = sized(100_000, 40_000);
const peerFile = (name) => fileURLToPath(new URL(`../peers/${name}`, import.meta.url));
// Debian's python3-simpy3 belongs to Debian's own Python, which need not be the first on PATH.
const python = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');
const PEERS = {
  SimPy: { program: python, file: peerFile('simpy_shop.py'), replications: sized(2000, 200) },
  simjs: { program: process.execPath, file: peerFile('simjs-shop.js'), replications: sized(15_000, 1000) },
};

export async function run() {
  const scenario = bundled('25-piles');
  const failing = withWelderFailures(scenario);
  const plan = { version: 1, operations: (await simulate({ scenario, nominal: true })).operations };
  await compare('plan under slack', { scenario, plan }, { SimPy: 50 });
  await compare('plan under slack and failures', { scenario: failing, plan }, { SimPy: 60, simjs: 15 });
  await compare('fifo under slack and failures', { scenario: failing, rule: 'fifo' }, { SimPy: 25 });
}

async function compare(work, options, targets) {
  const ours = (seed) =>
    timed(() => validate({ ...options, seed, replications: OUR_REPLICATIONS, threads: 1 }));
  await ours(0);
  const rates = [];
  const ratios = new Map(Object.keys(targets).map((peer) => [peer, []]));
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const { seconds, result } = await ours(seed);
    rates.push(OUR_REPLICATIONS / seconds);
    for (const [name, ratiosSoFar] of ratios) {
      const { program, file, replications } = PEERS[name];
      const theirs = JSON.parse(
        runProgram(program, [file], JSON.stringify({ ...peerInput(options), seed, replications })).stdout,
      );
      const error = Math.hypot(
        theirs.sd / Math.sqrt(replications),
        result.makespan.sd / Math.sqrt(OUR_REPLICATIONS),
      );
      if (Math.abs(theirs.mean - result.makespan.mean) > 4 * error) {
        throw new Error(
          `${work}: our mean makespan is ${result.makespan.mean} h, and ${name}'s is ${theirs.mean} h`,
        );
      }
      ratiosSoFar.push(rates.at(-1) / (replications / theirs.seconds));
    }
  }
  record(`${work}, a second`, median(rates), 'higher');
  report(`${work}, a second`, withSpread(rates, 0));
  for (const [name, values] of ratios) {
    report(
      `  times ${name}; the means agree`,
      withSpread(values),
      `at least ${targets[name]}`,
      median(values) >= targets[name],
    );
  }
}

/** The same shop with its groups and orders spelled out, so that a peer needs no scenario reader. */
function peerInput({ scenario, plan }) {
  const machinesOf = (name) => scenario.groups[name] ?? [name];
  const [failure] = scenario.failures ?? [];
  const failureOf = (machine) =>
    failure && machinesOf(failure.machines).includes(machine)
      ? { between: failure.between.exponential, repair: failure.repair.exponential }
      : null;
  const piles = scenario.orders.flatMap(({ id, product, quantity }) =>
    Array.from({ length: quantity }, (_, k) => ({ id: `${id}#${k + 1}`, route: scenario.products[product] })),
  );
  const indexesOf = ({ job, step }) => {
    const pile = piles.findIndex(({ id }) => id === job);
    return [pile, piles[pile].route.findIndex((known) => known.step === step)];
  };
  const byMachine = (value) =>
    Object.fromEntries(scenario.machines.map((machine) => [machine, value(machine)]));
  return {
    machines: byMachine(failureOf),
    jobs: piles.map(({ route }) =>
      route.map(({ time, slack }) => ({
        pool: Object.keys(time).join(),
        time: Object.fromEntries(
          Object.entries(time).flatMap(([name, hours]) => machinesOf(name).map((id) => [id, hours])),
        ),
        slack: slack.uniform.map((hours) => hours * (slack.times ?? 1)),
      })),
    ),
    plan:
      plan && byMachine((machine) => plan.operations.filter((run) => run.machine === machine).map(indexesOf)),
  };
}
