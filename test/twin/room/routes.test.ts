import { expect, test } from 'vitest';
import { event, served, started, weldPlan, weldShop } from '../../support/twin.js';

const simulation = () => served({ scenario: weldShop(), plan: weldPlan, paused: true });
const spans = ({ operations }) => operations.map(({ machine, start, end }) => `${machine} ${start}-${end}`);

/** The last line of a study's answer. */
async function study(server, name, request, id = 'form') {
  const response = await fetch(`${server.url}/api/room/studies/${name}?id=${id}`, {
    method: 'POST',
    body: JSON.stringify(request),
  });
  return JSON.parse((await response.text()).trim().split('\n').at(-1));
}

test('the page and its files need no token and allow no outside source, but its data needs the token', async () => {
  const server = await served({ scenario: weldShop(), rule: 'fifo', token: 'secret' });
  const page = await server.get('/');
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  const files = [...page.body.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => server.get(`/${path}`));
  expect((await Promise.all(files)).map(({ status }) => status)).toEqual([200, 200, 200]);
  for (const route of ['/api/room', '/api/room/timeline']) expect((await server.get(route)).status).toBe(401);
  expect((await server.post('/api/room/upload', 'version: 1')).status).toBe(401);
});

test('the timeline shows an injected breakdown that is still ahead, and the delay that it will cause', async () => {
  const server = await simulation();
  await server.post('/api/room/breakdown', { machine: 'm3', at: 5, for: 2 });
  const { body } = await server.get('/api/room/timeline');
  expect(spans(body)).toEqual(['m1 0-2', 'm1 2-4', 'm3 4-9']);
  expect(body).toMatchObject({
    now: 0,
    started: 1,
    stoppages: [{ machine: 'm3', status: 'down', start: 5, end: 7 }],
  });
  expect(spans({ operations: body.planned })).toEqual(['m1 0-2', 'm1 2-4', 'm3 4-7']);
});

test('a live timeline joins a stoppage to its forecast, and gives the past with no forecast', async () => {
  const server = await served({ scenario: weldShop(), plan: weldPlan, live: true });
  await server.post('/api/events', [
    started(1, 'm1', 'reel'),
    event(2, 'down', { machine: 'm1', for: 3 }),
    event(2.5, 'up', { machine: 'm2' }),
  ]);
  const { body } = await server.get('/api/room/timeline');
  expect(spans(body)).toEqual(['m1 1-6', 'm1 6-8', 'm3 8-11']);
  expect(body.stoppages).toEqual([{ machine: 'm1', status: 'down', start: 2, end: 5 }]);
  expect(spans((await server.get('/api/room/timeline?at=1.5')).body)).toEqual(['m1 1-1.5']);
  expect((await server.post('/api/room/scenarios/five-piles')).status).toBe(409);
});

test("a form's new study replaces its old one, so that quick clicks are never refused", async () => {
  const server = await simulation();
  const request = { from: 'start', objectives: ['makespan'] };
  const answers = await Promise.all([1, 2, 3, 4].map(() => study(server, 'optimize', request)));
  for (const { error } of answers) expect(error ?? 'Stopped').toMatch(/^Stopped/);
  const { search, result, baseline } = (await study(server, 'optimize', request)).result;
  expect([result.objectives.makespan, baseline.operations.at(-1).end]).toEqual([5, 7]);
  expect((await server.get(`/api/room/searches/${search}/0`)).body.operations.at(-1).end).toBe(5);
  expect((await server.get(`/api/room/searches/${search}/99`)).status).toBe(404);
});

test('a what-if gets one answer from the page and from the API', async () => {
  const scenario = weldShop();
  scenario.products.pile[0].slack = { uniform: [0, 2] };
  const server = await served({ scenario, plan: weldPlan, live: true });
  const down = { machine: 'm1', at: '20', for: 3 };
  const { result } = await study(server, 'whatif', { from: 'now', ...down });
  expect(result).toEqual((await server.post('/api/whatif', { down, timelines: true })).body);
  expect(result).toMatchObject({ replications: 1000, breakdowns: [{ at: 20, for: 3 }] });
});

test('an empirical reconstruction opens as it is, not optimized', async () => {
  const server = await simulation();
  await server.post('/api/room/scenarios/five-piles-empirical');
  const { operations } = (await server.get('/api/plan')).body;
  expect(Math.max(...operations.map(({ end }) => end))).toBe(57);
});

test('bad requests are refused in words, and the shop stays as it was', async () => {
  const server = await simulation();
  expect((await study(server, 'whatif', { from: 'now', machine: 'm9', for: 1 })).error).toMatch(
    /unknown machine.*m9/,
  );
  expect((await study(server, 'sweep', { from: 'now', for: 0 })).error).toMatch(/more than 0 hours/);
  expect((await server.post('/api/room/scenarios/..%2Fpackage.json')).body.error).toMatch(
    /unknown bundled scenario/,
  );
  expect((await server.post('/api/room/upload?name=shop.yaml', 'machines: [')).body.error).toMatch(
    /^shop\.yaml:1/,
  );
  const tooLarge = await server.post('/api/room/upload', undefined, { 'Content-Length': 33 * 2 ** 20 });
  expect(tooLarge).toMatchObject({ status: 413, body: { error: expect.stringContaining('limit') } });
  expect(Object.keys((await server.state()).jobs)).toEqual(['a']);
});
