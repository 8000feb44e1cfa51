import { describe, expect, it } from 'vitest';
import { check } from '../../../src/api/check.js';
import { fit } from '../../../src/api/fit.js';
import { simulate } from '../../../src/api/simulate.js';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { stockLevel } from '../../../src/shop/floor/inputs.js';
import { floorAfter, situationAfter, standingEvents } from '../../../src/shop/floor/situation.js';
import { write } from '../../files/support.js';
import {
  anomaliesAfter,
  completionsAfter,
  completionsIn,
  eventsOf,
  playOn,
  twoMachines,
} from '../../support/floor.js';
import { weldShop } from '../../support/twin.js';

const endsOf = ({ operations }, step) =>
  Object.fromEntries(operations.filter((run) => run.step === step).map(({ job, end }) => [job, end]));
const after = (scenario, events) => situationAfter(compileShop(scenario), events);
const fittedMeans = async (scenario, files) =>
  (await fit({ scenario, history: write(files) })).steps.map(({ count, mean }) => [count, mean]);

describe('a paused run', () => {
  const lines = [
    '0 started a j1 roll',
    '6 paused a j1 roll',
    '6 started a j2 roll',
    '16 finished a j2 roll',
    '16 started a j1 roll',
  ];

  it.each([3, 4, 5])('keeps its work and comes next on its machine, after %i events', (count) => {
    const events = eventsOf(...lines.slice(0, count));
    expect(endsOf(playOn(after(twoMachines(), events)), 'roll')).toEqual({ j1: 20, j2: 16 });
    expect(anomaliesAfter(twoMachines(), events)).toEqual([]);
  });

  it('may be reported after the start that pushed it out', () => {
    const events = eventsOf(lines[0], lines[2], '6.5 paused a j1 roll');
    expect(endsOf(playOn(after(twoMachines(), events)), 'roll').j1).toBe(20);
  });

  it('needs its setup again only if another run came between', () => {
    const scenario = twoMachines();
    scenario.products.P[0].setup = 1;
    const rolled = (...more) =>
      endsOf(playOn(after(scenario, eventsOf(lines[0], lines[1], ...more))), 'roll').j1;
    expect(rolled('8 started a j1 roll')).toBe(8 + 5);
    expect(rolled(lines[2])).toBe(6 + 11 + 1 + 5);
  });

  it('has the same share done on a slower machine', () => {
    const scenario = twoMachines();
    scenario.products.P[0].time.b = 20;
    const events = eventsOf(lines[0], lines[1], '7 started b j1 roll');
    expect(endsOf(playOn(after(scenario, events)), 'roll').j1).toBe(7 + 0.4 * 20);
  });

  it('holds its machine in a plan that is checked', async () => {
    const plan = (start) => ({
      version: 1,
      operations: [
        { job: 'j2', step: 'weld', machine: 'b', start: 16, end: 26 },
        { job: 'j1', step: 'weld', machine: 'b', start: 26, end: 36 },
        { job: 'j3', step: 'roll', machine: 'a', start, end: start + 10 },
        { job: 'j3', step: 'weld', machine: 'b', start: 36, end: 46 },
      ],
    });
    const scenario = twoMachines({ orders: ['j1', 'j2', 'j3'].map((id) => ({ id, product: 'P' })) });
    const from = eventsOf(...lines.slice(0, 3));
    expect((await check({ scenario, from, plan: plan(20) })).breaches).toEqual([]);
    expect((await check({ scenario, from, plan: plan(16) })).breaches).toHaveLength(1);
  });

  it('is read from sheets, and is one run to fit', async () => {
    const events = eventsOf(...lines, '20 finished a j1 roll');
    const files = {
      'events.json': JSON.stringify(events),
      'events.csv': `time,type,machine,job,step\n${events.map(({ id, ...row }) => Object.values(row)).join('\n')}`,
      'runs.csv':
        'job,step,machine,start,end,status\nj1,roll,a,0,6,Paused\nj2,roll,a,6,16,done\nj1,roll,a,16,20,done',
    };
    for (const [name, text] of Object.entries(files)) {
      expect(await fittedMeans(twoMachines(), { [name]: text }), name).toEqual([[2, 10]]);
      const result = await simulate({
        scenario: twoMachines(),
        from: write({ [name]: text })[0],
        rule: 'fifo',
      });
      expect(endsOf(result, 'roll'), name).toEqual({ j1: 20, j2: 16 });
    }
  });

  it('brings its share of the work to the machine that it moves to, for fit', async () => {
    const scenario = twoMachines({ products: { P: [{ step: 'roll', time: { a: 10, b: 20 } }] } });
    const runs = 'job,step,machine,start,end,status\nj1,roll,b,7,16,done\nj1,roll,a,0,6,paused';
    expect(await fittedMeans(scenario, { 'runs.csv': runs })).toEqual([[1, (6 / 10) * 20 + 9]]);
  });
});

describe('a scrapped run', () => {
  const rolled = ['0 started a j1 roll', '10 finished a j1 roll'];

  it.each([
    ['is done again', [...rolled, '10 scrapped j1 roll', '10.1 started a j1 roll'], 30.1],
    ['comes next on its machine', [...rolled, '10 started a j2 roll', '11 scrapped j1 roll'], 40],
    ['may still be under way', [rolled[0], '4 scrapped j1 roll'], 24],
    [
      'opens a finished job again',
      [...rolled, '10 started b j1 weld', '20 finished b j1 weld', '21 scrapped j1 weld'],
      31,
    ],
    [
      'goes back to an earlier step',
      [...rolled, '10 started b j1 weld', ['12 scrapped j1 weld', { from: 'roll' }]],
      32,
    ],
  ])('%s', (_, lines, completion) => {
    expect(completionsAfter(twoMachines(), eventsOf(...lines)).j1).toBeCloseTo(completion, 9);
    expect(anomaliesAfter(twoMachines(), eventsOf(...lines))).toEqual([]);
  });

  it('stays in the load, and is done again with other luck', () => {
    const scenario = twoMachines({ orders: [{ id: 'j1', product: 'P' }] });
    const events = eventsOf(...rolled, '10 scrapped j1 roll');
    expect(playOn(after(scenario, events)).objectives.totalLoad).toBe(10 + 20);
    scenario.products.P[0].slack = { uniform: [0, 5] };
    const first = endsOf(playOn({ shop: compileShop(scenario) }, 1), 'roll').j1;
    expect(Math.abs(endsOf(playOn(after(scenario, events), 1), 'roll').j1 - 10 - first)).toBeGreaterThan(
      0.001,
    );
  });

  describe('with stocks and places', () => {
    const scenario = weldShop({ spaces: { floor: 4 } });
    const [reel, weld] = scenario.products.pile;
    Object.assign(reel, { runs: 4, occupies: { floor: 1 } });
    Object.assign(weld, { runs: 2, vacates: { floor: 2 } });
    const shop = compileShop(scenario);
    const made = [4, 1, 2, 3].flatMap((run, at) => [
      `${2 * at} started m1 a reel ${run}`,
      `${2 * at + 2} finished m1 a reel ${run}`,
    ]);
    const stateAfter = (...lines) => {
      const floor = floorAfter(
        shop,
        eventsOf(...made, '8 started m3 a weld', '11 finished m3 a weld', ...lines),
      );
      const job = floor.jobs.get('a');
      return {
        done: job.runs.map((run) => (run?.end ? run.end / 36e5 : null)),
        reels: stockLevel(shop, job, 0),
        places: floor.placesTaken[0],
      };
    };

    it('keeps what it took', () => {
      expect(stateAfter('12 scrapped a weld')).toEqual({
        done: [4, 6, 8, 2, null, null],
        reels: 2,
        places: 2,
      });
    });

    it('takes back the two reels that arrived first, with their places', () => {
      expect(stateAfter(['12 scrapped a weld', { from: 'reel' }])).toEqual({
        done: [null, 6, 8, null, null, null],
        reels: 2,
        places: 2,
      });
    });

    it("is its step's last to finish, unless it is numbered", () => {
      expect(stateAfter('12 scrapped a reel')).toMatchObject({
        done: [4, 6, null, 2, 11, null],
        reels: 1,
        places: 2,
      });
      expect(stateAfter('12 scrapped a reel 2').done).toEqual([4, null, 8, 2, 11, null]);
    });
  });

  it('takes back output that is still on its way', () => {
    const scenario = twoMachines();
    scenario.products.P[0].transfer = 3;
    const lines = [...rolled, '11 scrapped j1 roll', '14 started b j1 weld'];
    expect(anomaliesAfter(scenario, eventsOf(...lines))).toEqual([
      'j1 weld began before the output of roll had arrived',
    ]);
  });

  it('keeps an added order that it opens again from being forgotten as finished', () => {
    const lines = [
      ['0 ordered', { order: { id: 'n', product: 'P' } }],
      '1 finished a n roll',
      '2 finished b n weld',
    ];
    const finishedAfter = (...more) =>
      floorAfter(compileShop(twoMachines()), eventsOf(...lines, ...more)).finishedOrders;
    expect([finishedAfter(), finishedAfter('3 scrapped n weld')]).toEqual([['n'], []]);
  });

  it('spares a branch that does not come from that step', () => {
    const products = {
      P: [
        { step: 'roll', time: { a: 10 } },
        { step: 'flange', time: { b: 30 }, after: [] },
        { step: 'join', time: { b: 1 }, after: ['roll', 'flange'] },
      ],
    };
    const scenario = twoMachines({ products, orders: [{ id: 'j1', product: 'P' }] });
    const lines = [...rolled, '0 started b j1 flange', '30 finished b j1 flange', '30 started b j1 join'];
    expect(completionsAfter(scenario, eventsOf(...lines, ['31 scrapped j1 join', { from: 'roll' }]))).toEqual(
      { j1: 31 + 10 + 1 },
    );
    expect(() => after(scenario, eventsOf(['1 scrapped j1 flange', { from: 'roll' }]))).toThrow(
      'roll does not feed flange',
    );
  });

  it('goes back by the column from, in a sheet of events', async () => {
    const rows = [
      '0,start,a,j1,roll,',
      '10,end,a,j1,roll,',
      '10,start,b,j1,weld,',
      '12,scrapped,,j1,weld,Roll',
    ];
    const files = { 'log.csv': ['time,type,machine,job,step,from', ...rows].join('\n') };
    const scenario = twoMachines({ orders: [{ id: 'j1', product: 'P' }] });
    expect(completionsIn(await simulate({ scenario, from: write(files)[0] }))).toEqual({ j1: 32 });
    expect(await fittedMeans(scenario, files)).toEqual([[1, 10]]);
  });

  it('counts for fit only if it was finished', async () => {
    const events = eventsOf(
      rolled[0],
      '4 scrapped j1 roll',
      '4 started a j1 roll',
      '15 finished a j1 roll',
      '16 scrapped j1 roll',
    );
    expect(await fittedMeans(twoMachines(), { 'events.json': JSON.stringify(events) })).toEqual([[1, 11]]);
  });

  it.each([
    'job,step,machine,start,end,status\nj1,roll,a,0,10,scrapped',
    'time,type,machine,job,step,reason\n0,start,a,j1,roll,\n10,complete,a,j1,roll,\n10,Scrap,,j1,roll,crack',
  ])('is read from a sheet', async (text) => {
    const [from] = write({ 'done.csv': text });
    expect(completionsIn(await simulate({ scenario: twoMachines(), from, rule: 'fifo' })).j1).toBe(30);
  });
});

describe('an amended order', () => {
  const three = twoMachines({ orders: [{ id: 'o', product: 'P', quantity: 3 }] });
  const amended = (time, fields) => [`${time} amended`, { order: { id: 'o', ...fields } }];

  it('has its new dates and priority, and keeps its progress', () => {
    const events = eventsOf(
      '0 started a o#1 roll',
      amended(2, { due: '2024-01-02T00:00', priority: 3, release: 15 }),
    );
    expect(after(three, events).shop.jobs[2]).toMatchObject({ due: 24 * 36e5, priority: 3 });
    expect(completionsAfter(three, events)).toMatchObject({ 'o#2': 35, 'o#3': 45 });
    expect(endsOf(playOn(after(three, events)), 'roll')['o#1']).toBe(10);
  });

  it('drops unstarted jobs first, and the rest keep their ids', () => {
    const shrunk = (quantity) => eventsOf('0 started a o#3 roll', amended(1, { quantity }));
    expect(completionsAfter(three, shrunk(2))).toEqual({ 'o#1': 30, 'o#3': 20 });
    expect(completionsAfter(three, shrunk(1))).toEqual({ 'o#3': 20 });
    expect(anomaliesAfter(three, shrunk(1))).toEqual([]);
  });

  it('says so when it drops work, and never drops a finished job', () => {
    const done = ['o#1', 'o#2'].flatMap((job) => [`1 finished a ${job} roll`, `2 finished b ${job} weld`]);
    const events = eventsOf(...done, '2 started a o#3 roll', amended(3, { quantity: 1 }));
    expect(completionsAfter(three, events)).toEqual({ 'o#1': 2, 'o#2': 2 });
    expect(anomaliesAfter(three, events).slice(-2)).toEqual([
      'a quantity of 1 drops work that has begun: o#3',
      'order o keeps 2 jobs, as they are finished',
    ]);
  });

  it('gains jobs, whose events are then taken', () => {
    const one = twoMachines({ orders: [{ id: 'o', product: 'P' }] });
    expect(completionsAfter(one, eventsOf(amended(0, { quantity: 2 }), '0 started a o#2 roll'))).toEqual({
      o: 30,
      'o#2': 20,
    });
  });
});

describe('an announced outage', () => {
  const lines = ['0 started a j1 roll', ['1 announced a', { at: 4, for: '180 min', reason: 'service' }]];

  it('is planned around, and is left out of the work done', async () => {
    expect(completionsAfter(twoMachines(), eventsOf(...lines)).j1).toBe(23);
    expect(completionsAfter(twoMachines(), eventsOf(...lines, '9 up b')).j1).toBe(23);
    const history = { 'events.json': JSON.stringify(eventsOf(...lines, '13 finished a j1 roll')) };
    expect(await fittedMeans(twoMachines(), history)).toEqual([[1, 10]]);
    expect(await fittedMeans(undefined, history)).toEqual([[1, 10]]);
  });

  it('counts only from when it is known', () => {
    expect(completionsAfter(twoMachines(), eventsOf(lines[0], ['6 announced a', { at: 4, for: 3 }])).j1).toBe(
      21,
    );
  });

  it('is read from a sheet, as an amendment is', async () => {
    const text =
      'time,type,machine,job,step,at,for,quantity\n0,started,a,j1,roll,,,\n1,announced,a,,,2024-01-01 04:00,3 h,\n1,amended,,j2,,,,2';
    const [from] = write({ 'log.csv': text });
    expect(completionsIn(await simulate({ scenario: twoMachines(), from, rule: 'fifo' }))).toEqual({
      j1: 23,
      j2: 33,
      'j2#2': 43,
    });
    expect(await fittedMeans(twoMachines(), { 'log.csv': `${text}\n13,finished,a,j1,roll,,,` })).toEqual([
      [1, 10],
    ]);
  });
});

describe('any event', () => {
  const shop = compileShop(twoMachines());

  it('keeps its reason, reporter and data, in whatever order their keys come', () => {
    const down = (data) => ({ id: 1, time: 1, type: 'down', machine: 'a', reason: 'belt', by: 417, data });
    expect(
      standingEvents(shop, [down({ x: 1, y: { p: 1, q: 2 } }), down({ y: { q: 2, p: 1 }, x: 1 })]),
    ).toEqual([{ ...down({ x: 1, y: { p: 1, q: 2 } }), id: '1', by: '417' }]);
  });

  it.each([9000, -5, '1970-01-01T00:00Z'])(
    'is undone by a retraction dated %s, which moves no clock',
    (time) => {
      const events = [
        ...eventsOf('2 up a', '9000 down a'),
        { id: 'undo', time, type: 'retracted', event: 'e2' },
      ];
      expect(floorAfter(shop, events)).toEqual(floorAfter(shop, events.slice(0, 1)));
    },
  );

  it.each([
    [['1 up a', { data: { text: 'x'.repeat(5000) } }], 'data: expected at most 4096 characters'],
    [['1 up a', { data: [1] }], 'data: expected keys with values'],
    [
      ['1 up a', { data: { a: JSON.parse(`${'['.repeat(50)}${']'.repeat(50)}`) } }],
      'data: expected at most 8 levels',
    ],
    [['1 up a', { reason: {} }], 'reason: expected text'],
    [['1 announced a', { at: 'soon', for: 1 }], 'at: expected hours or an ISO instant'],
    [['1 announced a', { at: 2 }], 'for: missing'],
    [['1 scrapped j1 weld', { from: 'rol' }], 'from: unknown step "rol"; did you mean "roll"?'],
    [['1 amended', { order: { id: 'j3', due: 1 } }], 'order.id: unknown order "j3"'],
    [['1 amended', { order: { id: 'j1', product: 'P' } }], 'order.product: unknown key'],
    [['1 amended', { order: { id: 'j1', due: 'soon' } }], 'order.due: cannot read "soon"'],
    [['1 amended', { order: { id: 'j1' } }], 'order: expected due, priority, release or quantity'],
    [
      ['1 ordered', { order: { id: 'j3', product: 'P', after: ['j9'] } }],
      'order.after[0]: unknown order "j9"',
    ],
  ])('is refused with its cause: %#', (line, message) => {
    expect(() => standingEvents(shop, eventsOf(line))).toThrow(message);
  });
});

describe('the plant as it is built', () => {
  it('times a lot by its pieces, also one that came by an event', async () => {
    const scenario = twoMachines({ orders: [] });
    const lines = [['0 ordered', { order: { id: 'l', product: 'P', lotSize: 3 } }], '0 started a l roll'];
    expect(completionsAfter(scenario, eventsOf(...lines, '25 up b'))).toEqual({ l: 60 });
    const history = write({ 'events.json': JSON.stringify(eventsOf(...lines, '33 finished a l roll')) });
    expect(await fit({ scenario, history })).toMatchObject({ steps: [{ mean: 11 }], slack: [{ mean: 3 }] });
  });

  it('mirrors an overfilled space, and goes on from it', () => {
    const scenario = twoMachines({ spaces: { yard: 1 } });
    scenario.products.P[0].occupies = { yard: 1 };
    scenario.products.P[1].vacates = { yard: 1 };
    const lines = ['0 started a j1 roll', '10 finished a j1 roll', '10 started a j2 roll'];
    expect(anomaliesAfter(scenario, eventsOf(...lines))).toEqual([
      'j2 roll overfilled yard: 2 places are taken, and it has 1',
    ]);
    expect(completionsAfter(scenario, eventsOf(...lines))).toEqual({ j1: 20, j2: 30 });
    expect(anomaliesAfter(scenario, eventsOf(...lines, '10 started b j1 weld'))).toEqual([]);
    expect(anomaliesAfter(scenario, eventsOf(...lines, ['10 cancelled', { order: 'j1' }]))).toEqual([]);
  });

  it('notes a start before the order that it waits for, and an order that would close a circle', () => {
    const scenario = twoMachines();
    scenario.orders[1].after = ['j1'];
    expect(anomaliesAfter(scenario, eventsOf('0 started a j2 roll'))).toEqual([
      'j2 roll began before order j1 was complete',
    ]);
    const again = eventsOf(
      ['1 cancelled', { order: 'j1' }],
      ['2 ordered', { order: { id: 'j1', product: 'P', after: ['j2'] } }],
    );
    expect(anomaliesAfter(scenario, again)).toEqual([expect.stringContaining('wait in a circle')]);
    expect(completionsAfter(scenario, again)).toEqual({ j2: 22 });
  });
});
