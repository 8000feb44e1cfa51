import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { schedule, validate } from '../../dist/js/index.js';
import { mean, report, timed } from '../measure.js';
import { CLI, runNodeForMemory } from '../process.js';
import { checkPlan, isWanted, SEEDS } from '../searches.js';

export const about =
  "schedule's plans beside the rules: the default budget on two threads, judged on other draws";

const JUDGED = { seed: 4242, replications: 2000, threads: 2 };
const RULES = ['fifo', 'spt', 'edd', 'mwr', 'atc', 'mod'];
const seconds = [];

const figuresOf = ({ totalTardiness, weightedTardiness, makespan, totalCompletion, onTime }) => ({
  late: totalTardiness.mean,
  weighted: weightedTardiness.mean,
  finish: makespan.p90,
  completion: totalCompletion.mean,
  onTime: onTime?.probability,
});

/** Each figure's mean over the seeds. */
async function planned(scenario, objectives) {
  const all = [];
  for (const seed of SEEDS) {
    const search = await timed(() => schedule({ scenario, objectives, seed, threads: 2 }));
    const { plan } = search.result;
    seconds.push(search.seconds);
    await checkPlan(scenario, plan);
    all.push(figuresOf(await validate({ scenario, plan, ...JUDGED })));
  }
  return Object.fromEntries(Object.keys(all[0]).map((name) => [name, mean(all.map((one) => one[name]))]));
}

async function ruled(scenario, rules = RULES) {
  const byRule = {};
  for (const rule of rules) byRule[rule] = figuresOf(await validate({ scenario, rule, ...JUDGED }));
  return byRule;
}

const bestIn = (byRule, name) => Object.entries(byRule).sort(([, a], [, b]) => a[name] - b[name])[0];

/** One figure of the plan beside that of the rule which is best in it. With no limit, that rule's is the limit. */
function beside(label, plan, byRule, name, limit) {
  const [rule, figures] = bestIn(byRule, name);
  report(
    label,
    `${plan[name].toFixed(1)} (${rule}: ${figures[name].toFixed(1)})`,
    limit === undefined ? 'better than every rule' : `at most ${limit}`,
    plan[name] <= (limit ?? figures[name]),
  );
}

async function jobShops(folder) {
  let [ours, edd] = [0, 0];
  for (const file of readdirSync(folder).sort()) {
    const [plan, rules] = [await planned(join(folder, file)), await ruled(join(folder, file))];
    beside(`${file}, hours late`, plan, rules, 'late');
    ours += plan.late;
    edd += rules.edd.late;
  }
  const share = `${ours.toFixed(1)}, ${((100 * ours) / edd).toFixed(0)}% of ${edd.toFixed(1)}`;
  report("  in all, against edd's", share, 'at most 60%', ours <= 0.6 * edd);
}

export async function run({ data }) {
  const folder = data && [join(data, 'shops'), join(data, '..', 'shops')].find(existsSync);
  if (!folder) report('job shops with due dates', 'left out: no shops/ in or beside --data');
  else if (isWanted('jobbing')) await jobShops(folder);

  if (isWanted('working-plant')) {
    const [plan, rules] = [await planned('working-plant'), await ruled('working-plant', ['edd'])];
    beside('working plant, 90% finish', plan, rules, 'finish', 507.5);
    beside('  mean total completion', plan, rules, 'completion', 1490);
    report('  every due date met', `${(100 * plan.onTime).toFixed(2)}%`, 'at least 99%', plan.onTime >= 0.99);
  }
  if (isWanted('25-piles')) {
    const [plan, rules] = [await planned('25-piles'), await ruled('25-piles')];
    beside('25 piles, 90% finish', plan, rules, 'finish', 112);
    beside('  mean total completion', plan, rules, 'completion', 1875);
    beside(
      '  90% finish, for makespan alone',
      await planned('25-piles', ['makespan']),
      rules,
      'finish',
      108.5,
    );
  }
  if (isWanted('monopile-yard')) {
    const [plan, rules] = [await planned('monopile-yard'), await ruled('monopile-yard')];
    beside('monopile yard, weighted hours late', plan, rules, 'weighted');
    const { megabytes } = runNodeForMemory([CLI, 'schedule', 'monopile-yard', '--threads', '2']);
    report('  peak memory of the command', `${megabytes.toFixed(0)} MB`, 'under 500 MB', megabytes < 500);
  }
  const longest = Math.max(...seconds);
  report('the longest of these searches', `${longest.toFixed(1)} s`, 'at most 10 s', longest <= 10);
}
