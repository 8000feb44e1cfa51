import { optimize, whatif } from '../../dist/js/index.js';
import { BRIEF, record, report, sized, timed } from '../measure.js';

export const about =
  'what-ifs of 1,000 paired replications, from the default plan and from optimized sequence plans';

export async function run() {
  const planned = async (scenario) => ({
    scenario,
    plan: (await optimize({ scenario, seconds: sized(3, 0.5) })).plan,
  });
  const measure = async (label, options, limit) => {
    const { seconds, result } = await timed(() => whatif({ replications: sized(1000, 200), ...options }));
    record(label, seconds);
    report(label, `${seconds.toFixed(2)} s`, limit && `under ${limit} s`, seconds < limit);
    return result;
  };
  const reportDelays = ({ cases }) => {
    for (const { recovery, delay, moved } of cases)
      report(`  delay under ${recovery}`, `${delay.mean.toFixed(1)} h, ${moved.toFixed(1)} runs moved`);
  };

  if (!BRIEF) await allDefaults(measure);

  const piles = await planned('25-piles');
  const down = 'm8@20+8';
  await measure(`25 piles, ${down}: wait and reroute`, { ...piles, down, recovery: ['wait', 'reroute'] }, 1);
  reportDelays(await measure(`25 piles, ${down}: with replan`, { ...piles, down }, 15));
  await measure('25 piles: 12 machines swept at 12 times', { ...piles, sweep: true }, 10);
  const plant = await planned('working-plant');
  reportDelays(
    await measure('working plant, m3@100+48: only 200, in sequence', {
      ...plant,
      down: 'm3@100+48',
      replications: sized(200, 20),
    }),
  );
}

/** The first release names no `advised` recovery, so `--against` takes its replanning. */
async function allDefaults(measure) {
  const byDefault = {
    scenario: 'working-plant',
    down: 'm8@100+48',
    threads: 2,
  };
  const { cases, advised = 'replan' } = await measure(
    'working plant, m8@100+48: all defaults',
    byDefault,
    15,
  );
  const { mean } = cases.find(({ recovery }) => recovery === advised).makespan;
  record('mean finish as advised', mean);
  report(`  mean finish as advised (${advised})`, `${mean.toFixed(1)} h`, 'at most 503 h', mean <= 503);
  const [edd] = (await whatif({ ...byDefault, rule: 'edd', recovery: 'wait' })).cases;
  report('  mean finish under edd', `${edd.makespan.mean.toFixed(1)} h`);
}
