import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { play } from '../../src/api/play.js';
import { serve } from '../../src/api/serve.js';
import { TWIN_LIMITS } from '../../src/twin/limits.js';
import { StudyPool } from '../../src/twin/studies/study-pool.js';
import { until } from '../support/redis.js';
import {
  atSameSeq,
  clientOf,
  event,
  follow,
  served,
  started,
  startServer,
  weldPlan,
  weldShop,
} from '../support/twin.js';

describe('a simulation on the server', () => {
  it('gives a ws client the state of /api/state, in which A_j rises and falls', async () => {
    const server = await served({ scenario: 'five-piles-reels', rule: 'fifo', paused: true, speed: 200 });
    const client = await follow(server.url);
    const levels = [];
    client.onChange = () => levels.push(client.state.jobs.j1.stocks.reels);
    for (let k = 0; k < 3; k++) await server.post('/api/control', { action: 'step' });
    expect(new Set((await atSameSeq(server, client)).map((state) => JSON.stringify(state))).size).toBe(1);
    await server.post('/api/control', { action: 'play' });
    await until(() => client.state.control.finished);
    const [applied, state] = await atSameSeq(server, client);
    expect(applied).toEqual(state);
    expect(Object.values(state.jobs).map(({ done }) => done)).toEqual([true, true, true, true, true]);
    expect([levels[0], Math.max(...levels) >= 2, levels.at(-1)]).toEqual([0, true, 0]);

    expect((await server.post('/api/control', { action: 'speed', value: -1 })).status).toBe(422);
    expect((await server.post('/api/control', { action: 'close' })).status).toBe(422);
    expect((await server.post('/api/events', [])).status).toBe(409);
  });
});

describe('a live twin on the server', () => {
  const token = 'open-sesame';
  const bearer = { Authorization: `Bearer ${token}` };
  let server: Awaited<ReturnType<typeof startServer>>;
  let twin: ReturnType<typeof clientOf>;
  beforeAll(async () => {
    server = await startServer({
      scenario: weldShop(),
      plan: weldPlan,
      live: true,
      token,
      allowHost: ['twin.test'],
    });
    twin = clientOf(server.url, bearer);
  });
  afterAll(() => server.close());

  it('wants its token, or the cookie that it gives for it', async () => {
    for (const route of ['/api/state', '/api/plan', '/%61pi/state', '/metrics'])
      expect((await server.get(route)).status).toBe(401);
    expect((await server.get('/api/state', { Authorization: 'Bearer open' })).status).toBe(401);
    expect((await server.post('/api/session', { token: 'open' })).status).toBe(401);
    await expect(follow(server.url)).rejects.toThrow('401');
    expect((await server.get('/healthz')).status).toBe(200);

    const [cookie] = (await server.post('/api/session', { token })).headers['set-cookie'];
    expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
    expect(cookie).not.toContain(token);
    const headers = { Cookie: cookie.split(';')[0], Origin: server.url };
    expect((await server.get('/api/state', headers)).status).toBe(200);
    expect((await follow(server.url, {}, { headers })).types[0]).toBe('snapshot');
  });

  it("shuts out another site's page", async () => {
    for (const headers of [
      { Origin: 'http://other.test' },
      { Origin: 'null' },
      { Origin: 'http://127.0.0.1:1' },
      { Host: 'other.test' },
    ]) {
      expect((await twin.post('/api/events', [], headers)).status).toBe(403);
      await expect(follow(server.url, {}, { headers: { ...bearer, ...headers } })).rejects.toThrow('403');
    }
    expect((await twin.get('/api/state', { Host: 'twin.test', Origin: 'https://twin.test' })).status).toBe(
      200,
    );
  });

  it('answers each kind of bad request with its own status', async () => {
    const statusOf = async (...args) => (await twin.post(...args)).status;
    expect(await statusOf('/api/events', '{"id":')).toBe(400);
    expect(await statusOf('/api/events', new Array(TWIN_LIMITS.batchEvents + 1).fill(0))).toBe(413);
    expect(await statusOf('/api/events', undefined, { 'Content-Length': TWIN_LIMITS.messageBytes + 1 })).toBe(
      413,
    );
    expect(await twin.post('/api/events', event(1, 'up', { machine: 'm9' }))).toMatchObject({
      status: 422,
      body: { problems: [{ path: [0, 'machine'] }] },
    });
    const chunked = { 'Transfer-Encoding': 'chunked' };
    expect(await statusOf('/api/events', [], chunked)).toBe(200);
    expect(await statusOf('/api/session', { token: 'x'.repeat(9000) }, chunked)).toBe(413);
    expect(await twin.metric('piletwin_events_refused_total')).toBe(4);
    expect(await statusOf('/api/control', { action: 'play' })).toBe(409);
    expect(await statusOf('/api/whatif', { down: 'm9@1+1' })).toBe(422);
    expect(await statusOf('/api/whatif', { replications: 1e9 })).toBe(422);
    expect((await twin.get('/api/state?at=then')).status).toBe(422);
    expect((await twin.put('/api/plan', { version: 1, operations: [] })).body.error).toContain('leaves out');
  });

  it('studies from the present without changing it, and adopts a plan', async () => {
    expect((await twin.post('/api/events', started(1, 'm1', 'reel'))).body).toEqual({
      accepted: 1,
      duplicates: 0,
    });
    const { body: whatIf } = await twin.post('/api/whatif', {
      down: 'm1@3+10',
      recovery: ['wait', 'reroute'],
      nominal: true,
    });
    expect([whatIf.baseline, ...whatIf.cases].map(({ makespan }) => makespan.mean)).toEqual([8, 18, 8]);
    const { body: replan } = await twin.post('/api/replan', { evaluations: 200 });
    expect(replan.objectives.makespan).toBe(1 + 2 + 3);
    expect((await twin.get('/api/plan')).body).toEqual(weldPlan);

    await twin.put('/api/plan', replan.plan);
    expect((await twin.get('/api/plan')).body).toEqual(replan.plan);
    await until(async () => (await twin.state()).forecast?.makespan.p90 === 6);
    expect((await twin.get('/api/state?at=2024-01-01T01:30+01:00')).body.state).toMatchObject({
      time: 0.5,
      machines: { m1: { status: 'unknown' } },
    });
  });
});

describe('play', () => {
  it("plays the twin's own plan into it, and says why it cannot", async () => {
    const scenario = weldShop();
    const server = await served({ scenario, plan: weldPlan, live: true, token: 't' });
    const options = { scenario, to: server.url, speed: 1e6, token: 't' };
    expect(await play(options)).toEqual({ events: 6, makespan: 7 });
    expect(await clientOf(server.url, { Authorization: 'Bearer t' }).state()).toMatchObject({
      jobs: { a: { completion: 7 } },
      anomalies: [],
    });
    await expect(play({ ...options, token: 'u' })).rejects.toThrow('answered 401');
    await expect(play({ ...options, scenario: 'five-piles' })).rejects.toThrow('not for this scenario');
  });
});

describe('serve', () => {
  it.each([
    [{ host: '0.0.0.0' }, 'give --token'],
    [{ token: '' }, 'token: expected'],
    [{ data: 'folder' }, 'add --live'],
    [{ live: true, speed: 2 }, 'is for a simulation'],
    [{ speed: 0 }, 'speed: expected'],
    [{ port: 70_000 }, 'port: past the limit'],
  ])('refuses %j', async (options, message) => {
    await expect(serve({ scenario: weldShop(), plan: weldPlan, port: 0, ...options })).rejects.toThrow(
      message,
    );
  });

  it('refuses a study past the limit, and stops one whose client leaves or whose server does', async () => {
    const studies = new StudyPool(1);
    const endless = ({ signal }) => new Promise((_, reject) => signal.addEventListener('abort', reject));
    const [leaving, staying] = [new AbortController(), new AbortController()];
    const [first, second] = [leaving, staying].map(({ signal }) =>
      studies.run(signal, endless).catch(({ message }) => message),
    );
    await expect(studies.run(staying.signal, endless)).rejects.toMatchObject({ status: 429 });
    leaving.abort();
    expect([await first, studies.running]).toEqual(['the study was stopped', 1]);
    await studies.close();
    expect(await second).toBe('the twin is stopping');
  });
});
