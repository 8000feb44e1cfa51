import { describe, expect, it } from 'vitest';
import { whatif } from '../../../src/api/whatif.js';
import { smallScenario } from '../../support/shops.js';

const order = (id, more = {}) => ({ id, product: 'p', ...more });
const planOf = (...runs) => ({
  version: 1,
  operations: runs.map(([job, machine, start]) => ({ job, step: 's', machine, start })),
});
const study = (options) => whatif({ threads: 1, replanEvaluations: 30, ...options });
const figures = ({ cases }) => cases.map(({ recovery, delay, moved }) => [recovery, delay.mean, moved]);

/** Two runs of 4 h, planned on m1. The idle m2 would take 5 h. */
const spare = (more = {}, step = {}) => ({
  scenario: smallScenario([{ step: 's', time: { m1: 4, m2: 5 }, ...step }], {
    orders: [order('a'), order('b', { due: 10 })],
    ...more,
  }),
  plan: planOf(['a', 'm1', 0], ['b', 'm1', 4]),
});

describe('a breakdown', () => {
  it('leaves the run under way where it is, and moves the one behind it', async () => {
    // a resumes at 4 and ends at 7. b follows it to 11, or takes m2 from 1 to 6.
    const result = await study({ ...spare(), down: 'm1@1+3', nominal: true });
    expect(result.baseline.makespan.mean).toBe(8);
    expect(figures(result)).toEqual([
      ['wait', 3, 0],
      ['reroute', -1, 1],
      ['replan', -1, 1],
    ]);
    expect(result.cases[0].jobs).toEqual([
      { id: 'a', due: null, completion: 7, delay: 3, late: 0, becomesLate: 0 },
      { id: 'b', due: 10, completion: 11, delay: 3, late: 1, becomesLate: 1 },
    ]);
    expect(result.cases.map(({ lateJobs }) => lateJobs)).toEqual([1, 0, 0]);
  });

  it('tells the gain that needed no breakdown', async () => {
    // Alarmed at hour 1 with nothing down, a policy still moves b, and ends at 6 for 8.
    const { cases } = await study({ ...spare(), down: 'm1@1+3', nominal: true });
    expect(cases.map(({ gain, gainAnyway }) => [gain.mean, gainAnyway?.mean])).toEqual([
      [0, undefined],
      [4, 2],
      [4, 2],
    ]);
  });

  it.each([
    ['is down too', { outages: [{ machines: 'm2', at: 3, for: 6 }] }, {}],
    ['goes off shift', { shifts: [{ machines: 'm2', from: '00:00', to: '04:00' }] }, {}],
    ['is too slow', {}, { time: { m1: 4, m2: 10 } }],
  ])('is waited out where the other machine %s', async (_, more, step) => {
    const result = await study({ ...spare(more, step), down: 'm1@1+3', nominal: true });
    expect(figures(result).map(([, delay, moved]) => [delay, moved])).toEqual([
      [3, 0],
      [3, 0],
      [3, 0],
    ]);
  });

  it('needs only one run in a shop with nothing random', async () => {
    expect(await study({ ...spare(), down: 'm1@1+3' })).toMatchObject({ nominal: true, replications: 1 });
  });

  it('takes a whole group down', async () => {
    const result = await study({
      ...spare({ groups: { both: ['m1', 'm2'] } }),
      down: 'both@1+3',
      nominal: true,
    });
    expect(result.breakdowns.map(({ machine }) => machine)).toEqual(['m1', 'm2']);
    expect(result.cases.map(({ makespan }) => makespan.mean)).toEqual([11, 9, 9]);
  });

  it('is not rerouted onto a machine whose own work would then end later still', async () => {
    const scenario = smallScenario([{ step: 's', time: { m1: 4, m2: 4 } }], {
      orders: [order('a'), order('b'), order('c')],
    });
    const plan = planOf(['a', 'm1', 0], ['b', 'm2', 0], ['c', 'm2', 4]);
    const result = await study({ scenario, plan, down: 'm1@0+2', recovery: 'reroute', nominal: true });
    expect(figures(result)).toEqual([['reroute', 0, 0]]);
  });

  it('is measured in pairs: a fixed outage on the only machine adds its length whatever the luck', async () => {
    const options = spare({}, { time: { m1: 4 }, slack: { exponential: 3 } });
    const { baseline, cases } = await study({ ...options, down: 'm1@1+3', replications: 20 });
    expect(baseline.makespan.sd).toBeGreaterThan(2);
    for (const { delay } of cases) expect([delay.min, delay.max]).toEqual([3, 3]);
  });

  it("is answered, when random, from the repair's distribution and not from its draw", async () => {
    // m1 fails at hour 1. The repair takes 0 h or 20 h, and no policy can tell which: b always moves.
    const failures = [{ machines: 'm1', between: { empirical: [1] }, repair: { empirical: [0.01, 20] } }];
    const options = spare({ failures }, { time: { m1: 1.5, m2: 5 } });
    const { cases } = await study({ ...options, replications: 12 });
    expect(cases[0].makespan.min).toBeLessThan(4);
    expect(cases.map(({ moved }) => moved)).toEqual([0, 1, 1]);
  });

  it('is not answered by holding a job back for a gain that luck could undo', async () => {
    // With the long job first, all ends at 101 for 102, but the short one at 51 for 1.
    const products = {
      p: [{ step: 's', time: { m1: 1 } }],
      q: [
        { step: 's', time: { m1: 50 } },
        { step: 't', time: { m2: 51 }, slack: { uniform: [-0.1, 0.1] } },
      ],
    };
    const scenario = smallScenario([], { products, orders: [order('a'), order('b', { product: 'q' })] });
    const plan = planOf(['a', 'm1', 0], ['b', 'm1', 1]);
    plan.operations.push({ job: 'b', step: 't', machine: 'm2', start: 51 });
    const options = { scenario, plan, down: 'm2@0+1', recovery: 'replan', replications: 3 };
    expect((await study({ ...options, nominal: true })).cases[0].gain.mean).toBe(1);
    expect((await study(options)).cases[0].gain.max).toBe(0);
  });

  it('leaves a rule nothing to reroute', async () => {
    const options = { scenario: 'five-piles', rule: 'fifo', down: 'm8@8+8', replications: 20 };
    const [waiting, rerouting] = (await study({ ...options, recovery: ['wait', 'reroute'] })).cases;
    expect(rerouting.makespan).toEqual(waiting.makespan);
  });

  it('can be drawn, with its stoppage and the plan that each policy ends with', async () => {
    const { baseline, cases } = await study({ ...spare(), down: 'm1@1+3', nominal: true, timelines: true });
    expect(baseline.timeline).toMatchObject({ makespan: 8, stoppages: [] });
    expect(cases[1].timeline).toEqual({
      makespan: 7,
      follow: 'sequence',
      stoppages: [{ machine: 'm1', status: 'down', start: 1, end: 4 }],
      operations: [
        { job: 'a', step: 's', run: 1, machine: 'm1', start: 0, end: 7 },
        { job: 'b', step: 's', run: 1, machine: 'm2', start: 1, end: 6 },
      ],
    });
  });

  it('starts from what has already happened', async () => {
    const from = [{ id: 'e1', time: 2, type: 'started', machine: 'm1', job: 'a', step: 's' }];
    const result = await study({ ...spare(), from, down: 'm1@now+3', nominal: true });
    expect(result.baseline.makespan.mean).toBe(10);
    expect(result.cases.map(({ makespan }) => makespan.mean)).toEqual([13, 9, 9]);
    await expect(study({ ...spare(), from, down: 'm1@0+1' })).rejects.toThrow('it is over by hour 2');
  });
});

describe('a what-if that changes nothing', () => {
  it.each([
    ['an outage of no length', { down: 'm3@20+0' }],
    ['an outage after the end', { down: 'm3@5000+8' }],
    ['the same scenario', { scenario: 'working-plant', against: 'working-plant' }],
    ['the same scenario, each side optimized', { against: 'five-piles', rule: undefined, evaluations: 100 }],
  ])('has a delay of exactly 0 in every replication: %s', async (_, change) => {
    const options = { scenario: 'five-piles', rule: 'fifo', recovery: 'wait', replications: 10 };
    const { baseline, cases } = await study({ ...options, ...change });
    expect(baseline.makespan.sd).toBeGreaterThan(0.3);
    expect(cases[0].delay).toMatchObject({ min: 0, max: 0, ci95: [0, 0] });
  });
});

describe('another scenario', () => {
  const jobs = (...ids) => ({ orders: ids.map((id) => order(id)) });
  const oneMachine = smallScenario([{ step: 's', time: { m1: 4 } }], jobs('a', 'b'));

  it('gets a plan of its own, which uses its new machine', async () => {
    const against = smallScenario([{ step: 's', time: { m1: 4, m2: 4 } }], jobs('a', 'b'));
    const result = await study({ scenario: oneMachine, against, evaluations: 200, nominal: true });
    expect(figures(result)).toEqual([['wait', -4, 0]]);
  });

  it('gets a given plan, repaired for its orders', async () => {
    const against = { ...oneMachine, ...jobs('rush', 'a', 'b') };
    const plan = planOf(['b', 'm1', 0], ['a', 'm1', 4]);
    const { cases } = await study({ scenario: oneMachine, against, plan, nominal: true });
    expect(cases[0].jobs.map(({ id, completion, delay }) => [id, completion, delay])).toEqual([
      ['rush', 12, null],
      ['a', 8, 0],
      ['b', 4, 0],
    ]);
  });
});

describe('a sweep', () => {
  // m1 works from 0 to 4 and sets the makespan. m2 works from 0 to 1, and m3 never.
  const options = {
    scenario: {
      ...smallScenario([], {
        machines: ['m3', 'm2', 'm1'],
        orders: [order('a'), order('b', { product: 'q' })],
      }),
      products: { p: [{ step: 's', time: { m1: 4 } }], q: [{ step: 's', time: { m2: 1 } }] },
    },
    plan: planOf(['a', 'm1', 0], ['b', 'm2', 0]),
    sweep: true,
    sweepFor: '5 h',
    sweepTimes: 2,
  };

  it('ranks the machines, and finds the longest outage that costs nothing', async () => {
    const { sweep, cases } = await study({ ...options, nominal: true });
    expect(cases).toEqual([]);
    expect(sweep.times).toEqual([0, 2]);
    expect(
      sweep.machines.map(({ id, harm, delays, freeOutages }) => [id, harm.mean, delays, freeOutages]),
    ).toEqual([
      ['m1', 5, [5, 5], [0, 0]],
      ['m2', 1, [2, 0], [3, null]],
      ['m3', 0, [0, 0], [null, null]],
    ]);
  });

  it('gives no free outages under slack', async () => {
    const { sweep } = await study({ scenario: 'five-piles', evaluations: 50, sweep: true, replications: 2 });
    expect(sweep.machines[0]).not.toHaveProperty('freeOutages');
  });
});
