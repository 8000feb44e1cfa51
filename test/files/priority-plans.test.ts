import { join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { loadPlan } from '../../src/files/load.js';
import { savePlan } from '../../src/files/save.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { scratchFolder } from '../support/cli.js';
import { refusal, write } from './support.js';

const machines = ['m1', 'm2', 'none', 'any', '-', 'a; "b", c', '=1+1', '007', '7', '焊机1'];
const shop = compileShop({
  version: 1,
  machines,
  groups: { saws: machines },
  products: { p: [{ step: 'cut', runs: 8, time: { saws: 1 } }] },
  orders: [{ id: 'a', product: 'p' }],
});
const planOf = (directions, follow = {}) => ({
  version: 1,
  ...follow,
  operations: directions.map((more, k) => ({
    job: 'a',
    step: 'cut',
    run: k + 1,
    machine: 'm1',
    start: k,
    end: k + 1,
    ...more,
  })),
});
const DIRECTIONS = [
  { rank: 0.1 + 0.2 },
  { rank: 0.3, alternatives: [] },
  { rank: -1.234, alternatives: machines.slice(1).reverse() },
  { rank: 1e-9, alternatives: ['none'] },
  { rank: 45_000, alternatives: ['any'] },
  { rank: 1e21, alternatives: ['007'], notBefore: 4.5 },
  { rank: 0, pinned: true },
  { rank: 1.234, alternatives: ['=1+1'] },
];
const readBack = async (file, options = {}) => toPlan(shop, await loadPlan({ shop }, file, options));

async function saved(plan, format) {
  const file = join(scratchFolder(), `plan.${format}`);
  await savePlan(file, shop, plan);
  return file;
}

describe.each(['csv', 'xlsx'])('in %s', (format) => {
  test.each([
    ['a priority plan', planOf(DIRECTIONS, { follow: 'priority' })],
    ['a sequence plan that has ranks', planOf(DIRECTIONS)],
    ['a sequence plan with a pin', planOf(DIRECTIONS.map(({ pinned }) => (pinned ? { pinned } : {})))],
  ])('%s reads back the same', async (_, plan) => {
    expect(await readBack(await saved(plan, format))).toEqual(plan);
  });
});

test("a priority plan's work list is in order of rank, and says how to follow it", async () => {
  const sheets = await readXlsxFile(await saved(planOf(DIRECTIONS, { follow: 'priority' }), 'xlsx'));
  const { data } = sheets.find(({ sheet }) => sheet === 'm1');
  const header = data.findIndex((row) => row.includes('rank'));
  expect(data.slice(0, header).join(' ')).toMatch(/ready, start the one with the lowest rank/);
  expect(data.slice(header + 1).map((row) => row[data[header].indexOf('run')])).toEqual([
    3, 7, 4, 2, 1, 8, 5, 6,
  ]);
});

describe('typed by hand', () => {
  const typed = (header, ...cells) =>
    write({
      'plan.csv': [
        `Machine;Job;Step;Run;Start;${header}`,
        ...DIRECTIONS.map((_, k) => `m1;a;cut;${k + 1};${k};${cells[k] ?? ''}`),
      ].join('\n'),
    })[0];
  const COLUMNS = 'Follow;Rank;Alternatives;Pinned';

  test('one row can say how the plan is followed, and an empty cell takes the default', async () => {
    const plan = await readBack(typed(COLUMNS, ';2,5;M2, 焊机1;no', 'Priority;;-;', ';;;X', ';;ALL;FALSE'));
    expect(plan.follow).toBe('priority');
    expect(
      plan.operations.slice(0, 4).map(({ rank, alternatives, pinned }) => [rank, alternatives, pinned]),
    ).toEqual([
      [2.5, ['m2', '焊机1'], undefined],
      [1, [], undefined],
      [2, undefined, true],
      [3, undefined, undefined],
    ]);
  });

  test('a column Rank with no column follow is left out, with a note', async () => {
    const notes = [];
    const plan = await readBack(typed('Rank', 'high'), { onNote: (note) => notes.push(note) });
    expect([plan.follow, plan.operations[0].rank]).toEqual([undefined, undefined]);
    expect(notes).toEqual([expect.stringContaining('rank not used; to follow the plan by priority')]);
  });

  test.each([
    ['sequence;;;', 'Follow: row 2 says priority, and a plan is followed in one way'],
    ['rank;;;', 'Follow: cannot read "rank"; expected sequence or priority'],
    [';high;;', 'Rank: cannot read "high"; expected a number'],
    [';;m3;', 'Alternatives: unknown machine "m3"'],
    [';;m2;yes', 'Alternatives: .* is pinned to its machine'],
    [';;;maybe', 'Pinned: cannot read "maybe"; expected yes or no'],
  ])('%s is refused by its line', async (cells, message) => {
    expect(await refusal(readBack(typed(COLUMNS, 'priority;;;', cells)))).toEqual([
      expect.stringMatching(`^plan.csv:3: ${message}`),
    ]);
  });
});

test('what schedule prints as JSON is a plan', async () => {
  const plan = planOf(DIRECTIONS, { follow: 'priority' });
  const [file] = write({ 'out.json': JSON.stringify({ plan, risk: {}, rules: [] }) });
  expect(await readBack(file)).toEqual(plan);
});
