import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/api/simulate.js';
import { scratchFolder } from '../support/cli.js';
import { until } from '../support/redis.js';
import {
  event,
  fakeAdapter,
  finished,
  hoursFromNow,
  served,
  started,
  weldPlan,
  weldShop,
} from '../support/twin.js';

const ids = ({ body }) => body.map(({ id }) => id).join(' ');

describe('GET /api/events', () => {
  it('filters, pages, and gives CSV in which text stays text', async () => {
    const server = await served({
      scenario: weldShop({ start: '2027-03-01T06:00', timeZone: 'Europe/Oslo' }),
      rule: 'fifo',
      live: true,
    });
    await server.post('/api/events', [
      started(0, 'm1', 'reel', { id: 's' }),
      event(1, 'ordered', { id: 'o', order: { id: 'ab', product: 'pile', quantity: 2 } }),
      started(1, 'm2', 'reel', { id: '=1+1', job: 'ab#2' }),
      finished(2, 'm1', 'reel', { id: 'f' }),
    ]);
    const list = (query) => server.get(`/api/events?${query}`);
    expect(ids(await list('machine=m1'))).toBe('f s');
    expect([ids(await list('job=a')), ids(await list('job=ab'))]).toEqual(['f s', '=1+1 o']);
    expect(ids(await list('from=1&to=2027-03-01T07:30'))).toBe('=1+1 o');
    expect(ids(await list('limit=2&offset=1'))).toBe('=1+1 o');
    const first = await list('limit=3');
    const second = await server.get(/<(.*)>/.exec(first.headers.link)[1]);
    expect([ids(first), ids(second), second.headers.link]).toEqual(['f =1+1 o', 's', undefined]);
    for (const query of ['from=then', 'limit=-1', 'format=xml']) expect((await list(query)).status).toBe(422);

    const { body } = await server.get('/api/events?machine=m2', { Accept: 'text/csv' });
    expect(body).toMatch(
      /^\ufefftime,type,machine,job,step,.*\r\n2027-03-01T07:00:00\+01:00,started,m2,ab#2,reel,+'=1\+1,+false,3\r\n$/,
    );
  });

  it('gives a CSV that reads back without what was retracted, even with the retraction filtered out', async () => {
    const server = await served({ scenario: weldShop(), plan: weldPlan, live: true });
    await server.post('/api/events', [
      started(0, 'm1', 'reel'),
      started(0, 'm2', 'reel'),
      finished(2, 'm1', 'reel'),
      finished(2, 'm2', 'reel'),
      event(2, 'arrived', { job: 'a', step: 'reel', run: 1 }),
      event(2, 'status', { machine: 'm1', status: 'idle' }),
      event(2, 'scrapped', { id: 'slip', job: 'a', step: 'reel' }),
      event(2, 'retracted', { event: 'slip' }),
    ]);
    for (const query of ['', '&job=a']) {
      const from = join(scratchFolder(), 'events.csv');
      writeFileSync(from, (await server.get(`/api/events?format=csv${query}`)).body);
      const { jobs } = await simulate({ scenario: weldShop(), from, rule: 'fifo' });
      // Only the weld of 3 h is left.
      expect(jobs[0].completion).toBe(5);
    }
  });

  it("lists a simulation's events in the same way", async () => {
    const server = await served({ scenario: weldShop(), plan: weldPlan, paused: true });
    for (let k = 0; k < 2; k++) await server.post('/api/control', { action: 'step' });
    const { body } = await server.get('/api/events?machine=m1&from=2&limit=2&offset=1');
    expect(body.map(({ type, time }) => `${type} ${time}`)).toEqual(['started 2', 'finished 2']);
  });
});

describe("a feed's bad message", () => {
  it('is kept, counted and told of until it is dropped, and a wrong clock gives way to the arrival', async () => {
    const lines = [`${hoursFromNow(0)}|execution|READY`, 'noise', `${hoursFromNow(8760)}|execution|ACTIVE`];
    const { port } = await fakeAdapter((socket) => socket.write(`${lines.join('\n')}\n`));
    const scenario = weldShop({ start: hoursFromNow(-2) });
    const server = await served({ scenario, rule: 'fifo', live: true, shdr: `m1=127.0.0.1:${port}` });
    await until(async () => (await server.state()).machines.m1.status === 'working');
    expect((await server.state()).time).toBeCloseTo(2, 1);
    expect(server.logs).toContainEqual(expect.stringContaining('timed by their arrival'));

    expect((await server.get('/api/refused')).body).toMatchObject([
      { feed: 'shdr:m1', payload: 'noise', reason: expect.stringContaining('expected TIME|ITEM|VALUE') },
    ]);
    expect(await server.metric('piletwin_alerts{kind="refused"}')).toBe(1);
    expect((await server.send('DELETE', '/api/refused')).body).toEqual({ dropped: 1 });
    expect(await server.metric('piletwin_alerts{kind="refused"}')).toBe(0);
  });
});
