import { expect, test } from 'vitest';
import { renderReport } from '../../src/report/html/report.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { HOUR } from '../../src/shop/time.js';
import { optimizeSituation } from '../../src/study/optimize/optimize.js';
import { inlineRunner as runner } from '../../src/study/runners/runner.js';
import { scheduleSituation } from '../../src/study/schedule/schedule.js';
import { simulateExperiment } from '../../src/study/simulate.js';
import { validateExperiment } from '../../src/study/validate/validate.js';
import { studyBreakdowns } from '../../src/study/whatif/breakdowns.js';
import { sweepMachines } from '../../src/study/whatif/sweep.js';
import { ALL_FEATURES, randomScenario } from '../support/random-shops.js';
import { bundledShop, smallScenario } from '../support/shops.js';

const seed = 7;
const settings = { seed, replications: 3, evaluations: 20 };

const STUDIES = {
  simulate: async (experiment) => simulateExperiment(experiment),
  validate: (experiment) => validateExperiment(experiment, settings, { runner }),
  schedule: async (experiment) => (await scheduleSituation(experiment, settings, { runner })).result,
  optimize: async (experiment) => (await optimizeSituation(experiment, settings, { runner })).result,
  whatif: async (experiment) => ({
    ...(await studyBreakdowns(
      experiment,
      { ...settings, breakdowns: [{ machine: 0, from: HOUR, to: 3 * HOUR }], timelines: true },
      { runner },
    )),
    sweep: await sweepMachines(experiment, { ...settings, times: 2 }, { runner }),
  }),
};

async function reportOf(command, shop) {
  const experiment = { shop, dispatch: { rule: 'fifo' } };
  return renderReport({ command, experiment, seed, result: await STUDIES[command](experiment) }, '9.8.7', '');
}

const linesOf = (html) =>
  html
    .slice(html.indexOf('<body'))
    .split(/(?:<[^>]*>)+/)
    .filter(Boolean);

test.for([
  ['simulate', 'The work is done after 5.0 h.'],
  ['validate', 'A finish by 5.0 h can be promised at 90%.'],
  ['schedule', 'A finish by 5.0 h can be promised at 90%.'],
  ['optimize', 'On paper the plan is done after 5.0 h.'],
  ['whatif', /^Keep to the plan and allow 2\.0 h more/],
])(
  'the report of %s leads with its conclusion, and records how it was made',
  async ([command, conclusion]) => {
    const steps = [
      { step: 'cut', time: { m1: 2 } },
      { step: 'roll', time: { m2: 3 } },
    ];
    const lines = linesOf(await reportOf(command, compileShop(smallScenario(steps, { name: 'Yard' }))));
    expect(lines[1]).toBe('Yard');
    expect(lines[2]).toMatch(conclusion);
    expect(lines[lines.indexOf('Seed') + 1]).toBe('7');
    expect(lines).toContain(`piletwin 9.8.7 ${command}`);
  },
);

test('only a small shop gets a disjunctive graph', async () => {
  expect(await reportOf('simulate', bundledShop('five-piles'))).toMatch(
    /Critical path: j2 splice, .*, j4 circ-weld"/,
  );
  expect(await reportOf('simulate', bundledShop('25-piles'))).not.toContain('Disjunctive graph');
});

test.for(Object.keys(STUDIES))('the report of %s has no hole in it, whatever the shop', async (command) => {
  const scenarios = [
    smallScenario([{ step: 'look', time: { m1: 0 } }]),
    smallScenario([{ step: 'cut', time: { m1: 1 } }], { orders: [] }),
    ...[1, 2, 3].map((shop) => randomScenario(shop, { features: ALL_FEATURES })),
  ];
  for (const scenario of scenarios)
    expect(
      (await reportOf(command, compileShop(scenario)))
        .split('<')
        .filter((part) => /NaN|undefined|Infinity|Invalid/.test(part)),
    ).toEqual([]);
});
