import { expect, test } from 'vitest';
import { check } from '../../src/api/check.js';
import { twoMachines } from '../support/floor.js';
import { event, served } from '../support/twin.js';

const roll = (time, type, job) => event(time, type, { machine: 'a', job, step: 'roll' });
const scenario = twoMachines({
  machines: ['a'],
  products: { P: [{ step: 'roll', time: { a: 10 } }] },
  orders: Array.from({ length: 12 }, (_, k) => ({ id: `j${k}`, product: 'P' })),
});

test("what-ifs and replanning go at the floor's pace, and a plan is still valid in the scenario's times", async () => {
  const server = await served({ scenario, rule: 'fifo', live: true });
  // Ten runs of 15 h leave two, which end at hour 170 by the scenario and at 180 by the floor.
  const from = Array.from({ length: 10 }, (_, k) => [
    roll(15 * k, 'started', `j${k}`),
    roll(15 * k + 15, 'finished', `j${k}`),
  ]).flat();
  await server.post('/api/events', from);
  const ask = async (route, body) => (await server.post(route, body)).body;
  const whatIf = await ask('/api/whatif', { down: 'a@now+1', recovery: 'wait', replications: 30 });
  const optimized = await ask('/api/replan', { evaluations: 50 });
  const scheduled = await ask('/api/replan', { evaluations: 50, schedule: true });
  for (const end of [
    whatIf.baseline.makespan.mean,
    optimized.objectives.makespan,
    scheduled.risk.makespan.mean,
  ])
    expect(Math.abs(end - 180)).toBeLessThan(2);
  for (const { plan } of [optimized, scheduled]) {
    expect(plan.operations.at(-1).end).toBe(170);
    expect((await check({ scenario, from, plan })).valid).toBe(true);
  }
});

test('GET /api/kpis gives the figures of a span', async () => {
  const server = await served({ scenario, rule: 'fifo', live: true });
  await server.post('/api/events', [
    roll(2, 'started', 'j0'),
    event(4, 'down', { machine: 'a', reason: 'jam' }),
    event(5, 'up', { machine: 'a' }),
    roll(15, 'finished', 'j0'),
  ]);
  // Of 16 h, 12 go into a run that should take 10.
  expect((await server.get('/api/kpis?from=0&to=2024-01-01T16:00Z')).body).toMatchObject({
    machines: [{ id: 'a', availability: 12 / 16, performance: 10 / 12, quality: 1, oee: 10 / 16 }],
    throughput: { jobs: 1 },
    downtime: [{ reason: 'jam', hours: 1 }],
  });
  expect((await server.get('/api/kpis?from=5')).body).toMatchObject({
    to: 15,
    machines: [{ availability: 1 }],
    downtime: [],
  });
  expect((await server.get('/api/kpis?from=5&to=4')).status).toBe(422);
});
