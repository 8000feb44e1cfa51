import { expect, it } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { emptyFloor, fold, rulesOf } from '../../src/shop/floor/fold.js';
import { standingEvents } from '../../src/shop/floor/situation.js';
import { toMs } from '../../src/shop/time.js';
import { kpisBetween } from '../../src/study/kpis/kpis.js';
import { eventsOf } from '../support/floor.js';
import { smallScenario } from '../support/shops.js';

const shop = compileShop(
  smallScenario([{ step: 'cut', time: { m1: 1 } }], {
    orders: [
      { id: 'a', product: 'p', quantity: 5 },
      { id: 'lot', product: 'p', lotSize: 4 },
    ],
    shifts: [{ machines: ['m1', 'm2'], from: '06:00', to: '16:00' }],
  }),
);

function kpis(from, to, lines) {
  const events = standingEvents(shop, eventsOf(...lines));
  const at = (hour) => ({
    shop,
    floor: fold(
      rulesOf(shop),
      emptyFloor(shop, 'idle'),
      events.filter(({ time }) => time <= hour),
      toMs(hour),
    ),
  });
  return kpisBetween(at(from), at(to));
}

// A shift of 10 h with 2 h of planned service, so 8 h of planned busy time. In it: a setup of 0.5 h, a breakdown
// of 1 h, 1.5 h idle, and 5 h of production, in which four pieces of 1 h each are made and one is scrapped.
const SHIFT = [
  ['0 announced m1', { at: 14, for: 5, reason: 'service' }],
  '6 started m1 a#1 cut',
  ['6 status m1', { status: 'setup' }],
  ['6.5 status m1', { status: 'working' }],
  '7.5 finished m1 a#1 cut',
  '7.5 started m1 a#2 cut',
  ['8 down m1', { reason: 'torch' }],
  '9 up m1',
  '10 finished m1 a#2 cut',
  '10 started m1 a#3 cut',
  '11 finished m1 a#3 cut',
  ['11.5 scrapped a#3 cut', { reason: 'crack' }],
  '12 started m1 a#3 cut',
  '13.5 finished m1 a#3 cut',
];

it.each([
  [6, 16],
  [0, 24],
])('a shift worked by hand, from hour %i to %i', (from, to) => {
  const { machines, throughput, workInProgress, downtime } = kpis(from, to, SHIFT);
  expect(machines[0]).toEqual({
    id: 'm1',
    availability: 5 / 8,
    performance: 4 / 5,
    quality: 3 / 4,
    oee: expect.closeTo(3 / 8, 12),
    hours: { plannedBusy: 8, production: 5, setup: 0.5, idle: 1.5, down: 1 },
    made: 4,
    scrapped: 1,
  });
  expect(machines[1]).toMatchObject({ availability: 0, performance: null, quality: null, oee: 0 });
  expect(throughput).toEqual({ jobs: 3, perHour: 3 / (to - from) });
  expect(workInProgress).toEqual({ mean: (1.5 + 2.5 + 1 + 2) / (to - from), atEnd: 0 });
  expect(downtime).toEqual([
    { machine: 'm1', reason: 'service', planned: true, hours: 2 },
    { machine: 'm1', reason: 'torch', planned: false, hours: 1 },
  ]);
});

it('a span outside the shifts has no figures, whatever is down in it', () => {
  const { machines, downtime } = kpis(17, 29, [...SHIFT, '20 down m1', '22 up m1']);
  expect(machines[0]).toMatchObject({ availability: null, oee: null, hours: { plannedBusy: 0 } });
  expect(downtime).toEqual([]);
});

it('a run that is paused, or outlasts a span, earns its time as it is worked', () => {
  const lines = [
    '6 started m1 lot cut',
    '7 paused m1 lot cut',
    '8 started m1 lot cut',
    '12 finished m1 lot cut',
  ];
  expect(kpis(6, 9, lines).machines[0]).toMatchObject({
    availability: 2 / 3,
    performance: 1,
    oee: 2 / 3,
    made: 0,
  });
  expect(kpis(9, 12, lines).machines[0]).toMatchObject({ availability: 1, performance: 2 / 3, made: 4 });
});

it('overtime counts as planned busy time', () => {
  const { hours } = kpis(6, 24, ['15 started m1 lot cut', '19 finished m1 lot cut']).machines[0];
  expect(hours).toMatchObject({ plannedBusy: 10 + 3, production: 4 });
});
