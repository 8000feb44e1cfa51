import { schedule } from '../../dist/js/index.js';
import { sized } from '../measure.js';
import { compare, PYTHON } from '../peers/compare.js';
import { bundled } from '../shops.js';

export const about = 'replications a second of the working plant on one thread, against SimPy';

const SIMPY = {
  name: 'SimPy',
  program: PYTHON,
  file: 'simpy_plant.py',
  replications: sized(500, 100),
  target: 30,
};

export async function run() {
  const scenario = bundled('working-plant');
  const measure = (work, dispatch) => {
    const options = { scenario, ...dispatch, replications: sized(20_000, 5000) };
    return compare(work, options, peerInput(scenario, dispatch.plan), [SIMPY]);
  };
  await measure('edd', { rule: 'edd' });
  const { plan } = await schedule({ scenario, seed: 1, evaluations: 20_000, threads: 1 });
  if (plan.follow !== 'priority') throw new Error('schedule has chosen no priority plan');
  await measure('the priority plan of a short schedule', { plan });
}

/** The same plant by pools of machines, with each run ranked by the plan or by its due date. */
function peerInput(scenario, plan) {
  const { groups, products, orders } = scenario;
  const planned = new Map(plan?.operations.map((run) => [`${run.job} ${run.step} ${run.run ?? 1}`, run]));
  let number = 0;
  const stepOf = ({ id, due }, { step, runs, time, slack, rework = null, takes }) => {
    const times = Object.entries(time)
      .flatMap(([name, hours]) => (groups[name] ?? [name]).map((machine) => [machine, hours]))
      .sort((a, b) => a[1] - b[1]);
    const fastestFirst = times.map(([machine]) => machine);
    return {
      pool: Object.keys(groups).find((group) => groups[group].includes(fastestFirst[0])),
      time: Object.fromEntries(times),
      slack: slack.uniform.map((hours) => hours * (slack.times ?? 1)),
      rework,
      takes: takes?.reels ?? 1,
      runs: Array.from({ length: runs }, (_, k) => {
        const run = planned.get(`${id} ${step} ${k + 1}`);
        return {
          number: number++,
          rank: run ? run.rank : Date.parse(due),
          machines: run ? [run.machine, ...fastestFirst] : fastestFirst,
          notBefore: run?.notBefore ?? 0,
        };
      }),
    };
  };
  return {
    pools: Object.fromEntries(Object.keys(groups).map((group) => [group, poolOf(scenario, group)])),
    jobs: orders.map((order) => ({
      product: order.product,
      route: products[order.product].map((step) => stepOf(order, step)),
    })),
  };
}

function poolOf({ groups, shifts, failures, setups }, group) {
  const entryIn = (entries) => entries.find(({ machines }) => [machines].flat().includes(group));
  const [{ from, to }, { between, repair }, setup] = [shifts, failures, setups].map(entryIn);
  return {
    machines: groups[group],
    shift: (parseInt(to, 10) - parseInt(from, 10) + 24) % 24,
    between: between.exponential,
    repair: repair.lognormal,
    setup: setup ? parseInt(setup.time, 10) / 60 : 0,
  };
}
