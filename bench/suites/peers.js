import { simulate } from '../../dist/js/index.js';
import { sized } from '../measure.js';
import { compare, PYTHON } from '../peers/compare.js';
import { bundled, withWelderFailures } from '../shops.js';

export const about = 'replications a second of 25 piles on one thread, against SimPy and simjs';

const PEERS = {
  SimPy: { program: PYTHON, file: 'simpy_shop.py', replications: sized(2000, 200) },
  simjs: { program: process.execPath, file: 'simjs-shop.js', replications: sized(15_000, 1000) },
};

export async function run() {
  const scenario = bundled('25-piles');
  const failing = withWelderFailures(scenario);
  const plan = { version: 1, operations: (await simulate({ scenario, nominal: true })).operations };
  await measure('plan under slack', { scenario, plan }, { SimPy: 50 });
  await measure('plan under slack and failures', { scenario: failing, plan }, { SimPy: 60, simjs: 15 });
  await measure('fifo under slack and failures', { scenario: failing, rule: 'fifo' }, { SimPy: 25 });
}

function measure(work, options, targets) {
  const peers = Object.entries(targets).map(([name, target]) => ({ name, target, ...PEERS[name] }));
  return compare(work, { ...options, replications: sized(100_000, 40_000) }, peerInput(options), peers);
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
