import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/api/simulate.js';
import { imported, refusal, workbook } from './support.js';

const ROUTINGS = 'Product,Step,Machine,Time\npile,cut,saw,1\n';
const noting = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const ordersOf = async (orders, routings = ROUTINGS, options = {}) => {
  const { scenario, notes } = await imported({ 'routings.csv': routings, 'orders.csv': orders }, options);
  return { orders: scenario.orders.map(({ product, ...order }) => order), notes };
};
const routeOf = async (routings, more = {}) => {
  const files = { 'routings.csv': routings, 'orders.csv': 'Order,Product\na,pile', ...more };
  const { scenario, notes } = await imported(files);
  return { route: scenario.products.pile, notes };
};

describe('routes that branch', () => {
  test.each([
    ['names', 'NONE', 'Shell; "flange, small"'],
    ['sequence numbers', 'none', '0010, 20'],
  ])('are read by %s', async (_, none, both) => {
    const bytes = await workbook({
      Routings: [
        ['Product', 'Seq', 'Step', 'After', 'm1', 'm2'],
        ['pile', 30, 'join', both, 1, '-'],
        ['pile', 10, 'shell', '-', 5, '-'],
        ['pile', 20, 'flange, small', none, '-', 3],
        ['pile', 40, 'coat', '-', '-', 2],
      ],
    });
    const { scenario } = await imported({ 'shop.xlsx': bytes });
    expect(scenario.products.pile.map(({ after }) => after)).toEqual([
      undefined,
      [],
      ['shell', 'flange, small'],
      undefined,
    ]);
    expect((await simulate({ scenario })).objectives.makespan).toBe(5 + 1 + 2);
  });

  test('a step that is not known is refused by its cell', async () => {
    const routings = 'Product,Step,Machine,Time,After\npile,cut,saw,1,\npile,weld,w,1,cutt';
    expect(await refusal(routeOf(routings))).toEqual(noting(/^routings.csv:3: After: .*"cutt"/));
  });
});

describe('setups of steps', () => {
  test("take their header's unit, and the longest where machines differ", async () => {
    const routings =
      'Product,Step,Machine,Time,Setup (min)\npile,cut,s1,1,20\npile,cut,s2,1,90\npile,cut,s3,1,30';
    expect(await routeOf(routings)).toMatchObject({
      route: [{ setup: 1.5 }],
      notes: noting(/longest .* pile cut/),
    });
  });

  test.each([
    ['codes', 'Product,Step,Machine,Time,Setup\npile,cut,saw,1,Jig A'],
    ['costs', 'Product,Step,Machine,Time,Setup (€)\npile,cut,saw,1,40'],
    ['codes in the wide form', 'Product,Step,saw,Setup\npile,cut,1,Jig A'],
  ])('a column of %s is not used', async (_, routings) => {
    expect(await routeOf(routings)).toEqual({
      route: [{ step: 'cut', time: { saw: 1 } }],
      notes: noting(/columns not used: "Setup/),
    });
  });

  test('a listed machine may be called Setup', async () => {
    const { route } = await routeOf('Product,Step,Setup\npile,cut,2', { 'machines.csv': 'Machine\nSetup' });
    expect(route).toEqual([{ step: 'cut', time: { Setup: 2 } }]);
  });
});

describe('lots', () => {
  const WITH_SETUPS =
    'Part,Operation,Work center,Setup time (min),Run time (min)\npile,saw,Saw,60,1\npile,drill,Drill,30,2';
  const TWO_ORDERS = 'Order,Part,Qty\nW1,pile,500\nW2,pile,500';

  test('a quantity is one lot where each step has a setup time', async () => {
    const { scenario, notes } = await imported({ 'routings.csv': WITH_SETUPS, 'orders.csv': TWO_ORDERS });
    expect(notes).toEqual(noting(/make one lot \(W1, W2\).*--quantity-counts jobs/));
    const { jobs, machines } = await simulate({ scenario });
    const total = (figure) => machines.reduce((sum, machine) => sum + machine[figure], 0);
    expect([jobs.length, total('working'), total('setup')]).toEqual([2, expect.closeTo((1000 * 3) / 60), 3]);
  });

  test.each([
    [WITH_SETUPS, { quantityCounts: 'jobs' }, { quantity: 500 }],
    [WITH_SETUPS.replace(',30,', ',,'), {}, { quantity: 500 }],
    [ROUTINGS, { quantityCounts: 'pieces' }, { lotSize: 500 }],
  ])('%j with %j', async (routings, options, size) => {
    expect(await ordersOf(TWO_ORDERS, routings, options)).toEqual({
      orders: ['W1', 'W2'].map((id) => ({ id, ...size })),
      notes: [],
    });
  });

  test.each([
    ['500,100', {}, { quantity: 5, lotSize: 100 }, [/count pieces: a is 500 in lots of 100/]],
    ['2,100', {}, { quantity: 2, lotSize: 100 }, [/count lots: a is 200 pieces/]],
    ['4,2', { quantityCounts: 'jobs' }, { quantity: 4, lotSize: 2 }, []],
    [',100', {}, { lotSize: 100 }, []],
    ['3,', {}, { quantity: 3 }, []],
  ])('the quantity and lot size %s with %j', async (cells, options, size, notes) => {
    expect(await ordersOf(`Order,Product,Quantity,Lot size\na,pile,${cells}`, WITH_SETUPS, options)).toEqual({
      orders: [{ id: 'a', ...size }],
      notes: noting(...notes),
    });
  });

  test('pieces that fill no whole number of lots are refused', async () => {
    expect(await refusal(ordersOf('Order,Product,Quantity,Lot size\na,pile,200,100\nb,pile,50,100'))).toEqual(
      noting(
        /^orders.csv:3: Quantity: 50 pieces make no whole number of lots of 100; .*--quantity-counts jobs/,
      ),
    );
  });
});

describe('orders', () => {
  test('have priorities, and wait for others', async () => {
    expect(await ordersOf('Order;Product;Priority;After\n007;pile;2,5;-\nb;pile;;c, 7\nc;pile;1;7')).toEqual({
      orders: [
        { id: '007', priority: 2.5 },
        { id: 'b', after: ['c', '007'] },
        { id: 'c', priority: 1, after: ['007'] },
      ],
      notes: noting(/the higher a priority, the more it counts/),
    });
  });

  test.each(['High', '0'])(
    'a priority such as %s leaves its column out, with the reason',
    async (priority) => {
      expect(await ordersOf(`Order,Product,Priority\na,pile,2\nb,pile,${priority}`)).toEqual({
        orders: [{ id: 'a' }, { id: 'b' }],
        notes: noting(`column "Priority" not used: .*"${priority}"`),
      });
    },
  );

  test.each([
    ['a,pile,b\nb,pile,a', /^orders.csv:\d: After: .*circle/],
    ['a,pile,\nb,pile,z', /^orders.csv:3: After: unknown order "z"/],
  ])('%j is refused by its cell', async (rows, message) => {
    expect(await refusal(ordersOf(`Order,Product,After\n${rows}`))).toEqual(noting(message));
  });
});

describe('spaces', () => {
  const routings =
    'Product,Step,Machine,Time,Occupies,Vacates\npile,roll,r,1,reel floor: 2,\npile,weld,w,3,bay,2 reel floor';

  test.each([
    ['spaces.csv', 'Name,Capacity\nreel floor,2\nbay,1'],
    ['export.csv', 'Space,Size\nreel floor,2\nbay,1'],
  ])('are read from %s', async (name, spaces) => {
    const { scenario } = await imported({ 'routings.csv': routings, [name]: spaces });
    expect(scenario.spaces).toEqual({ 'reel floor': 2, bay: 1 });
    expect(scenario.products.pile).toMatchObject([
      { occupies: { 'reel floor': 2 } },
      { occupies: { bay: 1 }, vacates: { 'reel floor': 2 } },
    ]);
  });

  test.each([
    ['reel floor,2', /^routings.csv:3: Occupies: unknown space "bay"/],
    ['reel floor,1\nbay,1', /^(routings|spaces).csv:2: .*reel floor/],
  ])('%j is refused by its cell', async (rows, message) => {
    expect(await refusal(routeOf(routings, { 'spaces.csv': `Space,Places\n${rows}` }))).toEqual(
      noting(message),
    );
  });

  test('are found however a name is spaced or cased, and a total is no space', async () => {
    const spaces = 'Space,Places\nReel\u00a0floor,2\nBAY,1\nTotal,3';
    const { scenario, skipped } = await imported({ 'routings.csv': routings, 'spaces.csv': spaces });
    expect(scenario.spaces).toEqual({ 'Reel\u00a0floor': 2, BAY: 1 });
    expect(scenario.products.pile[1]).toMatchObject({
      occupies: { BAY: 1 },
      vacates: { 'Reel\u00a0floor': 2 },
    });
    expect(skipped).toMatchObject([{ row: 4, reason: 'a total' }]);
  });

  test('other sheets that are only like them stay unused', async () => {
    const bytes = await workbook({
      Routings: ROUTINGS.split('\n').map((line) => line.split(',')),
      'Floor space': [
        ['Hall', 'Square metres'],
        ['North', 900],
      ],
      Trucks: [
        ['Name', 'Capacity'],
        ['Volvo', 40],
      ],
    });
    const { scenario, notes } = await imported({ 'shop.xlsx': bytes });
    expect([scenario.spaces, notes.filter((note) => note.includes('sheet not used')).length]).toEqual([
      undefined,
      2,
    ]);
  });
});

describe('crews and calendars', () => {
  const CREWS = 'Crew,Size\noperators,6\nTeam 2,3';
  const plantOf = async (files) => {
    const base = { 'routings.csv': ROUTINGS, 'orders.csv': 'Order,Product\na,pile', 'crews.csv': CREWS };
    const { scenario, notes } = await imported({ ...base, ...files }, { start: '2027-03-01T06:00' });
    return { shifts: scenario.shifts, failures: scenario.failures, notes };
  };
  const DAY = { from: '06:00', to: '18:00' };

  test.each([
    ['Machines,Crews', '-,operators: 2', { crews: { operators: 2 } }],
    [
      'Machines,Crews',
      'saw,"2 Operators; Team 2"',
      { machines: 'saw', crews: { operators: 2, 'Team 2': 3 } },
    ],
    ['Crew', 'operators', { crews: { operators: 6 } }],
    ['Crew,On duty', 'Team 2,1', { crews: { 'Team 2': 1 } }],
    [
      'Machines,Overtime dates',
      'saw,"Mar 6, 2027; 13.3.2027"',
      { machines: 'saw', dates: ['2027-03-06', '2027-03-13'] },
    ],
    [
      'Machines,Dates',
      'saw,"2027-03-06, 2027-03-13"',
      { machines: 'saw', dates: ['2027-03-06', '2027-03-13'] },
    ],
  ])('a shift with the columns %s and the cells %s', async (header, cells, shift) => {
    for (const name of ['shifts.csv', 'export.csv']) {
      const plant = await plantOf({ [name]: `${header},From,To\n${cells},6:00,18:00` });
      expect(plant).toEqual({ shifts: [{ ...shift, ...DAY }], notes: [] });
    }
  });

  test('a sheet named Overtime adds to the one named Shifts', async () => {
    const bytes = await workbook({
      Shifts: [
        ['Machines', 'From', 'To', 'Days'],
        ['saw', '06:00', '18:00', 'Mon'],
      ],
      Overtime: [
        ['Date', 'Machines', 'From', 'To'],
        [{ value: new Date('2027-03-06Z'), format: 'dd.mm.yyyy' }, 'saw', 6, 18],
      ],
    });
    expect((await plantOf({ 'calendar.xlsx': bytes })).shifts).toEqual([
      { machines: 'saw', ...DAY, days: ['mon'] },
      { machines: 'saw', ...DAY, dates: ['2027-03-06'] },
    ]);
  });

  test.each([
    ['Crew', 'A', /"Crew" not used: it names no crew/],
    ['Date', '2027-03-01', /"Date" not used: .*"Overtime dates"/],
    ['People', 'many', /columns not used: "People"/],
  ])('a column %s that holds %s leaves the shift as it is', async (header, cell, note) => {
    expect(await plantOf({ 'shifts.csv': `Machines,From,To,${header}\nsaw,6:00,18:00,${cell}` })).toEqual({
      shifts: [{ machines: 'saw', ...DAY }],
      notes: noting(note),
    });
  });

  test('a roster of other people is left out', async () => {
    expect(await plantOf({ 'roster.csv': 'Crew,From,To\nCanteen,6:00,18:00' })).toEqual({
      notes: noting(/names no crew/),
    });
  });

  test.each([
    ['fitters: 1,', /^shifts.csv:3: Crews: unknown crew "fitters"/],
    [',', /^shifts.csv:3: Crews: empty/],
    ['operators,6 March', /^shifts.csv:3: Dates: cannot read "6 March"/],
  ])('the cells %s are refused by their place', async (cells, message) => {
    const shifts = `Crews,Dates,From,To\noperators,,6:00,18:00\n${cells},18:00,6:00`;
    expect(await refusal(plantOf({ 'shifts.csv': shifts }))).toEqual(noting(message));
  });

  test.each([
    ['Team 2', { 'Team 2': 1 }],
    ['2 operators', { operators: 2 }],
    ['Contractor', undefined],
  ])('a repair by %s', async (cell, needs) => {
    const { failures } = await plantOf({
      'failures.csv': `Machine,MTBF,MTTR,Repair crew\nsaw,100,4,${cell}`,
    });
    expect(failures).toEqual([
      { machines: 'saw', between: { exponential: 100 }, repair: { exponential: 4 }, needs },
    ]);
  });
});
