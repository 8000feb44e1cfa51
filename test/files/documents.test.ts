import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  bundledScenarios,
  loadBaseline,
  loadDocument,
  loadPlan,
  loadShop,
  loadSituation,
  shopFromBytes,
} from '../../src/files/load.js';
import { HOUR } from '../../src/shop/time.js';
import { rawWorkbook, refusal, write } from './support.js';

const shopIn = (name, text, options) => shopFromBytes(name, Buffer.from(text), options);

const YAML = `version: 1
machines: [m1, m2]
products:
  p:
    - { step: cut, time: { m1: 2, m2: 3 } }
orders:
  - { id: a, product: p }
`;

describe('errors name the file, line and column', () => {
  test.each([
    ['m2: 3', 'm3: 3', /^s.yaml:5:35: .*unknown machine or group "m3"/],
    ['m1: 2', 'm1: -2', /^s.yaml:5:28: .*negative/],
    ['orders', 'order', /s.yaml:6:1: order: unknown key "order"; did you mean "orders"/],
    ['  p:', '\tp:', /^s.yaml:4:1: .*indent with spaces/],
    ['m2: 3', 'm1: 3', /^s.yaml:5:35: the key "m1" is given twice/],
    ['[m1, m2]', '[m1, m2', /^s.yaml:3:1: not valid YAML/],
    ['[m1, m2]', '*all', /^s.yaml:2:11: no anchor &all/],
  ])('in YAML, with %j as %j', async (good, bad, message) => {
    expect((await refusal(shopIn('s.yaml', YAML.replace(good, bad)))).join('\n')).toMatch(message);
  });

  const json =
    '{"version": 1, "machines": ["m1"],\n"products": {"p": [{"step": "cut", "time": {"m1": 2}}]},\n "orders": [{"id": "a", "product": "p"}]}';
  test.each([
    ['"product": "p"', '"product": "q"', /^s.json:3:36: orders\[0\].product: unknown product "q"/],
    ['["m1"]', '["m1",]', /^s.json:1:34: not valid JSON: expected a value/],
    ['"p"}]}', '"p"}', /^s.json:3:40: .*the file ends/],
    ['"m1": 2', '"m1": 2, "m1": 3', /^s.json:2:\d+: the key "m1" is given twice/],
  ])('in JSON, with %s as %s', async (good, bad, message) => {
    expect((await refusal(shopIn('s.json', json.replace(good, bad))))[0]).toMatch(message);
  });

  test('all faults come together', async () => {
    const lines = await refusal(
      shopIn('s.yaml', YAML.replace('m2: 3', 'm3: 3').replace('product: p', 'product: q')),
    );
    expect(lines.map((line) => line.split(': ')[0])).toEqual(['s.yaml:5:35', 's.yaml:7:14']);
  });
});

test('names keep their spelling, wherever YAML would read a number', async () => {
  const shop = await shopIn(
    's.yaml',
    `version: 1
machines: [007, 1.10, 1.1, true]
groups: { 0x10: [007, 1.10] }
products: { 1e3: [{ step: 010, time: { 0x10: 1.50 } }], __proto__: [{ step: a/b, time: { 1.1: 1 } }] }
orders: [{ id: 007, product: 1e3 }, { id: 7, product: __proto__ }]
outages: [{ machines: 1.10, at: 01, for: 2 }]`,
  );
  expect(shop.machines).toEqual(['007', '1.10', '1.1', 'true']);
  expect(shop.jobs.map(({ id }) => id)).toEqual(['007', '7']);
  expect(shop.steps.map(({ name }) => name)).toEqual(['010', 'a/b']);
  expect([...shop.steps[0].time]).toEqual([1.5 * HOUR, 1.5 * HOUR, -1, -1]);
  expect(shop.outages).toEqual([{ machine: 1, from: HOUR, to: 3 * HOUR }]);
});

test('aliases and merge keys unfold, and no-break spaces indent', async () => {
  const [file] = write({ 'a.yaml': 'a: &x { p: 1, q: 2 }\nb:\n\u00a0\u00a0<<: *x\n\u00a0\u00a0q:\u00a03\n' });
  expect((await loadDocument(file)).value).toEqual({ a: { p: 1, q: 2 }, b: { p: 1, q: 3 } });
});

test('dates in YAML may be spelled as in a spreadsheet', async () => {
  const dated = (due, options) =>
    shopIn(
      's.yaml',
      `start: 2027/03/01 06:00:00.000\n${YAML.replace('id: a', `id: a, due: ${due}`)}`,
      options,
    );
  expect((await dated('2 Mar 2027 06:00')).jobs[0].due).toBe(24 * HOUR);
  expect((await dated('03/04/2027 06:00', { dateOrder: 'mdy' })).jobs[0].due).toBe(72 * HOUR);
  expect((await refusal(dated('03/04/2027')))[0]).toMatch(/^s.yaml:8:14: .*--date-order/);
});

test('a scenario is a file or a bundled name', async () => {
  expect(bundledScenarios()).toContain('five-piles');
  expect((await loadShop('five-piles')).runCount).toBe(25);
  expect(await refusal(loadShop('five-pile'))).toEqual([
    'unknown file or bundled scenario "five-pile"; did you mean "five-piles"?',
  ]);
  expect(await refusal(loadShop('lost.yaml'))).toEqual(['cannot read lost.yaml: there is no such file']);
  expect(await refusal(loadShop('scenarios'))).toEqual([
    'cannot read scenarios: it is a folder; name a file',
  ]);
});

describe('limits', () => {
  const laughs = Array.from({ length: 9 }, (_, k) => `k${k + 1}: &k${k + 1} [${Array(10).fill(`*k${k}`)}]`);
  test.each([
    ['YAML nesting', 's.yaml', '['.repeat(100_000), '64 levels'],
    ['JSON nesting', 's.json', '['.repeat(100_000), '64 levels'],
    ['an alias within itself', 's.yaml', 'a: &a [*a]', '64 levels'],
    ['aliases', 's.yaml', ['k0: &k0 x', ...laughs].join('\n'), '1000000 values behind aliases'],
    ['YAML size', 's.yaml', '#'.repeat(11 * 2 ** 20), '10 MB for YAML'],
    ['runs', 's.yaml', YAML.replace('id: a', 'id: a, quantity: 1000000000'), '2000000 runs'],
    [
      'unpacked size',
      's.xlsx',
      rawWorkbook('', { declaredSize: 2 ** 30 }),
      '200 MB for an unpacked workbook',
    ],
  ])('on %s', async (_, name, content, limit) => {
    expect((await refusal(shopIn(name, content)))[0]).toContain(`past the limit of ${limit}`);
  });

  test('on the size of a file', async () => {
    const [file] = write({ 'huge.csv': '' });
    truncateSync(file, 201 * 2 ** 20);
    expect(await refusal(loadShop(file))).toEqual(['huge.csv: past the limit of 200 MB for a file']);
  });

  test('a workbook cannot understate its size', async () => {
    const bytes = rawWorkbook(' '.repeat(1e6), { declaredSize: 100 });
    expect((await refusal(shopIn('s.xlsx', bytes)))[0]).toMatch(
      /not a whole .xlsx workbook \(too many bytes/,
    );
  });
});

describe('FJSPLIB', () => {
  const plain = '2 3\n2 2 1 3 2 0 1 1 5\n1 1 2 7\n';
  test.each([
    ['plain', plain],
    ['a third number', plain.replace('2 3', '2 3 1')],
    ['a decimal third number', plain.replace('2 3', '2\t3\t1.33')],
    [
      'tabs, CRLF, blank lines and no final newline',
      `\r\n${plain.trim().replaceAll(' ', '\t').replaceAll('\n', ' \r\n\r\n')}`,
    ],
    ['machines from zero', '2 3\n2 2 0 3 1 0 1 0 5\n1 1 1 7\n'],
    ['a job over several lines', '2 3\n2\n2 1 3 2 0\n1 1 5\n1\n1 2 7\n'],
  ])('%s', async (_, text) => {
    expect((await shopIn('small.txt', text)).scenario).toEqual({
      version: 1,
      name: 'small',
      machines: ['m1', 'm2', 'm3'],
      products: {
        j1: [
          { step: 'o1', time: { m1: 3, m2: 0 } },
          { step: 'o2', time: { m1: 5 } },
        ],
        j2: [{ step: 'o1', time: { m2: 7 } }],
      },
      orders: [
        { id: 'j1', product: 'j1' },
        { id: 'j2', product: 'j2' },
      ],
    });
  });

  test.each([
    [
      '2 3\n2 2 1 3 2 0 1 1 5\n1 1 2',
      'a.fjs:3: the line ends early; expected a time for operation 1 of job 2',
    ],
    ['2 3\n2 2 1 3 2 0 1 1 5\n', 'a.fjs:2: the file ends early; expected the number of operations of job 2'],
    [
      '2 3\n2 2 1 3 2 0 1\n1 1 2 7',
      'a.fjs:2: the line ends early; expected a machine for operation 2 of job 1',
    ],
    [
      '1 3\n1 1 4 7',
      'a.fjs:2: expected a machine for operation 1 of job 1, from 0 to the limit of 3 (found 4)',
    ],
    ['1 3\n1 1 2 7\n1 1 2 7', 'a.fjs:3: the file goes on after job 1 of 1; check the counts before this'],
  ])('refuses %j', async (text, message) => {
    expect(await refusal(shopIn('a.fjs', text))).toEqual([message]);
  });
});

describe('work already done', () => {
  const twoJobs = `start: 2027-03-01T06:00\n${YAML}  - { id: 007, product: p }\n`;
  const events = [
    { id: 1, time: 0, type: 'started', machine: 'm1', job: 'a', step: 'cut' },
    { id: 2, time: 1, type: 'started', machine: 'm2', job: '007', step: 'cut' },
    { id: 3, time: 2.5, type: 'finished', machine: 'm1', job: 'a', step: 'cut' },
  ];
  const lines = events.map((event) => JSON.stringify(event)).join('\r\n');
  test.each([
    ['e.jsonl', lines],
    ['e.json', JSON.stringify(events, null, 2)],
    [
      'done.csv',
      'Job;Step;Machine;Start;End\na;cut;m1;01.03.2027 06:00;01.03.2027 08:30\n7;Cut;m2;01.03.2027 07:00;',
    ],
    ['hours.csv', 'job,step,machine,start,duration (min)\na,cut,m1,2027-03-01 06:00,150\n007,cut,m2,1,'],
    ['log.csv', 'time,type,job,step,machine\n0,start,a,cut,m1\n1,start,007,cut,m2\n2.5,complete,a,cut,m1'],
  ])('comes from %s', async (name, text) => {
    const { from } = await loadSituation(await shopIn('s.yaml', twoJobs), write({ [name]: text })[0]);
    expect([from.time, [...from.start], [...from.end]]).toEqual([2.5 * HOUR, [0, HOUR], [2.5 * HOUR, -1]]);
    expect(from.machines[1].worked).toBe(1.5 * HOUR);
  });

  test.each([
    ['e.jsonl', lines.replace('m2', 'm9'), /^e.jsonl:2:\d+: .*unknown machine "m9"/],
    ['e.jsonl', lines.slice(0, -9), /^e.jsonl:3:\d+: not valid JSON/],
    ['done.csv', 'job,step,machine,start\na,cut,m1,0\nb,cut,m2,0', /^done.csv:3: job: unknown job "b"/],
  ])('is refused by its line in %s', async (name, text, message) => {
    expect(
      (await refusal(loadSituation(await shopIn('s.yaml', twoJobs), write({ [name]: text })[0])))[0],
    ).toMatch(message);
  });
});

describe('a baseline', () => {
  const makespan = ({ end }) => Math.max(...end) / HOUR;

  test("is the shop's own fifo schedule, or that of another scenario", async () => {
    const shop = await loadShop('five-piles');
    expect(makespan(await loadBaseline({ shop }, undefined))).toBe(49.1);
    expect(makespan(await loadBaseline({ shop }, 'five-piles-empirical'))).toBe(57);
    expect(makespan(await loadBaseline({ shop }, 'scenarios/template.xlsx'))).toBe(49.1);
    expect((await refusal(loadBaseline({ shop }, '25-piles')))[0]).toMatch(/is no plan for this shop/);
  });

  test('or a plan in any format, also within a result', async () => {
    const shop = await shopIn('s.yaml', YAML);
    const plan = { version: 1, operations: [{ job: 'a', step: 'cut', machine: 'm2', start: 0 }] };
    const files = write({
      'p.json': JSON.stringify({ objectives: {}, plan }),
      'p.csv': 'job,step,machine,start\na,cut,m2,0',
    });
    for (const source of [plan, ...files]) {
      expect(makespan(await loadBaseline({ shop }, source))).toBe(3);
      expect([...(await loadPlan({ shop }, source)).machine]).toEqual([1]);
    }
  });
});
