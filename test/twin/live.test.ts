import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { STATUSES } from '../../src/shop/snapshot.js';
import { HOUR } from '../../src/shop/time.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { randomScenario } from '../support/random-shops.js';
import { smallScenario } from '../support/shops.js';
import {
  event,
  finished,
  floorOf,
  forecastAt,
  openLive,
  shuffled,
  simulatedEvents,
  started,
  weldPlan,
  weldShop,
} from '../support/twin.js';

const planned = (more = {}) =>
  openLive(weldShop(), {
    choice: { plan: compilePlan({ shop: compileShop(weldShop()) }, weldPlan) },
    ...more,
  });

/** Well-formed events that pay no heed to the model, many of them in one instant. */
function nonsense({ machines, products, orders }, seed) {
  const random = seedrandom.tychei(`nonsense ${seed}`);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const events = [];
  while (events.length < 48) {
    const [time, machine, order] = [Math.floor(random() * 12), pick(machines), pick(orders)];
    const { step, runs = 1 } = pick(products[order.product]);
    const run = { job: order.id, step, run: pick([undefined, 1, runs]) };
    const [type, fields] = pick([
      ...['started', 'started', 'started', 'finished', 'finished'].map((name) => [name, { machine, ...run }]),
      ['arrived', run],
      [pick(['down', 'up']), { machine }],
      ['status', { machine, status: pick([...STATUSES, 'unknown']) }],
      random() < 0.2
        ? ['cancelled', { order: order.id }]
        : ['ordered', { order: { ...order, id: `n${events.length}` } }],
      ['retracted', { event: pick(events.filter((other) => other.type !== 'retracted'))?.id ?? 'none' }],
    ]);
    events.push(event(time, type, fields));
  }
  return events;
}

describe('a live twin', () => {
  it('gets the same machines and jobs from events shuffled and repeated as from events in order', async () => {
    for (let seed = 1; seed <= 4; seed++) {
      const scenario = randomScenario(seed);
      const all = simulatedEvents(scenario, seed);
      const events = all.slice(0, Math.ceil(all.length * 0.7));
      const [orderly, unruly] = [await openLive(scenario), await openLive(scenario)];
      await orderly.twin.receive(events);
      const mixed = shuffled([...events, ...events.filter((_, index) => index % 3 === 0)], seed);
      while (mixed.length > 0) await unruly.twin.receive(mixed.splice(0, 8));
      expect(unruly.state()).toEqual(orderly.state());
      expect(unruly.services.counters).toMatchObject({
        eventsAccepted: events.length,
        eventsDuplicate: Math.ceil(events.length / 3),
      });
    }
  });

  it('can plan on from any nonsense that a floor reports, in whatever order', async () => {
    for (let seed = 1; seed <= 4; seed++) {
      const scenario = randomScenario(seed);
      const plan = nominalSchedule({ shop: compileShop(scenario), dispatch: { rule: 'fifo' } });
      const events = nonsense(scenario, seed);
      const [orderly, unruly] = [
        await openLive(scenario, { choice: { plan } }),
        await openLive(scenario, { choice: { plan } }),
      ];
      await orderly.twin.receive(events);
      for (const mixed = shuffled(events, seed); mixed.length > 0; ) {
        await unruly.twin.receive(mixed.splice(0, 12));
        expect(unruly.twin.expected().order, `shop ${seed}`).toHaveLength(unruly.twin.shop.runCount);
      }
      expect(unruly.state(), `shop ${seed}`).toEqual(orderly.state());
    }
  });

  it('stores a batch whole or not at all, and tells a repeat from a clash', async () => {
    const { twin, state } = await openLive(weldShop());
    const first = started(1, 'm1', 'reel');
    const second = finished(2, 'm1', 'reel');
    await twin.receive(first);
    await expect(twin.receive([second, { ...first, machine: 'm2' }])).rejects.toMatchObject({ status: 409 });
    await expect(twin.receive([second, started(3, 'm9', 'reel')])).rejects.toThrow('[1].machine');
    expect(state().time).toBe(1);
    const respelled = { step: 'reel', ...first, time: '2024-01-01T02:00+01:00' };
    const otherSource = { ...first, source: 'b', machine: 'm2' };
    expect(await twin.receive([respelled, second, second, otherSource])).toEqual({
      accepted: 2,
      duplicates: 2,
    });
  });

  it('undoes a retracted event, whichever of the two comes first', async () => {
    const mistake = started(900, 'm2', 'reel', { source: 'tablet' });
    const retraction = event(1, 'retracted', { event: mistake.id, source: 'tablet' });
    const clean = await openLive(weldShop());
    const truth = started(1, 'm1', 'reel');
    await clean.twin.receive(truth);
    for (const order of [
      [mistake, truth, retraction],
      [retraction, truth, mistake],
    ]) {
      const { twin, state } = await openLive(weldShop());
      for (const one of order) await twin.receive(one);
      await twin.receive(event(1, 'retracted', { event: truth.id, source: 'tablet' }));
      expect(state()).toEqual(clean.state());
      expect(twin.events({ limit: 9 }).filter(({ retracted }) => retracted)).toMatchObject([
        { id: mistake.id },
      ]);
      await expect(
        twin.receive(event(2, 'retracted', { event: retraction.id, source: 'tablet' })),
      ).rejects.toThrow('cannot be retracted');
    }
  });

  it('judges each start by the plan in force then, and keeps the verdict through a late event', async () => {
    const { twin, state } = await planned();
    await twin.receive(started(0.5, 'm2', 'reel'));
    twin.adopt({
      ...weldPlan,
      operations: weldPlan.operations.map((run) => (run.step === 'reel' ? { ...run, machine: 'm2' } : run)),
    });
    await twin.receive([finished(2.5, 'm2', 'reel'), started(2.5, 'm2', 'reel')]);
    await twin.receive(event(0, 'up', { machine: 'm3' }));
    expect(state().anomalies).toMatchObject([
      { time: 0.5, reason: 'a reel run 1 ran on m2, but was planned on m1' },
    ]);
  });

  it('forecasts the finish, the drift and the chance of being on time', async () => {
    const live = await planned({ forecasts: true });
    expect(await forecastAt(live, 0)).toMatchObject({
      planned: 7,
      drift: 0,
      jobs: { a: { onTime: { probability: 1 } } },
    });
    await live.twin.receive([started(0, 'm1', 'reel'), finished(3.5, 'm1', 'reel')]);
    expect(await forecastAt(live, 3.5)).toMatchObject({
      drift: 1.5,
      makespan: { p50: 8.5 },
      jobs: { a: { completion: { p50: 8.5, p90: 8.5 }, onTime: { probability: 0 } } },
    });
  });

  it('forecasts a run under way given how long it has taken', async () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 2 }, slack: { uniform: [0, 8] } }]);
    const live = await openLive(scenario, { forecasts: true });
    await live.twin.receive([started(0, 'm1', 's'), event(6, 'up', { machine: 'm2' })]);
    // Uniform on 2 to 10, and past 6: uniform on 6 to 10.
    const { min, p50, p90 } = (await forecastAt(live, 6)).makespan;
    expect(min).toBeGreaterThanOrEqual(6);
    expect(Math.abs(p50 - 8)).toBeLessThan(0.25);
    expect(Math.abs(p90 - 9.6)).toBeLessThan(0.15);
  });

  it('repairs its plan as orders come and go', async () => {
    const { twin, state } = await planned();
    const jobsPlanned = () =>
      [...new Set(toPlan(twin.shop, twin.plan()).operations.map(({ job }) => job))].sort();
    const { revisions } = state();
    const order = { id: 'b', product: 'pile' };
    await twin.receive([started(1, 'm2', 'reel', { job: 'b' }), event(1, 'ordered', { order })]);
    expect(jobsPlanned()).toEqual(['a', 'b']);
    expect(state().revisions.plan).not.toBe(revisions.plan);
    await twin.receive([event(2, 'cancelled', { order: 'a' }), finished(3, 'm2', 'reel', { job: 'b' })]);
    expect([jobsPlanned(), Object.keys(state().jobs), state().anomalies]).toEqual([['b'], ['b'], []]);
  });

  it('plans a run again when its start is retracted', async () => {
    const { twin } = await planned();
    const mistake = started(0, 'm1', 'reel');
    await twin.receive(mistake);
    twin.adopt({ ...weldPlan, operations: weldPlan.operations.slice(1) });
    expect(twin.plan().order).toHaveLength(2);
    await twin.receive(event(0, 'retracted', { event: mistake.id }));
    expect(twin.expected().order).toHaveLength(3);
  });

  it("shows each space's and crew's use, also past what the scenario allows", async () => {
    const scenario = smallScenario(
      [{ step: 's', time: { m1: 20, m2: 20 }, needs: { hands: 1 }, occupies: { bay: 1 } }],
      {
        spaces: { bay: 1 },
        crews: { hands: 3 },
        shifts: [
          { crews: { hands: 3 }, from: '00:00', to: '08:00' },
          { crews: { hands: 2 }, from: '08:00', to: '00:00' },
        ],
        orders: ['a', 'b'].map((id) => ({ id, product: 'p' })),
      },
    );
    const { twin, state } = await openLive(scenario);
    await twin.receive([
      started(1, 'm1', 's'),
      started(2, 'm2', 's', { job: 'b' }),
      event(9, 'down', { machine: 'm2' }),
    ]);
    expect(twin.stateAt(3 * HOUR)).toMatchObject({
      spaces: { bay: { size: 1, taken: 2 } },
      crews: { hands: { size: 3, onDuty: 3, atWork: 2 } },
    });
    expect(state().crews.hands).toEqual({ size: 3, onDuty: 2, atWork: 1 });
    await twin.receive(finished(10, 'm1', 's'));
    expect([state().spaces.bay.taken, state().crews.hands.atWork]).toEqual([1, 0]);
  });

  it('gives any earlier state', async () => {
    const { twin, state } = await openLive(weldShop());
    await twin.receive([started(0, 'm1', 'reel'), event(1, 'down', { machine: 'm1' })]);
    const then = floorOf(state());
    await twin.receive([event(2, 'up', { machine: 'm1' }), finished(3, 'm1', 'reel')]);
    expect(twin.stateAt(1.5 * HOUR)).toMatchObject({ ...then, time: 1.5, forecast: null });
    expect(twin.stoppages()).toEqual([{ machine: 'm1', status: 'down', start: 1, end: 2 }]);
  });

  it('follows the wall clock only while events come in real time', async () => {
    const hoursAgo = (hours) => new Date(Date.now() - hours * HOUR).toISOString();
    const { twin, state } = await openLive(weldShop({ start: hoursAgo(10) }));
    await twin.receive(started(hoursAgo(5), 'm1', 'reel'));
    expect([state().realTime, twin.now() / HOUR]).toEqual([false, state().time]);
    await twin.receive(finished(hoursAgo(0.05), 'm1', 'reel'));
    expect(state().realTime).toBe(true);
    expect(twin.now()).toBeGreaterThanOrEqual(10 * HOUR);
  });
});

describe('an order with a mistyped quantity', () => {
  it.each([
    ['ordered', { id: 'b', product: 'pile', quantity: 50_001 }],
    ['amended', { id: 'a', quantity: 600_000 }],
  ])('is refused when %s, and nothing is stored', async (type, order) => {
    const { twin } = await openLive(weldShop());
    await expect(twin.receive([started(0, 'm1', 'reel'), event(1, type, { order })])).rejects.toThrow(
      /\[1\]\.order\.quantity: .* past the limit of 50000 jobs/,
    );
    expect(twin.events({ limit: 1 })).toEqual([]);
  });
});
