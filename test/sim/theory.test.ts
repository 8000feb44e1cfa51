import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { validate } from '../../src/index.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { emptySnapshot } from '../../src/shop/snapshot.js';
import { HOUR } from '../../src/shop/time.js';
import { kernelFor } from '../../src/sim/experiment.js';
import { Draws } from '../../src/sim/random/draws.js';
import { simulateExperiment } from '../../src/study/simulate.js';
import { smallScenario } from '../support/shops.js';

const fifo = (scenario) => ({ shop: compileShop(scenario), dispatch: { rule: 'fifo' } });
const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Within four standard errors of the mean of independent samples, which must be few enough percent to tell. */
function expectMeanNear(samples, expected) {
  const mean = average(samples);
  const error = Math.sqrt(average(samples.map((value) => (value - mean) ** 2)) / (samples.length - 1));
  expect(Math.abs(mean - expected)).toBeLessThan(4 * error);
  expect(error).toBeLessThan(0.04 * expected);
}

// Erlang C, with service rate 1: M/M/1 at 0.6 waits 0.6 / 0.4; M/M/3 at 2 waits with chance 4/9, for 1 / (3 - 2).
test.each([
  [1, 0.6, 1.5],
  [3, 2, 4 / 9],
])('the mean wait of M/M/%i', (servers, arrivalRate, wait) => {
  const machines = times(servers, (index) => `m${index}`);
  const waits = times(8 * servers, (seed) => {
    const random = seedrandom.tychei(`arrivals ${seed}`);
    let release = 0;
    const orders = times(servers === 1 ? 7000 : 4000, (id) => {
      release -= Math.log(1 - random()) / arrivalRate;
      return { id, product: 'p', release };
    });
    const steps = [{ step: 'serve', time: { servers: 0 }, slack: { exponential: 1 } }];
    const { jobs } = simulateExperiment(
      fifo(smallScenario(steps, { machines, groups: { servers: machines }, orders })),
      { seed },
    );
    return average(jobs.slice(100).map((job) => job.waiting));
  });
  expectMeanNear(waits, wait);
});

test.each(['busy', 'calendar'])('availability is MTBF / (MTBF + MTTR) on the %s clock', (clock) => {
  const failures = [
    { machines: 'm1', between: { exponential: 20 }, repair: { lognormal: { mean: 5, sd: 2 } }, clock },
  ];
  const experiment = fifo(smallScenario([{ step: 'weld', time: { m1: 20_000 } }], { failures }));
  expectMeanNear(
    times(20, (seed) => simulateExperiment(experiment, { seed }).machines[0].availability),
    20 / 25,
  );
});

test.each([
  [0, 1, 1],
  [2, 1, 1],
  [1, 1, 0.8],
])('a two-machine line with a buffer of %i and rates %d and %d has its throughput', (buffer, a, b) => {
  const jobs = 2000;
  const steps = [
    { step: 'cut', time: { m1: 0 }, slack: { exponential: 1 / a }, occupies: { buffer: 1 } },
    { step: 'weld', time: { m2: 0 }, slack: { exponential: 1 / b }, vacates: { buffer: 1 } },
  ];
  const orders = [{ id: 'a', product: 'p', quantity: jobs }];
  const kernel = kernelFor(fifo(smallScenario(steps, { orders, spaces: { buffer: buffer + 1 } })), {
    seed: 1,
  });
  const r = a / b;
  expectMeanNear(
    times(15, (replication) => jobs / (kernel.run(replication).makespan / HOUR)),
    b * (r === 1 ? (buffer + 2) / (buffer + 3) : 1 - (1 - r) / (1 - r ** (buffer + 3))),
  );
});

// With n of N machines down, failures come at (N - n) / MTBF, and repairs at min(n, fitters) / MTTR.
test.each([1, 2])(
  '%i fitter(s) for five machines leave as many down as the machine-repair queue',
  (fitters) => {
    const [machines, between, repair] = [times(5, (index) => `m${index}`), 10, 3];
    const weights = [1];
    for (let n = 1; n <= 5; n++)
      weights.push((weights[n - 1] * (5 - n + 1) * repair) / between / Math.min(n, fitters));
    const meanOf = (value) => average(weights.map((weight, n) => weight * value(n))) / average(weights);
    const failures = [
      {
        machines,
        between: { exponential: between },
        repair: { exponential: repair },
        clock: 'calendar',
        needs: { fitters: 1 },
      },
    ];
    const experiment = fifo(
      smallScenario([{ step: 'wait', time: { timer: 4000 } }], {
        machines: [...machines, 'timer'],
        crews: { fitters },
        failures,
      }),
    );
    const results = times(12, (seed) => simulateExperiment(experiment, { seed }));
    expectMeanNear(
      results.map((result) => result.machines.reduce((sum, { down }) => sum + down, 0) / 4000),
      meanOf((n) => n),
    );
    expectMeanNear(
      results.map(({ crews }) => crews[0].mean),
      meanOf((n) => Math.min(n, fitters)),
    );
  },
);

test('a run that restarts after each failure takes (e^(t/MTBF) - 1) (MTBF + MTTR)', () => {
  const failures = [{ machines: 'm1', between: { exponential: 10 }, repair: 2 }];
  const kernel = kernelFor(
    fifo(smallScenario([{ step: 'weld', time: { m1: 10 }, interrupted: 'restart' }], { failures })),
    { seed: 1 },
  );
  expectMeanNear(
    times(5000, (replication) => kernel.run(replication).makespan / HOUR),
    (Math.E - 1) * 12,
  );
});

test.each([
  [{ slack: { uniform: [1, 3], times: 2 } }, 4, 4 / Math.sqrt(12)],
  [{ slack: { uniform: [-3, 1] } }, -1, 4 / Math.sqrt(12)],
  [{ slack: { triangular: [0, 1, 5] } }, 2, Math.sqrt(21 / 18)],
  [{ slack: { normal: { mean: 2, sd: 1.5 } } }, 2, 1.5],
  [{ slack: { lognormal: { mean: 3, sd: 1 }, times: 2 } }, 6, 2],
  [{ slack: { exponential: '90 min' } }, 1.5, 1.5],
  [{ slack: { weibull: { shape: 2, scale: 3 } } }, 1.5 * Math.sqrt(Math.PI), 3 * Math.sqrt(1 - Math.PI / 4)],
  [{ slack: { empirical: [6, 1, 2] } }, 3, Math.sqrt(14 / 3)],
  [{ rework: { chance: 0.25, time: 4 } }, 1, Math.sqrt(3)],
  // Half of these runs are cut off at zero, and the rest are uniform on 0 to 10.
  [{ slack: { uniform: [-20, 0] } }, -7.5, Math.sqrt(50 / 3 - 2.5 ** 2)],
])('%j has its mean and spread', async (extra, mean, sd) => {
  const replications = 40_000;
  const scenario = smallScenario([{ step: 'weld', time: { m1: 10 }, ...extra }]);
  const { makespan } = await validate({ scenario, rule: 'fifo', replications, threads: 1 });
  expect(Math.abs(makespan.mean - 10 - mean)).toBeLessThan((4 * sd) / Math.sqrt(replications));
  expect(Math.abs(makespan.sd / sd - 1)).toBeLessThan(0.03);
});

test.each([
  [{ uniform: [0, 10] }, 16, 18],
  [{ exponential: 2 }, 13, 15],
  [{ exponential: 2 }, 200, 202],
  [{ uniform: [0, 10] }, 19.99, 19.995],
])('a run of 10 h plus %j that has had %d h ends at %d h on average', (slack, worked, expected) => {
  const experiment = fifo(smallScenario([{ step: 'weld', time: { m1: 10 }, slack }]));
  const from = emptySnapshot(experiment.shop, worked * HOUR);
  from.machine[0] = from.start[0] = 0;
  Object.assign(from.machines[0], { run: 0, lastRun: 0, worked: worked * HOUR });
  const kernel = kernelFor({ ...experiment, from }, { seed: 1 });
  expectMeanNear(
    times(3000, (replication) => kernel.run(replication).makespan / HOUR - worked),
    expected - worked,
  );
});

test('draws are uniform in pairs across runs, purposes, replications and seeds', () => {
  const shop = compileShop(smallScenario([{ step: 'weld', time: { m1: 1 }, runs: 2 }]));
  const [one, eleven] = [new Draws(shop, 1), new Draws(shop, 11)];
  const draw = (draws, replication, run, purpose) => {
    draws.select(replication);
    return Math.floor(draws.uniform(run, purpose) * 16);
  };
  const neighbors = [
    (replication) => draw(one, replication, 1, 0),
    (replication) => draw(one, replication, 0, 1),
    (replication) => draw(one, replication + 1, 0, 0),
    (replication) => draw(eleven, replication, 0, 0),
  ];
  for (const neighbor of neighbors) {
    const cells = new Array(256).fill(0);
    for (let replication = 0; replication < 51_200; replication++)
      cells[16 * draw(one, replication, 0, 0) + neighbor(replication)]++;
    // Chi-squared with 255 degrees of freedom has mean 255 and standard deviation 22.6.
    expect(Math.abs(cells.reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0) - 255)).toBeLessThan(90);
  }
});
