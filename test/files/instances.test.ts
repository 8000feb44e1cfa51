import { describe, expect, test } from 'vitest';
import { optimize } from '../../src/api/optimize.js';
import { simulate } from '../../src/api/simulate.js';
import { loadShop } from '../../src/files/load.js';
import { imported, refusal, write } from './support.js';

const shopIn = (name, text, options = {}) => loadShop(write({ [name]: text })[0], options);
const routesOf = ({ scenario }) =>
  Object.values(scenario.products).map((steps) =>
    steps.flatMap(({ time }) => Object.entries(time).flat()).join(' '),
  );

const PAIRS = '2 3\n0 3 2 2 1 9\n1 4 0 1 2 0\n';
const RULE = ' +++++++++++++++++++++++++++++\n';
const DESCRIBED = `${RULE}\n instance tiny\n\n${RULE} A 2x3 instance (Table 1, instance 5)\n${PAIRS}${RULE}`;
const TAILLARD = `Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
   2   3 840612802 398197754  14  14
Times
 3 2 9
 4 1 0
Machines
 1 3 2
 2 1 3
`;

describe('a classic job shop', () => {
  test.each([
    ['pairs', PAIRS],
    ['pairs with machines from 1', '2 3\n1 3 3 2 2 9\n2 4 1 1 3 0\n'],
    ['pairs over several lines', '2 3\n0 3 2 2\n1 9\n1 4 0 1\n2 0\n'],
    ['comments', `#+++\n# instance tiny\n${PAIRS.replace('9', '9 # the long one')}`],
    ['a description', DESCRIBED],
    [
      'a description like YAML, tabs and CRLF',
      `name: tiny\n${PAIRS}`.replaceAll(' ', '\t').replaceAll('\n', '\r\n'),
    ],
    ["Taillard's blocks", TAILLARD],
    ["Taillard's blocks with no titles", '2 3\n3 2 9\n4 1 0\n1 3 2\n2 1 3\n'],
  ])('is read from %s', async (_, text) => {
    const routes = ['m1 3 m3 2 m2 9', 'm2 4 m1 1 m3 0'];
    expect(routesOf(await shopIn('tiny.txt', text))).toEqual(routes);
    const result = await imported({ tiny: text });
    expect([routesOf(result), result.notes]).toEqual([routes, []]);
  });

  test('is optimized to the load of its busiest machine', async () => {
    const [scenario] = write({ 'classic.txt': '2 2\n0 3 1 2\n1 4 0 1\n' });
    const { objectives } = await optimize({ scenario, evaluations: 200, threads: 1 });
    expect(objectives.makespan).toBe(2 + 4);
  });

  test.each([
    [
      PAIRS.replace(' 2 0\n', ' 2\n'),
      'a.txt:3: the line ends early; expected a time for operation 3 of job 2',
    ],
    [
      PAIRS.replace('2 3', '3 3'),
      'a.txt:3: the file ends early; expected a machine for operation 1 of job 3',
    ],
    [PAIRS.replace('1 9', '2 9'), 'a.txt:2: job 1 visits machine 2 twice'],
    [PAIRS.replace('1 9', '1 x'), 'a.txt:2: expected a time for operation 3 of job 1 (found "x")'],
    [TAILLARD.replace('2 1 3', '2 1 4'), 'a.txt:8: expected a machine for operation 3 of job 2'],
    [TAILLARD.replace('Machines\n', ''), 'a.txt:2: expected a block "Times" and then a block "Machines"'],
    [DESCRIBED.repeat(3), 'a.txt:17: a second instance starts here, of 3 in all'],
    [TAILLARD.repeat(2), 'a.txt:10: a second instance starts here, of 2 in all'],
  ])('refuses %j', async (text, message) => {
    expect(await refusal(shopIn('a.txt', text))).toEqual([expect.stringContaining(message)]);
  });
});

test.each([
  ['a.txt', 'm1 5', [expect.stringMatching(/read as FJSPLIB; if it is an OR-Library job shop, .* \.jsp$/)]],
  ['a.fjs', 'm1 5', []],
  ['a.jsp', 'm2 1 m1 5', []],
])('a file that fits two forms is read by its name, %s', async (name, route, notes) => {
  const result = await imported({ [name]: '1 2\n1 1 0 5\n' });
  expect([routesOf(result), result.notes]).toEqual([[route], notes]);
});

describe('a shop with assembly', () => {
  // Operations 3 and 1 join in 0, and 2 and 4 are a job of their own.
  const GRAPH = '5 3 2\n3 0\n2 4\n1 0\n2 0 2 1 4\n1 1 3\n1 1 1\n1 0 5\n1 1 1\n';

  test.each([
    ['its numbers', GRAPH],
    ['comments', `# Number of jobs: 2\n${GRAPH}`],
    ['a description', `Two jobs, one with a flange\n${GRAPH}`],
    ['an arc given twice', GRAPH.replace('5 3 2', '5 4 2\n3 0')],
  ])('is read from %s, with each step after those that it waits for', async (_, text) => {
    const { scenario, notes } = await imported({ 'a.txt': text });
    expect(notes).toEqual([]);
    expect(scenario.products).toEqual({
      j1: [
        { step: 'o1', time: { m1: 5 } },
        { step: 'o2', time: { m2: 3 }, after: [] },
        { step: 'o3', time: { m1: 2, m2: 4 }, after: ['o1', 'o2'] },
      ],
      j2: [
        { step: 'o1', time: { m2: 1 } },
        { step: 'o2', time: { m2: 1 } },
      ],
    });
  });

  test('works on its branches at once', async () => {
    const [scenario] = write({ 'a.txt': GRAPH });
    expect((await simulate({ scenario })).objectives.makespan).toBe(5 + 2);
  });

  test.each([
    [GRAPH.replace('2 4\n', '0 3\n'), 'a.txt:3: the arc from operation 0 to 3 closes a circle'],
    [GRAPH.replace('2 4\n', '2 2\n'), 'a.txt:3: the arc from operation 2 to 2 closes a circle'],
    [GRAPH.replace('2 4\n', '2 5\n'), 'a.txt:3: expected the second operation of arc 2, from 0 to'],
    [GRAPH.replace('1 0 5', '1 0'), 'a.txt:8: the line ends early; expected a time for operation 3'],
    [`${GRAPH}1 0 1\n`, 'a.txt:10: the file goes on after operation 4'],
  ])('refuses %j', async (text, message) => {
    expect(await refusal(shopIn('a.txt', text))).toEqual([expect.stringContaining(message)]);
  });
});
