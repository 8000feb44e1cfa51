import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importScenario } from '../../src/api/import.js';
import { simulate } from '../../src/api/simulate.js';
import { loadShop } from '../../src/files/load.js';
import { scratchFolder } from '../support/cli.js';
import { imported, refusal, workbook, write } from './support.js';

test('the template gives the results of the five piles, imported or taken directly', async () => {
  const out = join(scratchFolder(), 'shop.yaml');
  const { notes } = await importScenario({ files: ['scenarios/template.xlsx'], out });
  expect(notes).toEqual([]);
  for (const nominal of [true, false]) {
    const bundled = await simulate({ scenario: 'five-piles', nominal });
    expect(await simulate({ scenario: out, nominal })).toEqual(bundled);
    expect(await simulate({ scenario: 'scenarios/template.xlsx', nominal })).toEqual(bundled);
  }
});

test("a table laid out like the paper's Table 3", async () => {
  const { scenario } = await imported({
    't3.csv':
      'Job,Operation,"m1-3,10-11",m6-7,m8,m9\nj1,o11,5.4,-,-,-\n,o12,-,2.7,-,-\n,o13,-,-,2,3\nj2,o11,4.3,-,-,-',
  });
  expect(scenario.machines).toEqual(['m1', 'm2', 'm3', 'm6', 'm7', 'm8', 'm9', 'm10', 'm11']);
  expect(scenario.products.j1.map(({ time }) => time)).toEqual([
    { m1: 5.4, m2: 5.4, m3: 5.4, m10: 5.4, m11: 5.4 },
    { m6: 2.7, m7: 2.7 },
    { m8: 2, m9: 3 },
  ]);
  expect(scenario.orders.map(({ id }) => id)).toEqual(['j1', 'j2']);
});

const EVERYTHING = [
  [
    'routings',
    `product,step,machine,time,runs,slack,gives,takes,transfer,interrupted,rework chance,rework time,needs,consumables
pile,weld,welders,50 min,2,0.2 to 0.4,reels,,0.5,Restart,5%,exponential 2,2 operators,wire: 7.5
pile,weld,W1-2,1,,,,,,,,,,
pile,join,m1-m2,3,,"normal(1, 0.2)",,reels: 2,,,,,,`,
  ],
  ['orders', 'Order No,Product,Qty,Release,Due Date,Max lead time (d)\n007,Pile,2,1.5,2027-03-09,2'],
  ['groups', 'group,machine\nwelders,m1\nwelders,m2'],
  ['shifts', 'machines,from,to,days\n"welders, W1-2",6:00,10 pm,Sat-Tue'],
  ['outages', 'machine,start,end\nm1,2027-03-27 12:00,2027-03-28 12:00'],
  ['failures', 'machine,MTBF,repair,clock\nall,100,triangular 1 2 4,calendar'],
  ['setups', 'machine,setup time (min),when\nm2,30,step'],
  ['crews', 'crew,size\noperators,4'],
  ['holidays', 'date\n29 Mar 2027'],
  ['settings', 'setting,value\nStart,2027-03-01 06:00\nTime zone,Europe/Copenhagen'],
];

test.each([
  ['their names', (name) => name],
  ['their columns alone', (_, index) => `export${index}`],
])('every kind of table is known by %s', async (_, nameOf) => {
  const out = join(scratchFolder(), 'shop.yaml');
  const files = Object.fromEntries(
    EVERYTHING.map(([name, text], index) => [`${nameOf(name, index)}.csv`, text]),
  );
  const { scenario, notes } = await imported(files, { out, name: '1.10' });
  expect(notes).toEqual([]);
  expect(scenario).toEqual({
    version: 1,
    name: '1.10',
    start: '2027-03-01T06:00',
    timeZone: 'Europe/Copenhagen',
    machines: ['m1', 'm2', 'W1-2'],
    groups: { welders: ['m1', 'm2'] },
    products: {
      pile: [
        {
          step: 'weld',
          time: { welders: '50 min', 'W1-2': 1 },
          runs: 2,
          slack: { uniform: [0.2, 0.4] },
          gives: { reels: 1 },
          transfer: 0.5,
          interrupted: 'restart',
          rework: { chance: 0.05, time: { exponential: 2 } },
          needs: { operators: 2 },
          consumables: { wire: 7.5 },
        },
        {
          step: 'join',
          time: { m1: 3, m2: 3 },
          slack: { normal: { mean: 1, sd: 0.2 } },
          takes: { reels: 2 },
        },
      ],
    },
    orders: [
      { id: '007', product: 'pile', quantity: 2, release: 1.5, due: '2027-03-09T00:00', maxLeadTime: 48 },
    ],
    // The clocks go forward in that night.
    outages: [{ machines: 'm1', at: '2027-03-27T12:00', for: 23 }],
    failures: [
      {
        machines: ['m1', 'm2', 'W1-2'],
        between: { exponential: 100 },
        repair: { triangular: [1, 2, 4] },
        clock: 'calendar',
      },
    ],
    shifts: [
      { machines: ['welders', 'W1-2'], from: '06:00', to: '22:00', days: ['sat', 'sun', 'mon', 'tue'] },
    ],
    holidays: ['2027-03-29'],
    setups: [{ machines: 'm2', when: 'step', time: 0.5 }],
    crews: { operators: 4 },
  });
  expect((await loadShop(out)).scenario).toEqual(scenario);
});

test("all of a workbook's errors come together, each with its sheet and cell", async () => {
  const bytes = await workbook({
    Routings: [
      ['Routings'],
      ['Product', 'Step', 'Machine', 'Time'],
      ['p', 'cut', 'm1', 'long'],
      ['p', 'weld', 'm1', -2],
      ['p', 'weld', 'm1', 3],
    ],
    Orders: [
      ['Id', 'Product', 'Quantity'],
      ['a', 'q', 1],
      ['b', 'p', 1.5],
      [null, 'p', 1],
    ],
    Outages: [
      ['Machine', 'Start', 'Hours'],
      ['m7', 1, 2],
      ['m1', '-', 2],
    ],
  });
  expect(await refusal(imported({ 's.xlsx': bytes }))).toEqual(
    [
      /^s.xlsx Orders!B2: Product: unknown product "q"/,
      /^s.xlsx Orders!C3: Quantity: cannot read "1.5"/,
      /^s.xlsx Orders!A4: Id: empty/,
      /^s.xlsx Outages!A2: Machine: unknown machine or group "m7"/,
      /^s.xlsx Outages!B3: Start: cannot read "-"/,
      /^s.xlsx Routings!D3: Time: cannot read "long"/,
      /^s.xlsx Routings!D4: Time: -2 is negative/,
      /^s.xlsx Routings!D5: Time: the time on m1 is given otherwise in row 4/,
    ].map((line) => expect.stringMatching(line)),
  );
});

test('what is assumed or not used is noted', async () => {
  const bytes = await workbook({
    Routings: [
      ['product', 'step', 'machine', 'time', 'Cost'],
      ['p', 'cut', 'm1', 1, 5],
      ['p', 'cut', 'M1', 1, 5],
    ],
    Orders: [
      ['id', 'product', 'release'],
      ['a', 'p', '2027-03-02 08:00'],
    ],
    Summary: [
      ['id', 'product'],
      ['b', 'p'],
    ],
    'Work done': [
      ['job', 'product', 'step', 'machine', 'start'],
      ['a', 'p', 'cut', 'm1', 0],
    ],
  });
  const { scenario, notes } = await imported({ 's.xlsx': bytes });
  expect(scenario.start).toBe('2027-03-02T00:00');
  expect(notes).toEqual(
    [
      /Summary: sheet not used/,
      /Work done: sheet not used/,
      /columns not used: "Cost"/,
      /different names: "m1", "M1"/,
      /no start is given/,
    ].map((note) => expect.stringMatching(note)),
  );
});

test('the output never replaces an input', async () => {
  const [file] = write({ 'r.csv': EVERYTHING[0][1] });
  expect((await refusal(importScenario({ files: [file], out: file })))[0]).toMatch(/would be lost/);
  expect(readFileSync(file, 'utf8')).toBe(EVERYTHING[0][1]);
});
