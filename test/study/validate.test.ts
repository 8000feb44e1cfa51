import { expect, test } from 'vitest';
import { InputError, validate } from '../../src/index.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { threadRunner } from '../../src/study/runners/thread-runner.js';
import { validateExperiment } from '../../src/study/validate/validate.js';
import { randomScenario } from '../support/random-shops.js';
import { smallScenario } from '../support/shops.js';

// A race of two jobs: a ends uniformly between 0 and 10, and b always at 8.
const race = {
  version: 1,
  machines: ['m1', 'm2', 'm3'],
  products: {
    a: [{ step: 'weld', time: { m1: 0 }, slack: { uniform: [0, 10] } }],
    b: [{ step: 'weld', time: { m2: 8 } }],
  },
  orders: [
    { id: 'a', product: 'a', due: 7 },
    { id: 'b', product: 'b' },
  ],
};
const options = { scenario: race, rule: 'fifo', threads: 1, replications: 20_000 };

test('gives the promise, the chances and what is critical', async () => {
  const { planned, makespan, onTime, jobs, criticality } = await validate(options);
  expect(planned).toBe(8);
  expect(makespan.p50).toBeCloseTo(8, 2);
  expect(makespan.p90).toBeCloseTo(9, 1);
  expect(onTime.probability).toBeCloseTo(0.7, 1);
  expect(jobs.map((job) => job.onTime)).toEqual([onTime, null]);
  expect(criticality.machines.map(({ id, probability }) => [id, probability.toFixed(1)])).toEqual([
    ['m2', '0.8'],
    ['m1', '0.2'],
    ['m3', '0.0'],
  ]);
  expect(criticality.runs.map(({ job }) => job)).toEqual(['b', 'a']);
});

test('sums the completions and the hours late, and gives the chance of keeping a lead time', async () => {
  const orders = [{ ...race.orders[0], release: 1, due: 8, maxLeadTime: 4, priority: 2.5 }, race.orders[1]];
  const result = await validate({ ...options, scenario: { ...race, orders } });
  expect(result.totalCompletion.mean).toBeCloseTo(1 + 5 + 8, 1);
  // A uniform time up to 10 passes x by (10 - x)² / 20 on average.
  expect(result.totalTardiness.mean).toBeCloseTo(3 ** 2 / 20, 1);
  expect(result.weightedTardiness.mean).toBeCloseTo(2.5 * result.totalTardiness.mean, 5);
  expect(result.leadTimeOverrun.mean).toBeCloseTo(6 ** 2 / 20, 1);
  expect(result.jobs[0].withinLeadTime.probability).toBeCloseTo(0.4, 1);
  expect(result.jobs[1]).toMatchObject({ maxLeadTime: null, withinLeadTime: null });
});

test('a failure counts toward a lead time, under a plan as under a rule', async () => {
  const scenario = smallScenario([{ step: 'weld', time: { m1: 5 } }], {
    orders: [{ id: 'a', product: 'p', release: 1, maxLeadTime: 6 }],
    failures: [{ machines: 'm1', between: 4, repair: 3 }],
  });
  const plan = { version: 1, operations: [{ job: 'a', step: 'weld', machine: 'm1', start: 1, end: 6 }] };
  for (const dispatch of [{ plan }, { rule: 'fifo' }]) {
    const result = await validate({ scenario, ...dispatch, threads: 1, replications: 2 });
    expect([result.leadTimeOverrun.mean, result.totalTardiness.max]).toEqual([5 + 3 - 6, 0]);
  }
});

test('a deadline takes the place of the due dates, and with neither there is no chance', async () => {
  expect((await validate({ ...options, deadline: '570 min' })).onTime.probability).toBeCloseTo(0.95, 2);
  expect((await validate({ ...options, scenario: 'five-piles', replications: 1 })).onTime).toBeNull();
});

test('precision goes on until the interval is that narrow, and no further than it needs', async () => {
  const { makespan, replications } = await validate({ ...options, replications: 100, precision: 0.01 });
  expect(makespan.ci95[1] - makespan.ci95[0]).toBeLessThanOrEqual(0.01);
  expect(replications).toBeLessThan(2 * ((2 * 1.96 * makespan.sd) / 0.01) ** 2);
  await expect(validate({ ...options, precision: 1e-9 })).rejects.toThrow(/limit of 1000000000/);
});

test('results on random shops do not depend on the threads', async () => {
  const runner = threadRunner(3);
  for (let seed = 1; seed <= 12; seed++) {
    const experiment = { shop: compileShop(randomScenario(seed)), dispatch: { rule: 'fifo' } };
    const on = (where) => validateExperiment(experiment, { seed, replications: 50 }, { runner: where });
    expect(await on(runner)).toEqual(await on(inlineRunner));
  }
  await runner.close();
});

test('bad input found on a thread is still an InputError', async () => {
  const failures = [{ machines: 'm1', between: { exponential: 1 }, repair: 1 }];
  const scenario = smallScenario([{ step: 'weld', time: { m1: 20 }, interrupted: 'restart' }], { failures });
  await expect(validate({ scenario, rule: 'fifo', threads: 2 })).rejects.toBeInstanceOf(InputError);
});

test('a signal stops it', async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await expect(
    validate({ ...options, replications: 1e6, signal: controller.signal, onProgress }),
  ).rejects.toThrow('enough');
});
