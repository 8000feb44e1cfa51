import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fit } from '../../../src/api/fit.js';
import { simulate } from '../../../src/api/simulate.js';
import { loadShop } from '../../../src/files/load.js';
import { HOUR } from '../../../src/shop/time.js';
import { fitSample, ksPValue } from '../../../src/study/fit/sample.js';
import { refusal, workbook, write } from '../../files/support.js';
import { scratchFolder } from '../../support/cli.js';
import { smallScenario } from '../../support/shops.js';

const fitted = (files, options = {}) => fit({ history: write(files), ...options });
const parametersOf = (spec) =>
  Object.values(spec).flatMap((value) => (typeof value === 'object' ? Object.values(value) : value));

test('2,000 simulated runs a step give back the slack that made them', async () => {
  // Each with its mean and sd from theory, and four standard errors of each parameter at this sample size.
  const truths = [
    [{ uniform: [0.8, 1.6] }, 1.2, 0.8 / 12 ** 0.5, [0.003, 0.003]],
    [{ triangular: [-0.5, 0, 2] }, 0.5, (5.25 / 18) ** 0.5, [0.06, 0.1, 0.12]],
    [{ normal: { mean: 0.2, sd: 0.3 } }, 0.2, 0.3, [0.027, 0.019]],
    [{ lognormal: { mean: 1, sd: 0.6 } }, 1, 0.6, [0.054, 0.07]],
    [{ exponential: 0.7 }, 0.7, 0.7, [0.063]],
    [{ weibull: { shape: 2, scale: 1 } }, Math.PI ** 0.5 / 2, (1 - Math.PI / 4) ** 0.5, [0.14, 0.047]],
  ];
  const machines = truths.map((_, index) => `m${index}`);
  const scenario = smallScenario(
    truths.map(([slack], index) => ({ step: `s${index}`, time: { [machines[index]]: 3 }, slack })),
    { machines, orders: [{ id: 'a', product: 'p', quantity: 2000 }] },
  );
  const { operations } = await simulate({ scenario });
  const rows = operations.map(({ job, step, machine, start, end }) => [job, step, machine, start, end]);
  const { slack } = await fitted(
    { 'h.csv': ['job,step,machine,start,end', ...rows].join('\n') },
    { scenario },
  );
  for (const [index, [truth, mean, sd, errors]] of truths.entries()) {
    const { count, distribution, ci95, goodness } = slack[index];
    expect(count).toBe(2000);
    expect(Object.keys(distribution)).toEqual(Object.keys(truth));
    for (const [at, value] of parametersOf(truth).entries())
      expect(Math.abs(parametersOf(distribution)[at] - value)).toBeLessThan(errors[at]);
    expect((ci95[1] - ci95[0]) / ((2 * 1.96 * sd) / 2000 ** 0.5)).toBeCloseTo(1, 0.7);
    // Widened from 95% to 99.9%, as six intervals must hold at once.
    expect(Math.abs(slack[index].mean - mean)).toBeLessThan(((ci95[1] - ci95[0]) / 2) * (3.29 / 1.96));
    expect(goodness.p).toBeGreaterThan(0.01);
  }
});

describe('a sample', () => {
  const of = (hours) => fitSample(hours.map((value) => value * HOUR));
  const grid = (length, value) => Array.from({ length }, (_, index) => value((index + 0.5) / length));

  test('that is small says so, and stays a list', () => {
    expect(of([3, 1, 2])).toMatchObject({
      count: 3,
      mean: 2,
      sd: 1,
      distribution: { empirical: [1, 2, 3] },
      tooSmall: true,
      goodness: null,
    });
    expect(of([3])).toMatchObject({ mean: 3, sd: 0, ci95: [3, 3], distribution: 3 });
  });

  test('with two humps falls back to the empirical distribution, and keeps its mean', () => {
    const { empirical } = of(grid(1050, (u) => (u < 0.5 ? u : 9 + u))).distribution;
    expect(empirical).toHaveLength(100);
    expect(empirical.reduce((sum, value) => sum + value) / 100).toBeCloseTo(5, 2);
  });

  test('with one very long run keeps it', () => {
    expect(of([...grid(33, (u) => 0.4 + 0.4 * u), 5]).distribution.empirical.at(-1)).toBe(5);
  });

  test('rounded to quarters of an hour still shows its family', () => {
    expect(of(grid(5000, (u) => Math.round(-8 * Math.log(1 - u)) / 4)).distribution.exponential).toBeCloseTo(
      2,
      1,
    );
  });

  test("has the p-values of Kolmogorov's table", () => {
    expect(ksPValue(1.358 / 1000, 1e6)).toBeCloseTo(0.05, 3);
    expect(ksPValue(1.628 / 1000, 1e6)).toBeCloseTo(0.01, 3);
  });
});

describe('working time', () => {
  const scenario = smallScenario([{ step: 'cut', time: { m1: 2 } }], {
    start: '2028-01-01T00:00',
    timeZone: 'Europe/Copenhagen',
    shifts: [{ machines: 'm1', from: '06:00', to: '22:00', days: ['mon', 'tue', 'wed', 'thu', 'fri'] }],
  });
  // Friday 20:00 to Monday 09:00 holds five hours on shift, and a breakdown takes one of them.
  const run = ['a', 'cut', 'm1', '2027-03-26 20:00', '2027-03-29 09:00'];
  const stop = ['m1', '2027-03-29 05:00', '2027-03-29 07:00'];
  const header = ['Case ID', 'Activity', 'Resource', 'Start', 'Complete'];

  test('leaves out shift gaps and breakdowns, also before hour 0', async () => {
    for (const files of [
      { 'runs.csv': `${header}\n${run}`, 'stops.csv': `machine,from,to\n${stop}` },
      { 'log.csv': `${header}\n${run}\n,Breakdown,${stop}` },
      { 'log.xlsx': await workbook({ Runs: [header, run], Breakdowns: [['machine', 'down', 'up'], stop] }) },
    ]) {
      const { steps, slack, failures } = await fitted(files, { scenario });
      expect(steps).toMatchObject([{ product: 'p', step: 'cut', machine: 'm1', count: 1, mean: 4 }]);
      expect([slack[0].mean, failures[0].repair.mean]).toEqual([2, 2]);
    }
  });

  test('without a scenario, has no product and counts a clock change', async () => {
    expect((await fitted({ 'h.csv': `${header}\n${run}` })).steps).toMatchObject([
      { product: null, mean: 61 },
    ]);
    expect(
      (await fitted({ 'h.csv': `${header}\n${run}` }, { timeZone: 'Europe/Copenhagen' })).steps[0].mean,
    ).toBe(60);
  });

  test.each([
    [
      'a date and two times of day',
      'Date,Start time,End time,Operation,Machine\n2027-03-01,23:00,01:30,cut,m1',
      {},
    ],
    [
      'two dates and two times',
      'Start date,Start time,End date,End time,Operation,Machine\n2027-03-01,23:00,2027-03-02,1:30 AM,cut,m1',
      {},
    ],
    ['a duration', 'step,machine,start,Duration (min)\ncut,m1,2027-03-01,150', {}],
    [
      'a row for each event',
      'case:concept:name,concept:name,org:resource,lifecycle:transition,time:timestamp\na,cut,m1,complete,2027-03-01T02:30Z\na,cut,m1,start,2027-03-01T01:00+01:00',
      {},
    ],
    [
      'a mapping',
      'Vorgang,Platz,Von,Bis\ncut,m1,1,3.5',
      { columns: { step: 'Vorgang', machine: 'Platz', start: 'Von', end: 'Bis' } },
    ],
  ])('comes from %s', async (_, text, options) => {
    expect((await fitted({ 'h.csv': text }, options)).steps).toMatchObject([
      { step: 'cut', machine: 'm1', mean: 2.5 },
    ]);
  });

  test("from a simulation's events is exact through shifts, setups, crews, restarts and failures", async () => {
    const route = (interrupted) => [
      { step: 'cut', time: { m1: 2, m2: 3 }, slack: 0.5, interrupted, needs: { hands: 1 } },
    ];
    const busy = smallScenario([], {
      products: { p: route('resume'), q: route('restart') },
      orders: Array.from({ length: 400 }, (_, id) => ({ id, product: 'pq'[id % 2] })),
      crews: { hands: 1 },
      shifts: [{ machines: 'm1', from: '06:00', to: '22:00' }],
      setups: [{ machines: ['m1', 'm2'], time: 0.25 }],
      failures: [{ machines: 'm1', between: 11.3, repair: 1.5 }],
    });
    const history = join(scratchFolder(), 'events.jsonl');
    await simulate({ scenario: busy, events: history });
    const { slack, failures, skipped } = await fit({ history, scenario: busy });
    expect(slack.map(({ count, distribution }) => [count, distribution])).toEqual([
      [200, 0.5],
      [200, 0.5],
    ]);
    expect(failures).toMatchObject([
      { machines: ['m1'], clock: 'busy', between: { distribution: 11.3 }, repair: { distribution: 1.5 } },
    ]);
    expect(skipped).toEqual([]);
  });
});

describe('an untidy table', () => {
  const scenario = smallScenario([{ step: 'cut', time: { m1: 2 } }], {
    outages: [{ machines: 'm1', at: 20, for: 2 }],
  });
  const fitOf = (...rows) =>
    fitted({ 'h.csv': ['step,machine,start,end', ...rows].join('\n') }, { scenario });

  test('has each of two runs at once on a machine counted in full', async () => {
    expect((await fitOf('cut,m1,0,4', 'cut,m1,1,7')).steps[0].distribution).toEqual({ empirical: [4, 6] });
  });

  test('has a run that was booked on in a breakdown wait for its end', async () => {
    expect((await fitOf('down,m1,0,3', 'cut,m1,1,5')).steps[0].mean).toBe(2);
  });

  test('has a stop in a planned outage count as no failure', async () => {
    expect((await fitOf('down,m1,0,3', 'down,m1,19,21')).failures[0].repair).toMatchObject({
      count: 1,
      mean: 3,
    });
  });
});

test('machines that fail rarely or never count in full toward the time between failures', async () => {
  const scenario = smallScenario([{ step: 'cut', time: { m1: 1 } }], {
    machines: ['m1', 'm2', 'm3'],
    failures: [{ machines: ['m1', 'm2', 'm3'], between: 5, repair: 1, clock: 'calendar' }],
  });
  const history = 'step,machine,start,end\ncut,m2,0,100\ndown,m1,60,61\ndown,m3,30,31';
  expect((await fitted({ 'h.csv': history }, { scenario })).failures[0].between.mean).toBe(39 + 100 + 30);
});

test('every row is used or listed', async () => {
  const text =
    'job,step,machine,start,end\na,cut,m1,0,2\na,cut,m1,0,2\nb,cut,m1,5,4\nc,cut,m1,5,\nd,,m1,1,2\ne,cut,m1,soon,2\nf,cut,m1,2027-03-01,9999-12-31';
  const { steps, skipped } = await fitted({ 'h.csv': text });
  expect(steps[0].count).toBe(1);
  expect(skipped.map(({ row, reason }) => `${row} ${reason.split(';')[0]}`)).toEqual([
    '3 a repeat of row 2',
    '4 end: lies before the start',
    '5 end: not finished',
    '6 step: empty',
    '7 start: cannot read "soon"',
    '8 end: expected a date from 1971 to 2089',
  ]);
  expect((await refusal(fitted({ 'h.csv': 'step,machine,start,end\ncut,m1,5,4' })))[1]).toBe(
    'h.csv:2: end: lies before the start',
  );
});

describe('the calibrated scenario', () => {
  const history = [
    'product,step,machine,start,end',
    ...Array.from({ length: 21 }, (_, day) => [
      `p,cut,007,${day * 24},${day * 24 + 3}`,
      `p,weld,007,${day * 24 + 3},${day * 24 + 5}`,
      `,down,007,${day * 24 + 6},${day * 24 + 7}`,
    ]).flat(),
    'p,paint,007,600,700',
  ].join('\n');
  const calibrated = async (yaml) => {
    const [scenario] = write({ 's.yaml': yaml });
    const result = await fitted({ 'h.csv': history }, { scenario, out: scenario });
    expect((await loadShop(scenario)).scenario).toEqual(result.scenario);
    return readFileSync(scenario, 'utf8');
  };
  const top = '# Our shop\nversion: 1\nmachines: [007]   # the saw\norders: []\nproducts:\n';

  test('differs only in the fitted values', async () => {
    const before = `${top}  p:
    - step: cut
      slack:
        # a guess
        uniform: [0, 9] # too wide
      time: { 007: 2 }
    - step: weld
      time: { 007: 2.50 } # slow
    - { step: paint, time: { 007: 1 }, slack: 4 }
`;
    const after = before.replace('uniform: [0, 9]', '1').replace('# slow\n', '# slow\n      slack: -0.5\n');
    expect(await calibrated(before)).toBe(
      `${after}failures: [ { machines: "007", between: 5, repair: 1, clock: busy } ]\n`,
    );
  });

  test('keeps its comments, and spares other products, where aliases share a step', async () => {
    const text = await calibrated(
      `${top}  p: &route [{ step: cut, time: { 007: 2 } }]\n  q: *route # the same\n`,
    );
    expect(text).toMatch(/^# Our shop\n# the saw\n# the same\n/);
    expect(text.match(/slack/g)).toHaveLength(1);
  });
});
