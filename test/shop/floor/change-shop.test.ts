import { expect, it } from 'vitest';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { changeShop } from '../../../src/shop/floor/change-shop.js';
import { EventChecker } from '../../../src/shop/floor/check-events.js';
import { fold, rulesOf } from '../../../src/shop/floor/fold.js';
import { shopOf } from '../../../src/shop/floor/plant.js';
import { floorAfter, situationOf } from '../../../src/shop/floor/situation.js';
import { completionsIn, eventsOf, playOn, twoMachines } from '../../support/floor.js';

const orders = ['j1', 'j2', 'j3'].map((id) => ({ id, product: 'P' }));
const [roll, weld] = twoMachines().products.P;
/** At hour 20, j1 is done, j2 is rolled and j3 is not begun. */
const SO_FAR = [
  '0 started a j1 roll',
  '10 finished a j1 roll',
  '10 started a j2 roll',
  '10 started b j1 weld',
  '20 finished a j2 roll',
  '20 finished b j1 weld',
];

function changed(more, { before = [], later = [] } = {}) {
  const [old, after] = [twoMachines({ orders }), twoMachines({ orders, ...more })].map(compileShop);
  const change = changeShop(floorAfter(old, eventsOf(...SO_FAR, ...before)), old, after, 20 * 36e5);
  const events = new EventChecker(shopOf(after, change.floor)).check(eventsOf(...later));
  const floor = fold(rulesOf(after), change.floor, events);
  const result = playOn(situationOf(after, floor));
  const runsOf = (job) =>
    result.operations.filter((run) => run.job === job).map(({ step, machine }) => `${step} ${machine}`);
  return { ...change, floor, completions: completionsIn(result), runsOf };
}

it('a new step is only for the jobs that have not begun', () => {
  const { completions, changes, problems } = changed({
    products: { P: [roll, weld, { step: 'coat', time: { a: 5 } }] },
  });
  expect(completions).toEqual({ j1: 20, j2: 30, j3: 45 });
  expect(changes).toEqual([
    'the new route of P is taken by j3',
    'the old route of P is kept by j2',
    'product P is changed',
  ]);
  expect(problems).toEqual([]);
});

it('a renamed step keeps its old name in the jobs that had it, and their events are taken', () => {
  const later = ['21 started b j2 weld', '22 started a j3 roll'];
  const { runsOf, floor } = changed({ products: { P: [roll, { ...weld, step: 'seam' }] } }, { later });
  expect(['j1', 'j2', 'j3'].map((job) => runsOf(job)[1])).toEqual(['weld b', 'weld b', 'seam b']);
  expect(floor.anomalies).toEqual([]);
});

it('a sold machine stays in the history, and its work goes to the new one', () => {
  const { runsOf, completions, changes } = changed({
    machines: ['c', 'a'],
    products: { P: [roll, { step: 'weld', time: { c: 4 } }] },
  });
  expect([runsOf('j1'), runsOf('j2')]).toEqual([
    ['roll a', 'weld b'],
    ['roll a', 'weld c'],
  ]);
  expect(completions).toEqual({ j1: 20, j2: 24, j3: 34 });
  expect(changes.slice(0, 2)).toEqual(['machine c is added', 'machine b takes no more work']);
});

it('a job that would have no machine left is a problem, and can be forecast all the same', () => {
  const { problems, completions } = changed({ machines: ['a'], products: { P: [roll] } });
  expect(problems).toEqual(['j2 could not be finished: no machine is left for weld']);
  expect(completions).toEqual({ j1: 20, j2: 30, j3: 30 });
});

it('new shifts count from the change on', () => {
  const shifts = [{ machines: 'a', from: '08:00', to: '16:00' }];
  const { floor, completions } = changed(
    { shifts },
    { before: ['20 started a j3 roll'], later: ['33 up b'] },
  );
  expect(floor.machines[0].spent.working).toBe(20 * 36e5);
  expect(completions.j3).toBe(56 + 2 + 10);
});

it("the scenario's orders are added, amended and dropped, and what events did to them stands", () => {
  const revised = [
    { id: 'j3', product: 'P', quantity: 2 },
    { id: 'j4', product: 'P', due: 90 },
  ];
  const { floor, changes } = changed(
    { orders: revised },
    { before: [['20 amended', { order: { id: 'j3', due: 50 } }]] },
  );
  expect([...floor.jobs.keys()]).toEqual(['j1', 'j2', 'j3', 'j3#2', 'j4']);
  expect(floor.orders.get('j3')).toMatchObject({ due: 50, quantity: 2 });
  expect(changes.slice(-2)).toEqual(['order j3 has a new quantity', 'order j4 is added']);
  expect([...changed({ orders: orders.slice(0, 2) }).floor.jobs.keys()]).toEqual(['j1', 'j2']);
  expect([
    ...changed({ name: 'x' }, { before: [['20 cancelled', { order: 'j3' }]] }).floor.jobs.keys(),
  ]).toEqual(['j1', 'j2']);
});

it('refuses to move the start, or to change the product of an order that has begun', () => {
  expect(changed({ start: '2027-01-01T00:00' }).problems).toEqual([
    expect.stringContaining('the start cannot move'),
  ]);
  const products = { P: [roll, weld], Q: [roll] };
  expect(changed({ products, orders: orders.map((order) => ({ ...order, product: 'Q' })) }).problems).toEqual(
    ['j1', 'j2'].map((id) => expect.stringContaining(`order ${id}: it has begun`)),
  );
});

it('an event that names what its shop does not have yet is an anomaly', () => {
  const shop = compileShop(twoMachines());
  const events = eventsOf('1 started c j1 roll', '1 finished c j1 roll', [
    '2 ordered',
    { order: { id: 'n', product: 'Q' } },
  ]);
  const { anomalies } = fold(rulesOf(shop), floorAfter(shop, []), events);
  expect(anomalies.map(({ reason }) => reason.slice(0, 19))).toEqual([
    'there is no machine',
    'there is no machine',
    'unknown product "Q"',
  ]);
});
