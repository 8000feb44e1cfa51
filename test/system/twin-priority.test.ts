import { describe, expect, it } from 'vitest';
import { check } from '../../src/api/check.js';
import { play } from '../../src/api/play.js';
import { schedule } from '../../src/api/schedule.js';
import { scratchFolder } from '../support/cli.js';
import { until } from '../support/redis.js';
import { event, served } from '../support/twin.js';

const order = (id, more = {}) => ({ id, product: 'P', ...more });
const scenario = {
  version: 1,
  machines: ['a', 'b'],
  products: { P: [{ step: 's', time: { a: 4, b: 4 } }] },
  orders: [order('first'), order('free'), order('pin')],
};
const run = (job, machine, start, more) => ({
  job,
  step: 's',
  run: 1,
  machine,
  start,
  end: start + 4,
  ...more,
});
const plan = {
  version: 1,
  follow: 'priority',
  operations: [
    run('first', 'a', 0, { rank: 1, alternatives: [] }),
    run('free', 'b', 0, { rank: 2 }),
    run('pin', 'a', 6, { rank: 3, pinned: true }),
  ],
};
const byJob = ({ operations }) =>
  Object.fromEntries(operations.map((operation) => [operation.job, operation]));
const planOf = async (server) => (await server.get('/api/plan')).body;

describe('a priority plan in a twin', () => {
  it('survives PUT, a restart and new orders, which go last and leave the way clear for a pin', async () => {
    const options = { scenario, rule: 'fifo', live: true, data: scratchFolder() };
    const first = await served(options);
    expect((await first.put('/api/plan', plan)).body).toEqual(plan);
    await first.close();
    const server = await served(options);
    expect(await planOf(server)).toEqual(plan);

    const added = [order('late', { due: 99 }), order('soon', { due: 9 })];
    await server.post(
      '/api/events',
      added.map((one) => event(0, 'ordered', { order: one })),
    );
    const repaired = await planOf(server);
    expect(byJob(repaired)).toMatchObject({ ...byJob(plan), soon: { rank: 4 }, late: { rank: 5 } });
    expect(repaired.follow).toBe('priority');
    expect(
      (await check({ scenario: { ...scenario, orders: [...scenario.orders, ...added] }, plan: repaired }))
        .valid,
    ).toBe(true);
    const { drift } = await until(async () => {
      const { forecast } = await server.state();
      return forecast?.jobs.late && forecast;
    });
    expect(drift).toBe(0);
  });

  it('takes a run on an alternative as planned, and any other machine as an anomaly', async () => {
    const server = await served({ scenario, plan, live: true });
    const worked = (job, machine, time) =>
      ['started', 'finished'].map((type, k) => event(time + k, type, { job, step: 's', machine }));
    await server.post('/api/events', [
      ...worked('first', 'b', 0),
      ...worked('free', 'a', 0),
      ...worked('pin', 'b', 6),
    ]);
    expect((await server.state()).anomalies.map(({ reason }) => reason)).toEqual([
      'first s ran on b, but was planned on a',
      'pin s ran on b, but was planned on a',
    ]);
  });

  it('is what play follows', async () => {
    const server = await served({ scenario, plan, live: true });
    expect((await play({ scenario, to: server.url, speed: 1e6 })).makespan).toBe(10);
  });

  it('is followed by a simulation, which moves a run to a free machine, also after a reset', async () => {
    const single = { ...scenario, orders: [order('free', { release: 1 })] };
    const server = await served({ scenario: single, rule: 'fifo', paused: true });
    const loose = { ...plan, operations: [run('free', 'b', 1, { rank: 7 })] };
    await server.put('/api/plan', loose);
    await server.post('/api/control', { action: 'reset' });
    expect(await planOf(server)).toEqual(loose);
    await server.post('/api/room/breakdown', { machine: 'b', at: 0, for: 9 });
    await server.post('/api/control', { action: 'step' });
    expect((await server.state()).machines.a).toMatchObject({ job: 'free', start: 1 });
  });

  it('is replanned to a sequence by default, and as schedule does on request, both keeping the pin', async () => {
    const server = await served({ scenario, plan, live: true });
    const replan = async (body) => (await server.post('/api/replan', { evaluations: 100, ...body })).body;
    const [optimized, scheduled] = [await replan({}), await replan({ schedule: true })];
    expect([optimized.plan.follow, optimized.objectives.makespan]).toEqual([undefined, 10]);
    expect(scheduled).toEqual(
      JSON.parse(JSON.stringify(await schedule({ scenario, plan, evaluations: 100, threads: 1 }))),
    );
    for (const answer of [optimized, scheduled])
      expect(byJob(answer.plan).pin).toMatchObject({ machine: 'a', start: 6, pinned: true });
    expect((await replan({ schedule: true, robust: true })).error).toMatch(/^robust: /);
  });
});
