import { describe, expect, it } from 'vitest';
import { fit } from '../../../src/api/fit.js';
import { simulate } from '../../../src/api/simulate.js';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { situationAfter } from '../../../src/shop/floor/situation.js';
import { toHours } from '../../../src/shop/time.js';
import { write } from '../../files/support.js';
import { smallScenario } from '../../support/shops.js';
import { event, finished, started } from '../../support/twin.js';

const dayShift = { machines: ['m1', 'm2'], from: '08:00', to: '16:00' };
const weld = (step = {}, more = {}) =>
  smallScenario([{ step: 'weld', time: { m1: 8 }, ...step }], { shifts: [dayShift], ...more });
const status = (time, word, machine = 'm1') => event(time, 'status', { machine, status: word });

/** By machine, the hours worked on its run by `now`. */
function workedBy(now, scenario, events) {
  const tick = status(now, 'unknown', 'm2');
  const { from } = situationAfter(compileShop(scenario), [...events, tick]);
  return from.machines.map(({ worked }) => toHours(worked));
}

async function fittedHours(scenario, events) {
  const history = write({ 'events.json': JSON.stringify(events) });
  return (await fit({ history, scenario })).steps.map(({ mean }) => mean);
}

it('a weld left overnight has had two hours and a half by 08:30', async () => {
  const scenario = {
    version: 1,
    start: '2027-03-01T00:00',
    machines: ['a', 'b'],
    products: { p: [{ step: 'weld', time: { a: 8 } }], q: [{ step: 'cut', time: { b: 0.5 } }] },
    orders: [
      { id: 'big', product: 'p', release: 14, due: 36 },
      { id: 'small', product: 'q', release: 32 },
    ],
    shifts: [{ ...dayShift, machines: ['a', 'b'] }],
  };
  const [from] = write({
    'done.csv':
      'job,step,machine,start,end\nbig,weld,a,2027-03-01 14:00,\nsmall,cut,b,2027-03-02 08:00,2027-03-02 08:30\n',
  });
  const { objectives } = await simulate({ scenario, from, nominal: true });
  expect(objectives).toMatchObject({ makespan: 38, totalLoad: 8.5, totalTardiness: 2 });
});

describe('a run under way', () => {
  const outage = { outages: [{ machines: 'm1', at: 10, for: 2 }] };

  it.each([
    ['stands still in a planned outage', 13, weld({}, outage), [started(8, 'm1', 'weld')], 2 + 1],
    ['begins again after one', 13, weld({ interrupted: 'restart' }, outage), [started(8, 'm1', 'weld')], 1],
    ['works from a start before its shift', 9, weld(), [started(6, 'm1', 'weld')], 3],
    ['is not at work the next night for that', 33, weld(), [started(7, 'm1', 'weld')], 9 + 1],
    ['works from a word of overtime', 20, weld(), [started(14, 'm1', 'weld'), status(17, 'working')], 2 + 3],
    [
      'stops at the word that overtime is over',
      33,
      weld(),
      [started(14, 'm1', 'weld'), status(16, 'working'), status(18, 'idle'), status(32, 'working')],
      2 + 2 + 1,
    ],
    [
      'waits for its shift after a repair at night',
      33,
      weld(),
      [started(14, 'm1', 'weld'), event(15, 'down', { machine: 'm1' }), event(20, 'up', { machine: 'm1' })],
      1 + 1,
    ],
  ])('%s', (_, now, scenario, events, hours) => {
    expect(workedBy(now, scenario, events)[0]).toBe(hours);
  });

  describe('with one welder for two machines', () => {
    const scenario = weld(
      { time: { m1: 8, m2: 8 }, needs: { welders: 1 } },
      { crews: { welders: 1 }, orders: [{ id: 'a', product: 'p', quantity: 2 }], shifts: [], ...outage },
    );
    const both = (second) => [started(8, 'm1', 'weld'), started(second, 'm2', 'weld', { job: 'a#2' })];

    it('waits for the welder who left it in an outage', async () => {
      expect(workedBy(15, scenario, both(10))).toEqual([2, 5]);
      const ends = [finished(18, 'm2', 'weld', { job: 'a#2' }), finished(24, 'm1', 'weld')];
      expect(await fittedHours(scenario, [...both(10), ...ends])).toEqual([8, 8]);
    });

    it('has a welder all the same if the floor says so', async () => {
      expect(workedBy(9.5, scenario, both(9))).toEqual([1.5, 0.5]);
      expect(workedBy(15, scenario, [...both(10), status(13, 'working')])).toEqual([2 + 2, 5]);
      const ends = [finished(17, 'm1', 'weld'), finished(18, 'm2', 'weld', { job: 'a#2' })];
      expect(await fittedHours(scenario, [...both(10), ...ends])).toEqual([2 + 5, 8]);
    });
  });
});

it.each([
  ['after the shift shows that the machine ran on', weld(), 19, 5],
  ['shortly before the next shift does not', weld(), 31.5, 2],
  [
    'in an outage shows that nothing was lost',
    weld({ interrupted: 'restart' }, { outages: [{ machines: 'm1', at: 15, for: 1 }] }),
    15.5,
    1.5,
  ],
])('a finish %s, to the fold as to fit', async (_, scenario, end, hours) => {
  const events = [started(14, 'm1', 'weld'), finished(end, 'm1', 'weld')];
  const { spent } = situationAfter(compileShop(scenario), events).from.machines[0];
  expect(toHours(spent.working)).toBe(hours);
  expect(toHours(Object.values(spent).reduce((sum, time) => sum + time))).toBe(end);
  expect(await fittedHours(scenario, events)).toEqual([hours]);
});

describe('crews with shifts of their own', () => {
  const scenario = weld(
    { time: { m1: 20, m2: 20 }, needs: { welders: 1 } },
    {
      crews: { welders: 2 },
      orders: [{ id: 'a', product: 'p', quantity: 2 }],
      shifts: [
        { crews: { welders: 2 }, from: '06:00', to: '18:00' },
        { crews: { welders: 1 }, from: '18:00', to: '22:00' },
      ],
    },
  );
  const both = [started(9, 'm2', 'weld'), started(10, 'm1', 'weld', { job: 'a#2' })];

  it('leave the latest started run first, and both at night', () => {
    expect(workedBy(31, scenario, both)).toEqual([8 + 1, 13 + 1]);
  });

  it('stay with a run that the floor shows at work', () => {
    expect(workedBy(21, scenario, [...both, status(18, 'working')])).toEqual([11, 12]);
    expect(workedBy(5, scenario, [started(1, 'm1', 'weld')])[0]).toBe(4);
  });

  it('do not work the night for a finish just before they come', async () => {
    const run = (end) => [started(10, 'm1', 'weld'), finished(end, 'm1', 'weld')];
    expect(await fittedHours(scenario, run(23))).toEqual([13]);
    expect(await fittedHours(scenario, run(29.9))).toEqual([12]);
  });
});

describe('one fitter for two broken machines', () => {
  const failures = [{ machines: ['m1', 'm2'], between: 100, repair: 4, needs: { fitters: 1 } }];
  const scenario = weld({}, { shifts: [], crews: { fitters: 1 }, failures });
  const [first, second] = [{ machine: 'm2' }, { machine: 'm1' }];
  const broken = [event(1, 'down', first), event(2, 'down', second)];
  const failuresAfter = (events) => situationAfter(compileShop(scenario), events).from.failures;

  it('mends them in turn', () => {
    expect(failuresAfter([...broken, status(3, 'unknown')])).toEqual([
      { count: 0, repairing: true, elapsed: 0, waited: 36e5 },
      { count: 0, repairing: true, elapsed: 2 * 36e5 },
    ]);
    expect(failuresAfter([...broken, event(5, 'up', first), status(6, 'unknown')])[0].elapsed).toBe(36e5);
  });

  it('makes no repair longer to fit by the wait for it', async () => {
    const history = write({
      'events.json': JSON.stringify([...broken, event(5, 'up', first), event(9, 'up', second)]),
    });
    expect((await fit({ history, scenario })).failures[0].repair).toMatchObject({ count: 2, mean: 4, sd: 0 });
  });
});

it('a paused run that needs two has first call on a welder whom a later run could use', () => {
  const route = (members, machine) => [{ step: 'weld', time: { [machine]: 9 }, needs: { welders: members } }];
  const scenario = smallScenario([], {
    machines: ['m1', 'm2', 'm3'],
    products: { pair: route(2, 'm1'), one: route(1, 'm2'), other: route(1, 'm3') },
    orders: ['pair', 'one', 'other'].map((id) => ({ id, product: id })),
    crews: { welders: 2 },
    outages: [
      { machines: 'm1', at: 1, for: 3 },
      { machines: 'm3', at: 2, for: 3 },
    ],
  });
  const events = [
    started(0, 'm1', 'weld', { job: 'pair' }),
    started(1, 'm2', 'weld', { job: 'one' }),
    started(1, 'm3', 'weld', { job: 'other' }),
  ];
  expect(workedBy(8, scenario, events)).toEqual([1, 7, 1]);
});

it('a stop of a given length is no failure, and leaves the failure clock running', () => {
  const failures = [{ machines: 'm1', between: 100, repair: 4, clock: 'calendar' }];
  const clockAfter = (fields) =>
    situationAfter(compileShop(weld({}, { failures })), [
      event(1, 'down', { machine: 'm1', ...fields }),
      event(3, 'up', { machine: 'm1' }),
      status(5, 'unknown'),
    ]).from.failures[0];
  expect(clockAfter({ for: 2 })).toMatchObject({ count: 0, elapsed: 5 * 36e5 });
  expect(clockAfter({})).toMatchObject({ count: 1, elapsed: 2 * 36e5 });
});
