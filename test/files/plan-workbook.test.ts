import { join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { simulate } from '../../src/api/simulate.js';
import { scratchFolder } from '../support/cli.js';
import { smallScenario } from '../support/shops.js';

async function sheetsOf(scenario) {
  const out = join(scratchFolder(), 'plan.xlsx');
  await simulate({ scenario, nominal: true, out });
  const records = ([header, ...rows]) =>
    rows.map((row) => Object.fromEntries(header.map((key, at) => [key, row[at]])));
  return Object.fromEntries((await readXlsxFile(out)).map(({ sheet, data }) => [sheet, records(data)]));
}

test("a plan's workbook shows lots, setups, branches, priorities, crews and spaces", async () => {
  const scenario = smallScenario(
    [
      { step: 'shell', time: { m1: 2 }, setup: 1, occupies: { floor: 2 } },
      { step: 'flange', time: { m2: 1 }, after: [] },
      {
        step: 'join',
        time: { m2: 1 },
        after: ['shell', 'flange'],
        vacates: { floor: 2 },
        needs: { fitters: 1 },
      },
    ],
    {
      orders: [
        { id: 'a', product: 'p', lotSize: 3, priority: 2, due: 9 },
        { id: 'b', product: 'p', after: ['a'] },
      ],
      spaces: { floor: 2 },
      crews: { fitters: 2 },
    },
  );
  // a: its shell from 0 to 7 and its join until 10. b: its shell from 10 to 13 and its join until 14.
  const { Plan, Summary, Jobs, Crews, Spaces } = await sheetsOf(scenario);
  expect(Plan.filter(({ job }) => job === 'a')).toMatchObject([
    { step: 'shell', pieces: 3, 'setup (h)': 1, after: null, occupies: 'floor: 2', vacates: null },
    { step: 'flange', 'setup (h)': null, after: 'none' },
    { step: 'join', after: 'shell; flange', occupies: null, vacates: 'floor: 2' },
  ]);
  expect(Jobs).toMatchObject([
    { job: 'a', priority: 2, pieces: 3, after: null, 'tardiness (h)': 1 },
    { job: 'b', priority: 1, pieces: null, after: 'a' },
  ]);
  expect(Summary).toContainEqual({ figure: 'weighted tardiness (h)', value: 2 });
  expect(Crews).toMatchObject([
    { crew: 'fitters', size: 2, 'most at work': 1, 'working (h)': 4, 'on duty (h)': 28 },
  ]);
  expect(Spaces).toMatchObject([{ space: 'floor', places: 2, 'most taken': 2, 'full (h)': 7 + 3 }]);
});

test('it lists the shifts and the overtime that it counts on', async () => {
  const scenario = smallScenario([{ step: 'weld', time: { m1: 10 }, needs: { welders: 1 } }], {
    start: '2027-03-05T06:00',
    crews: { welders: 3 },
    shifts: [
      { crews: { welders: 3 }, from: '06:00', to: '14:00', days: ['fri'] },
      { crews: { welders: 1 }, from: '08:00', to: '12:00', dates: ['2027-03-06'] },
    ],
  });
  // The reading library rounds a date down to the millisecond before.
  const minute = (date) => new Date(date.getTime() + 1).toISOString().slice(0, 16);
  const { Duty } = await sheetsOf(scenario);
  expect(Duty.map((row) => [row.crew, minute(row.from), minute(row.to), row['on duty']])).toEqual([
    ['welders', '2027-03-05T06:00', '2027-03-05T14:00', 3],
    ['welders', '2027-03-06T08:00', '2027-03-06T10:00', 1],
  ]);
});

test('a shop with none of those has none of their columns or sheets', async () => {
  const sheets = await sheetsOf(smallScenario([{ step: 'cut', time: { m1: 2 } }]));
  expect(Object.keys(sheets)).toEqual(['Plan', 'Summary', 'Jobs', 'Machines', 'm1']);
  expect(Object.keys(sheets.Plan[0]).join()).toBe('machine,job,product,step,run,start,end,duration (h)');
  expect(Object.keys(sheets.Jobs[0]).join()).toBe('job,start,completion,due,waiting (h),tardiness (h)');
});

test.each(['csv', 'xlsx'])(
  'runs that enter a space in one instant keep their order through %s',
  async (format) => {
    // There is room for one, and b, on the machine listed last, has to go first. Its run takes no time.
    const scenario = smallScenario([{ step: 'mark', time: { m1: 2, m2: 0 }, occupies: { bay: 1 } }], {
      orders: ['a', 'b'].map((id) => ({ id, product: 'p' })),
      spaces: { bay: 1 },
    });
    const operations = [
      { job: 'b', step: 'mark', machine: 'm2', start: 0 },
      { job: 'a', step: 'mark', machine: 'm1', start: 0 },
    ];
    const out = join(scratchFolder(), `plan.${format}`);
    await simulate({ scenario, plan: { version: 1, operations }, out });
    expect((await simulate({ scenario, plan: out })).jobs.map(({ completion }) => completion)).toEqual([
      2, 0,
    ]);
  },
);
