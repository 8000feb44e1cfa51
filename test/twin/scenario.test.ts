import { describe, expect, it } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { HOUR } from '../../src/shop/time.js';
import { scratchFolder } from '../support/cli.js';
import { twoMachines } from '../support/floor.js';
import { event, openLive, served } from '../support/twin.js';

const [ROLL, WELD] = twoMachines().products.P;
const orders = ['j1', 'j2', 'j3'].map((id) => ({ id, product: 'P' }));
const before = twoMachines({ orders });
const withSteps = (steps, machines = ['a', 'b']) => twoMachines({ orders, machines, products: { P: steps } });
const painted = withSteps([ROLL, WELD, { step: 'paint', time: { c: 1 } }], ['a', 'b', 'c']);
const at = (time, type, job, step, machine) => event(time, type, { job, step, machine });

/** j1 is delivered, j2 is being rolled, and j3 has not begun. */
const soFar = () => [
  at(0, 'started', 'j1', 'roll', 'a'),
  at(10, 'finished', 'j1', 'roll', 'a'),
  at(10, 'started', 'j1', 'weld', 'b'),
  at(20, 'finished', 'j1', 'weld', 'b'),
  at(20, 'started', 'j2', 'roll', 'a'),
];
const routes = ({ jobs }) =>
  Object.values(jobs).map(({ done, finished }) => `${Object.keys(finished)}${done ? ' done' : ''}`);

describe('PUT /api/scenario', () => {
  it('says what a change will do, makes it for work that has not begun, and keeps it over a restart', async () => {
    const options = { scenario: before, rule: 'fifo', live: true, data: scratchFolder() };
    const server = await served(options);
    await server.post('/api/events', soFar());
    const { revisions } = await server.state();
    const { changes } = (await server.put('/api/scenario?dry=true', painted)).body;
    expect(changes).toEqual(
      expect.arrayContaining([
        'machine c is added',
        'the new route of P is taken by j3',
        'the old route of P is kept by j2',
      ]),
    );
    expect([(await server.get('/api/scenario')).body, (await server.state()).revisions]).toEqual([
      before,
      revisions,
    ]);

    expect((await server.put('/api/scenario', painted)).body).toEqual({ dry: false, changes });
    // In the instant of the last event, and naming what only the new scenario has.
    expect((await server.post('/api/events', event(20, 'down', { machine: 'c' }))).status).toBe(200);
    const state = await server.state();
    expect(routes(state)).toEqual(['roll,weld done', 'roll,weld', 'roll,weld,paint']);
    expect([state.machines.c.status, state.anomalies, state.revisions.shop === revisions.shop]).toEqual([
      'down',
      [],
      false,
    ]);
    expect(
      (await server.get('/api/plan')).body.operations.filter(({ step }) => step === 'paint'),
    ).toMatchObject([{ job: 'j3', start: 50 }]);
    expect(Object.keys((await server.get('/api/state?at=15')).body.state.machines)).toEqual(['a', 'b']);
    expect((await server.get('/api/room/timeline')).status).toBe(200);

    await server.close();
    const restarted = await served(options);
    expect({ ...(await restarted.state()), forecast: null }).toEqual({ ...state, forecast: null });
    expect((await restarted.get('/api/scenario')).body).toEqual(painted);
  });

  it('takes YAML, and changes nothing on a bad or huge scenario, a moved start or a misspelt dry', async () => {
    const server = await served({ scenario: before, rule: 'fifo', live: true });
    await server.post('/api/events', soFar());
    for (const [query, body, message] of [
      ['', withSteps([ROLL, WELD], ['a']), 'unknown machine'],
      ['', { ...before, start: '2025-01-01' }, 'the start cannot move'],
      ['', withSteps([ROLL], ['a']), 'j2 could not be finished'],
      ['?dry=maybe', painted, 'expected true or false'],
      ['?dryrun=true', painted, 'unknown parameter'],
    ])
      expect(await server.put(`/api/scenario${query}`, body)).toMatchObject({
        status: 422,
        body: { error: expect.stringContaining(message) },
      });
    expect(await server.put('/api/scenario', `a: [${'1,'.repeat(200_000)}1]`)).toMatchObject({
      status: 413,
      body: { error: expect.stringContaining('send it as JSON') },
    });
    expect((await server.get('/api/scenario')).body).toEqual(before);
    const yaml = Object.entries(painted)
      .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
      .join('\n');
    await server.put('/api/scenario', yaml);
    expect((await server.get('/api/scenario')).body).toEqual(painted);
  });
});

describe('a changed scenario', () => {
  it('at a restart may sell a machine and rename a step, and the history keeps the old names', async () => {
    const data = scratchFolder();
    const first = await openLive(before, { data });
    await first.twin.receive(soFar());
    first.close();
    const sold = withSteps([{ step: 'bend', time: { c: 5 } }, WELD], ['c', 'b']);
    const { twin, state, logs } = await openLive(sold, { data });
    expect(logs).toContain(
      'the scenario has changed: machine a finishes j2 roll, and then takes no more work',
    );
    expect(routes(state())).toEqual(['roll,weld done', 'roll,weld', 'bend,weld']);
    expect(twin.stateAt(5 * HOUR).machines.a).toMatchObject({ job: 'j1', step: 'roll' });
    expect(Object.keys(state().machines)).toEqual(['c', 'b', 'a']);
    await twin.receive(at(30, 'finished', 'j2', 'roll', 'a'));
    expect([Object.keys(state().machines), state().anomalies]).toEqual([['c', 'b'], []]);
    expect(toPlan(twin.shop, twin.plan()).operations).toContainEqual(
      expect.objectContaining({ job: 'j3', step: 'bend', machine: 'c' }),
    );
  });

  it.each([[['a', 'c']], [['a', 'b', 'c']]])(
    'does not hold a run to a machine that has lost its step, among %j',
    async (machines) => {
      const { twin, state } = await openLive(before);
      twin.adopt(toPlan(twin.shop, twin.plan()));
      await twin.receive(soFar());
      await twin.revise(compileShop(withSteps([ROLL, { step: 'weld', time: { c: 5 } }], machines)), false);
      await twin.receive([at(30, 'finished', 'j2', 'roll', 'a'), at(30, 'started', 'j2', 'weld', 'c')]);
      expect([state().machines.c.job, state().anomalies]).toEqual(['j2', []]);
    },
  );

  it('may move the start only while there is no event', async () => {
    const data = scratchFolder();
    (await openLive(before, { data })).close();
    const moved = await openLive({ ...before, start: '2025-01-01' }, { data });
    await moved.twin.receive(event('2025-01-01T02:00Z', 'up', { machine: 'a' }));
    expect(moved.state().time).toBe(2);
    moved.close();
    await expect(openLive(before, { data })).rejects.toThrow('the start cannot move');
  });

  it('holds from the true present once a leap is retracted, and takes late events under the old one', async () => {
    const [clean, muddled] = [await openLive(before), await openLive(before)];
    const [late, ...others] = soFar();
    const next = at(21, 'started', 'j3', 'paint', 'c');
    await clean.twin.receive([late, ...others]);
    await muddled.twin.receive([...others, event(9000, 'up', { id: 'typo', machine: 'b' })]);
    for (const { twin } of [clean, muddled]) {
      await twin.revise(compileShop(painted), false);
      await twin.receive(next);
    }
    await muddled.twin.receive([late, event(0, 'retracted', { event: 'typo' })]);
    expect(muddled.state()).toEqual(clean.state());
    expect(clean.state().machines.c.step).toBe('paint');
  });

  it('notes a late event from before it that names what only it has', async () => {
    const { twin, state } = await openLive(before);
    await twin.receive(soFar());
    await twin.revise(compileShop(painted), false);
    await twin.receive(at(5, 'started', 'j3', 'paint', 'c'));
    expect(state().anomalies).toMatchObject([{ time: 5 }]);
  });
});
