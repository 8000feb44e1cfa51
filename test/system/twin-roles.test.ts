import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { token } from '../../src/api/token.js';
import { Guard } from '../../src/twin/access/guard.js';
import { TwinServer } from '../../src/twin/server/server.js';
import { scratchFolder } from '../support/cli.js';
import { clientOf, follow, openLive, served, started, weldPlan, weldShop } from '../support/twin.js';

const bearer = (secret) => ({ Authorization: `Bearer ${secret}` });

async function withRoles(options) {
  const tokens = join(scratchFolder(), 'tokens.json');
  const secrets = {};
  for (const role of ['view', 'report', 'plan'])
    secrets[role] = (await token({ name: `the ${role}`, role, tokens })).token;
  const server = await served({ scenario: weldShop(), plan: weldPlan, tokens, token: 'master', ...options });
  return { server, tokens, secrets, as: (role) => clientOf(server.url, bearer(secrets[role] ?? role)) };
}

/** The least that each route needs. Any other GET under /api needs `view`, and any other route `plan`. */
const LEAST = {
  none: [
    'GET /',
    'GET /healthz',
    'GET /readyz',
    'GET /assets/icon.svg',
    'GET /assets/app.css',
    'GET /assets/app.js',
  ],
  view: ['GET /metrics', 'POST /api/room/download/:format'],
  report: ['POST /api/events'],
};

async function everyRoute() {
  const { twin, services } = await openLive(weldShop());
  const server = new TwinServer(
    { twin },
    { guard: new Guard({ host: '127.0.0.1', allowHosts: [] }), services },
  );
  await server.close();
  const routes = server.app.routes
    .filter(({ method }) => method !== 'ALL')
    .map(({ method, path }) => `${method} ${path}`);
  return [...new Set(routes)].filter((route) => route !== 'POST /api/session');
}

describe('roles', () => {
  it('let each token use the routes of its role, and no other', async () => {
    const { as, server, secrets } = await withRoles({ live: true });
    const routes = await everyRoute();
    expect(routes).toEqual(
      expect.arrayContaining([...Object.values(LEAST).flat(), 'PUT /api/plan', 'POST /api/whatif']),
    );
    const holders = ['none', 'view', 'report', 'plan', 'master'];
    for (const route of routes) {
      const least =
        Object.keys(LEAST).find((role) => LEAST[role].includes(route)) ??
        (route.startsWith('GET /api/') ? 'view' : 'plan');
      const [method, path] = route.split(' ');
      // A body that is no JSON gets past the guard, and no further.
      const answers = await Promise.all(
        holders.map((holder) =>
          as(holder).send(method, path, method === 'GET' || method === 'DELETE' ? undefined : '{'),
        ),
      );
      const outcomes = answers.map(({ status }) =>
        [401, 403].includes(status) || status >= 500 ? status : 'let in',
      );
      const expected = holders.map((_, rank) =>
        rank >= holders.indexOf(least) ? 'let in' : rank === 0 ? 401 : 403,
      );
      expect(outcomes, route).toEqual(expected);
    }
    expect((await follow(server.url, {}, { headers: bearer(secrets.view) })).types[0]).toBe('snapshot');
  });

  it("go with a page's cookie, and end with the token, of which the file holds nothing that signs in", async () => {
    const { server, tokens, secrets, as } = await withRoles({ live: true });
    const [cookie] = (await server.post('/api/session', { token: secrets.view })).headers[
      'set-cookie'
    ][0].split(';');
    const page = clientOf(server.url, { Cookie: cookie });
    expect((await page.get('/api/session')).body).toEqual({ name: 'the view', role: 'view' });
    expect((await page.put('/api/plan', weldPlan)).status).toBe(403);
    const text = readFileSync(tokens, 'utf8');
    expect([
      text.includes(secrets.view),
      text.includes(cookie.split('=')[1]),
      statSync(tokens).mode & 0o077,
    ]).toEqual([false, false, 0]);

    await token({ name: 'the view', tokens, revoke: true });
    const statuses = () =>
      Promise.all(
        [page, as('view'), as('plan'), as('master')].map(async ({ get }) => (await get('/api/state')).status),
      );
    expect(await statuses()).toEqual([401, 401, 200, 200]);
    writeFileSync(tokens, '{ "version": 1, ');
    expect(await statuses()).toEqual([401, 401, 401, 200]);
    expect(server.logs).toContainEqual(expect.stringContaining(`${tokens}:1`));
  });

  it('leave their names with every change, and a repeat from another token changes none', async () => {
    const { as } = await withRoles({ live: true });
    const event = started(1, 'm1', 'reel');
    await as('report').post('/api/events', event);
    expect((await as('plan').post('/api/events', event)).body.duplicates).toBe(1);
    await as('plan').put('/api/plan', weldPlan);
    expect((await as('view').get('/api/events')).body).toMatchObject([
      { by: 'the report', sender: 'the report' },
    ]);
    expect((await as('view').get('/api/changes')).body.slice(0, 2)).toMatchObject([
      { what: 'plan', by: 'the plan' },
      { what: 'plan', by: null },
    ]);

    const simulation = await withRoles({ paused: true });
    for (const action of ['step', 'fly']) await simulation.as('plan').post('/api/control', { action });
    expect((await simulation.as('view').get('/api/changes')).body).toMatchObject([
      { what: 'control', by: 'the plan', time: 2 },
    ]);
  });

  it('are refused in words where the command is wrong', async () => {
    const tokens = join(scratchFolder(), 'tokens.json');
    await token({ name: 'wall', role: 'view', tokens });
    for (const [options, message] of [
      [{ name: 'wall', role: 'plan' }, 'has a token already'],
      [{ name: 'walk', revoke: true }, 'unknown token "walk"'],
      [{ name: 'desk', role: 'admin' }, 'unknown role "admin"'],
      [{ name: 'desk' }, 'give the token a --role'],
      [{ name: 'a\nb', role: 'view' }, 'a name of one line'],
    ])
      await expect(token({ ...options, tokens })).rejects.toThrow(message);
    await expect(served({ scenario: weldShop(), rule: 'fifo', tokens: `${tokens}x` })).rejects.toThrow(
      'tokens.jsonx',
    );
  });
});
