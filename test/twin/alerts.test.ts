import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { emptyFloor } from '../../src/shop/floor/fold.js';
import { Alerts } from '../../src/twin/alerts/alerts.js';
import { lateFindings } from '../../src/twin/alerts/findings.js';
import { scratchFolder } from '../support/cli.js';
import { twoMachines } from '../support/floor.js';
import { until } from '../support/redis.js';
import { event, forecastAt, hoursFromNow, openLive, served } from '../support/twin.js';

const roll = (time, type, job = 'j1') => event(time, type, { machine: 'a', job, step: 'roll' });
const told = (alerts) => alerts.map(({ status, kind, subject }) => [status, kind, subject].join(' ').trim());

async function receiver(answer) {
  const server = createServer(async (request, response) => answer(await json(request), request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `127.0.0.1:${server.address().port}`;
}

describe('an alert', () => {
  it('is raised once for a breakdown, however often that is reported, outlives a restart, and clears itself', async () => {
    const data = scratchFolder();
    const first = await openLive(twoMachines(), { data });
    await first.twin.receive(event(1, 'down', { machine: 'a' }));
    await first.twin.receive(event(2, 'down', { machine: 'a', for: 3 }));
    expect(first.state().alerts).toEqual([
      { kind: 'down', subject: 'a', since: 1, message: 'a is down, and expected back at 5.0 h.' },
    ]);
    first.close();
    const second = await openLive(twoMachines(), { data });
    await second.twin.receive(event(4, 'up', { machine: 'a' }));
    expect(told([...first.alerts, ...second.alerts])).toEqual(['raised down a', 'cleared down a']);
  });

  it('names an order that has become unlikely to be on time, until that changes', async () => {
    const live = await openLive(twoMachines(), { forecasts: true });
    // Both end 10 h before they are due, and then 12 h later.
    await forecastAt(live, 0);
    expect(live.state().alerts).toEqual([]);
    await live.twin.receive([roll(12, 'started'), event(12, 'cancelled', { id: 'drop', order: 'j2' })]);
    await forecastAt(live, 12);
    expect(live.state().alerts).toMatchObject([{ kind: 'late', subject: 'j1', since: 12 }]);
    await live.twin.receive(roll(13, 'finished'));
    await forecastAt(live, 13);
    expect(told(live.alerts)).toEqual(['raised late j1', 'cleared late j1']);
  });

  it('says when the floor has left the model, and when it has left the plan, until a new one is adopted', async () => {
    const orders = Array.from({ length: 12 }, (_, k) => ({ id: `j${k}`, product: 'P' }));
    const live = await openLive(
      twoMachines({ orders, products: { P: [{ step: 'roll', time: { a: 10 } }] } }),
      { forecasts: true },
    );
    const inOrder = (some) => ({
      version: 1,
      operations: some.map(({ id }, k) => ({ job: id, step: 'roll', machine: 'a', start: k })),
    });
    live.twin.adopt(inOrder(orders));
    // Eight jobs from the plan's end, each taking 15 h.
    await live.twin.receive(
      [0, 1, 2, 3, 4, 5, 6, 7].flatMap((k) => [
        roll(15 * k, 'started', `j${11 - k}`),
        roll(15 * k + 15, 'finished', `j${11 - k}`),
      ]),
    );
    await forecastAt(live, 120);
    expect(told(live.alerts)).toEqual(['raised model pace', 'raised plan adherence']);
    live.twin.adopt(inOrder(orders.slice(0, 4)));
    await until(() => live.alerts.length === 3);
    expect(live.state().alerts).toMatchObject([
      { kind: 'model', message: expect.stringMatching(/takes \d\d% longer/) },
    ]);
  });

  it('does not come and go with a chance that hovers at the line', () => {
    const shop = compileShop(twoMachines());
    const alerts = new Alerts(() => 0);
    const standing = [0.85, 0.79, 0.81, 0.89, 0.9, 0.81].map((probability) => {
      const forecast = { jobs: { j1: { onTime: { probability }, completion: { p90: 1 } } } };
      alerts.update('late', lateFindings(shop, emptyFloor(shop, 'idle'), forecast, alerts));
      return alerts.standing.length;
    });
    expect(standing).toEqual([0, 1, 1, 1, 0, 0]);
  });

  it('says that a feed is silent only while a finish is overdue', async () => {
    const open = async (hoursAgo) => {
      const live = await openLive(twoMachines({ start: hoursFromNow(-20) }), { clock: 'wall', silence: 100 });
      await live.twin.receive(roll(hoursFromNow(-hoursAgo), 'started'), { feed: 'mqtt' });
      return live;
    };
    const [working, overdue] = [await open(9), await open(11)];
    await until(() => overdue.state().alerts.length > 0);
    await overdue.twin.receive(roll(hoursFromNow(0), 'finished'), { feed: 'mqtt' });
    expect([told(working.alerts), told(overdue.alerts)]).toEqual([
      [],
      ['raised silent mqtt', 'cleared silent mqtt'],
    ]);
  });
});

describe('the webhook', () => {
  const live = { scenario: twoMachines({ orders: [{ id: 'j1', product: 'P' }] }), rule: 'fifo', live: true };

  it('gets each change in order, and again after a failure', async () => {
    const heard = [];
    const host = await receiver((body, { headers }, response) =>
      response
        .writeHead(heard.push({ ...body, authorization: headers.authorization }) === 1 ? 500 : 204)
        .end(),
    );
    const server = await served({ ...live, webhook: `http://plant:se%40cret@${host}/hook` });
    await server.post('/api/events', event(1, 'down', { machine: 'a' }));
    expect(await server.metric('piletwin_alerts{kind="down"}')).toBe(1);
    await server.post('/api/events', event(2, 'up', { machine: 'a' }));
    await until(() => heard.length === 3);
    expect(told(heard)).toEqual(['raised down a', 'raised down a', 'cleared down a']);
    expect(heard[0]).toMatchObject({
      since: 1,
      message: 'a is down.',
      authorization: `Basic ${btoa('plant:se@cret')}`,
    });
    expect(await server.metric('piletwin_webhook_failed_total')).toBe(1);
    expect(server.logs).toContain(`the webhook at ${host} fails: 500`);
  });

  it('holds up no event, nor the end, while it hangs', async () => {
    const open = new Set();
    const host = await receiver((_body, _request, response) =>
      open.add(response.on('close', () => open.delete(response))),
    );
    const server = await served({ ...live, webhook: `http://${host}` });
    await server.post('/api/events', event(1, 'down', { machine: 'a' }));
    await until(() => open.size === 1);
    for (let time = 2; time < 12; time++)
      await server.post('/api/events', event(time, time % 2 ? 'down' : 'up', { machine: 'a' }));
    expect([
      (await server.state()).time,
      await server.metric('piletwin_webhook_failed_total'),
      open.size,
    ]).toEqual([11, 0, 1]);
    await server.close();
    await until(() => open.size === 0);
  });
});
