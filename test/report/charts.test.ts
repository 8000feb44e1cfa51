import { expect, test } from 'vitest';
import { arcsOf } from '../../src/report/charts/disjunctive-graph.js';
import { blocksOf, layOut } from '../../src/report/charts/gantt-layout.js';
import { numberTicks, shortened, timeTicks } from '../../src/report/charts/scale.js';
import { areaUnder } from '../../src/report/charts/usage.js';
import { moment } from '../../src/report/moments.js';
import { viewOf } from '../../src/report/shop-view.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { describeRun } from '../../src/shop/names.js';
import { simulateExperiment } from '../../src/study/simulate.js';
import { bundledShop, smallScenario } from '../support/shops.js';

const bar = (start, end, tone = 0) => ({ operation: { start, end }, tone, critical: false });
const spans = (blocks) => blocks.map(({ left, right }) => [left, right]);

test('wide bars are cut to the view, and keep a pixel between them', () => {
  const bars = [bar(0, 50), bar(50, 120), bar(120, 160), bar(160, 250), bar(250, 300)];
  expect(spans(blocksOf(bars, (time) => time, 100, 200))).toEqual([
    [100, 119],
    [120, 159],
    [160, 199],
  ]);
});

test('a lane never has more blocks than pixels, and leaves no busy pixel empty', () => {
  const bars = Array.from({ length: 15_300 }, (_, k) => bar(k, k + 1, k % 5));
  const blocks = blocksOf(bars, (time) => time / 153, 0, 100);
  expect(blocks.length).toBeLessThanOrEqual(100);
  expect(blocks.reduce((sum, { left, right }) => sum + right - left, 0)).toBeCloseTo(100);
});

test('narrow bars that merge into a wide one are marked, so that no one run names it', () => {
  const bars = [...Array.from({ length: 20 }, (_, k) => bar(k, k + 1)), bar(30, 60)];
  expect(blocksOf(bars, (time) => time, 0, 100).map(({ merged }) => merged)).toEqual([true, undefined]);
});

test('a run that takes no time is still drawn', () => {
  expect(spans(blocksOf([bar(5, 5)], (time) => time, 0, 10))).toEqual([[5, 6]]);
});

test('a long name keeps its ends', () => {
  expect(shortened('Welding station north 2', 90)).toMatch(/^Weld.*….*h 2$/);
  expect(shortened('m12', 90)).toBe('m12');
});

test('ticks are round numbers', () => {
  expect(numberTicks([47.4, 48.9], 4).map(({ label }) => label)).toEqual(['47.5', '48', '48.5']);
});

test('dated ticks stay on the wall clock when it jumps an hour', () => {
  const dated = { start: '2027-03-27T18:00', timeZone: 'Europe/Copenhagen' };
  const { clock } = compileShop(smallScenario([{ step: 'cut', time: { m1: 1 } }], dated));
  expect(timeTicks(clock, [0, 18], 3)).toEqual([
    { value: 0, label: 'Sat 18:00' },
    { value: 6, label: 'Sun 28 Mar' },
    { value: 11, label: '06:00' },
    { value: 17, label: '12:00' },
  ]);
  expect(moment(clock, 11.5)).toBe('Sun 28 Mar 06:30');
});

test('machines that do the same steps form a stage, named for their group or else for the steps', () => {
  const stages = (name) =>
    viewOf(bundledShop(name)).stages.map(({ name, machines }) => `${name}: ${machines.length}`);
  expect(stages('five-piles')).toEqual(['welders: 8', 'cutters: 2', 'rollers: 2']);
  const shop = compileShop(
    smallScenario([
      { step: 'cut', time: { m1: 1 } },
      { step: 'roll', time: { m1: 1 } },
    ]),
  );
  expect(viewOf(shop).stages.map(({ name }) => name)).toEqual(['cut, roll', 'Unused']);
});

test('the disjunctive graph ties a weld to the reel that completed its stock', () => {
  const shop = compileShop(
    smallScenario([
      { step: 'reel', runs: 2, time: { m1: 2 }, gives: { reels: 1 } },
      { step: 'weld', time: { m2: 3 }, takes: { reels: 2 } },
    ]),
  );
  const arcs = arcsOf(shop, simulateExperiment({ shop, dispatch: { rule: 'fifo' } }));
  expect(
    arcs.map(({ from, to, by, critical }) => [describeRun(shop, from), describeRun(shop, to), by, critical]),
  ).toEqual([
    ['a reel run 2', 'a weld', 'pile', true],
    ['a reel run 1', 'a reel run 2', 'machine', true],
  ]);
});

const branching = () =>
  compileShop(
    smallScenario(
      [
        { step: 'shell', time: { m1: 4 } },
        { step: 'flange', time: { m2: 2 }, after: [] },
        { step: 'join', time: { m1: 1 }, after: ['shell', 'flange'] },
      ],
      {
        orders: [
          { id: 'a', product: 'p' },
          { id: 'b', product: 'p', after: ['a'] },
        ],
      },
    ),
  );

test("branches that run side by side get a lane each in their pile's row, and a pinned run is marked", () => {
  const shop = branching();
  const timeline = simulateExperiment({ shop, dispatch: { rule: 'fifo' } });
  const { rows } = layOut(
    viewOf(shop),
    { ...timeline, pinned: [{ job: 'a', step: 'join', run: 1 }] },
    'pile',
  );
  expect(
    rows[0].lanes.map(({ bars }) =>
      bars.map(({ operation, pinned }) => operation.step + (pinned ? '!' : '')),
    ),
  ).toEqual([['shell', 'join!'], ['flange']]);
});

test('the disjunctive graph joins both branches, and ties an order to the one that it waits for', () => {
  const shop = branching();
  const arcs = arcsOf(shop, simulateExperiment({ shop, dispatch: { rule: 'fifo' } })).filter(
    ({ by }) => by === 'pile',
  );
  expect(arcs.map(({ from, to }) => `${describeRun(shop, from)} > ${describeRun(shop, to)}`).sort()).toEqual([
    'a flange > a join',
    'a join > b flange',
    'a join > b shell',
    'a shell > a join',
    'b flange > b join',
    'b shell > b join',
  ]);
});

test("a space's use is cut to the view, and a peak narrower than a pixel is still drawn", () => {
  const levels = [
    [0, 1],
    [5, 2],
    [20, 0],
    [30, 9],
    [30.1, 1],
    [60, 4],
  ];
  const same = (value) => value;
  expect(areaUnder(levels, same, same, [10, 50])).toBe('M10 0H10V2H20V0H30V9H31V1H50V0z');
});

test('spaces and crews get a row each beneath the machines', () => {
  const step = { step: 'weld', time: { m1: 2 }, occupies: { bay: 1 }, needs: { welders: 2 } };
  const shop = compileShop(smallScenario([step], { spaces: { bay: 3 }, crews: { welders: 2 } }));
  const { rows, usage } = layOut(
    viewOf(shop),
    simulateExperiment({ shop, dispatch: { rule: 'fifo' } }),
    'machine',
  );
  expect(usage.map(({ name, size, levels }) => [name, size, levels[0]])).toEqual([
    ['bay', 3, [0, 1]],
    ['welders', 2, [0, 2]],
  ]);
  expect(usage[0].top).toBe(rows[1].top + rows[1].height);
});
