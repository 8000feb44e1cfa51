import { describe, expect, it } from 'vitest';
import { check, whatif } from '../../../src/index.js';
import { whatIfConclusion } from '../../../src/report/whatif-sentences.js';

const study = (options) => whatif({ threads: 1, replanEvaluations: 60, timelines: true, ...options });
const op = (job, machine, start, more) => ({ job, step: 's', machine, start, ...more });
const placed = ({ timeline }) =>
  timeline.operations.map(({ job, machine, start, end }) => `${job} ${machine} ${start}-${end}`);
const finishes = ({ cases }) => cases.map(({ makespan }) => makespan.mean);

/** With a down, the rush order is on time only if it goes ahead of the long one on b. */
const rushShop = (rush = { due: 5 }, step = {}) => ({
  version: 1,
  machines: ['a', 'b'],
  products: { rush: [{ step: 's', time: { a: 2, b: 2 } }], long: [{ step: 's', time: { b: 12 }, ...step }] },
  orders: [
    { id: 'rush', product: 'rush', ...rush },
    { id: 'long', product: 'long' },
  ],
});
const sequence = { version: 1, operations: [op('rush', 'a', 0), op('long', 'b', 0)] };
const byPriority = (rush, long) => ({
  version: 1,
  follow: 'priority',
  operations: [op('rush', 'a', 0, rush), op('long', 'b', 0, long)],
});

describe('a recovery', () => {
  it('saves a rush order, though the work then ends later', async () => {
    const result = await study({ scenario: rushShop(), plan: sequence, down: 'a@0+10', nominal: true });
    expect(placed(result.cases[2])).toEqual(['rush b 0-2', 'long b 2-14']);
    expect(result.cases.map(({ overdue }) => overdue.mean)).toEqual([12 - 5, 0, 0]);
    expect(whatIfConclusion(result)).toMatchObject({
      atRisk: 'If nothing is done, rush will be late.',
      advice: expect.stringMatching(/saves 7\.0 h of lateness, though the work ends 2\.0 h later\.$/),
    });
  });

  it('lets a job be late to spare one of higher priority', async () => {
    const scenario = rushShop();
    scenario.orders[1] = { id: 'long', product: 'long', due: 12, priority: 4 };
    // Saving the rush order's 7 h would cost the other 2 h, which count four times.
    expect((await study({ scenario, plan: sequence, down: 'a@0+10', nominal: true })).advised).toBe('wait');
  });

  it('does better than edd, where the earlier due date matters less', async () => {
    const scenario = rushShop({ due: 13, priority: 5 });
    scenario.orders[1].due = 12;
    scenario.products.rush[0].slack = { uniform: [0, 0.001] };
    // Under edd the rush order ends at 14, which counts 5 h. Ahead of the long one, it makes that 2 h late.
    const { cases } = await study({ scenario, rule: 'edd', down: 'a@0+20', replications: 5 });
    expect(cases.map(({ overdue }) => Math.round(overdue.mean))).toEqual([5, 5, 2]);
  });

  it('changes nothing for a breakdown that comes after the end', async () => {
    const scenario = rushShop({ due: 5 }, { slack: { uniform: [0, 1] } });
    const { cases } = await study({ scenario, rule: 'fifo', down: 'a@500+10', replications: 5 });
    expect(cases.map(({ delay }) => [delay.min, delay.max])).toEqual(Array(3).fill([0, 0]));
  });

  it('keeps a priority plan one, and its timeline is a valid plan', async () => {
    const plan = byPriority({ rank: 2 }, { rank: 1 });
    const result = await study({ scenario: rushShop(), plan, down: 'a@0+10', nominal: true });
    expect([finishes(result), result.advised]).toEqual([[12, 12, 14], 'replan']);
    expect(result.cases.map(({ timeline }) => timeline.follow)).toEqual(['priority', 'priority', 'priority']);
    const { follow, operations } = result.cases[2].timeline;
    const adopted = { version: 1, follow, operations };
    expect(await check({ scenario: rushShop(), plan: adopted })).toMatchObject({ valid: true });
    expect(finishes(await study({ scenario: rushShop(), plan: adopted, down: 'a@0+10' }))).toEqual([
      14, 14, 14,
    ]);
  });

  it('reroutes a priority plan by letting runs leave the machine to which they were kept', async () => {
    const plan = byPriority({ rank: 1, alternatives: [] }, { rank: 2 });
    const result = await study({ scenario: rushShop(), plan, down: 'a@0+10', nominal: true });
    expect([finishes(result), result.advised]).toEqual([[12, 14, 14], 'reroute']);
  });

  it.each(['sequence', 'priority'])('leaves a pinned run on its machine in a %s plan', async (follow) => {
    const plan = { ...byPriority({ pinned: true }), follow };
    const { cases } = await study({ scenario: rushShop(), plan, down: 'a@0+10', nominal: true });
    for (const { timeline } of cases)
      expect(timeline.operations.at(-1)).toMatchObject({ job: 'rush', machine: 'a', pinned: true });
  });

  it.each(['sequence', 'priority'])('does not push a pinned run back in a %s plan', async (follow) => {
    const plan = { ...byPriority({ rank: 2 }, { rank: 1, pinned: true }), follow };
    const { cases } = await study({ scenario: rushShop(), plan, down: 'a@0+10', nominal: true });
    for (const each of cases) expect(placed(each)).toContain('long b 0-12');
  });

  it('leaves a rule for a priority plan under slack, and only once the machine is down', async () => {
    const scenario = rushShop({ release: 1, due: 6 }, { slack: { uniform: [0, 1] } });
    scenario.orders = [{ id: 'long', product: 'long', release: 1 }, scenario.orders[0]];
    const options = { scenario, rule: 'fifo', replications: 30 };
    const timely = await study({ ...options, down: 'a@1+10' });
    expect([timely.advised, timely.cases[2].timeline.follow, timely.cases[2].lateJobs]).toEqual([
      'replan',
      'priority',
      0,
    ]);
    // By hour 2 both have started, so only a policy that knew of the breakdown beforehand could help.
    expect((await study({ ...options, down: 'a@2+10' })).cases[2].lateJobs).toBe(1);
  });
});

describe('a machine that is already down', () => {
  const down = (length) => [{ id: '1', time: 0, type: 'down', machine: 'a', for: length }];
  const present = { scenario: rushShop(), plan: sequence, from: down(10), nominal: true };

  it.each([undefined, 'a@now+8', 'a@3+2'])(
    'is the breakdown to study, when asked about %s',
    async (asked) => {
      const result = await study({ ...present, down: asked });
      expect(result.breakdowns).toEqual([{ machine: 'a', at: 0, for: 10, underWay: true }]);
      expect([result.baseline.lateJobs, ...finishes(result)]).toEqual([0, 12, 14, 14]);
      expect(whatIfConclusion(result)).toMatchObject({
        atRisk: 'If nothing is done, rush will be late.',
        advice: expect.stringMatching(/^Reroute now: /),
      });
    },
  );

  it('is unknown to the plan that is made when none is given', async () => {
    // Both jobs are done by hour 2 on two machines. One machine alone takes until 4.
    const scenario = {
      version: 1,
      machines: ['a', 'b'],
      products: { p: [{ step: 's', time: { a: 2, b: 2 } }] },
      orders: [{ id: 'x', product: 'p', quantity: 2 }],
    };
    const { baseline, cases } = await study({ scenario, from: down(10), nominal: true, evaluations: 100 });
    expect([baseline.makespan.mean, cases.at(-1).delay.mean]).toEqual([2, 2]);
  });

  it('may be asked to stay down for longer, or to go down again later', async () => {
    expect(finishes(await study({ ...present, down: 'a@now+15', recovery: 'wait' }))).toEqual([17]);
    const later = await study({ ...present, down: 'a@11+1', recovery: 'wait' });
    expect([later.breakdowns, finishes(later)]).toEqual([[{ machine: 'a', at: 11, for: 1 }], [13]]);
  });

  it('is repaired by its own draw where no one has said for how long', async () => {
    const failures = [{ machines: 'a', between: 1000, repair: { uniform: [8, 12] } }];
    const scenario = { ...rushShop(), failures };
    const result = await study({ scenario, plan: sequence, from: down(undefined), replications: 40 });
    expect(result.breakdowns).toEqual([{ machine: 'a', at: 0, for: 10, underWay: true }]);
    expect(result.cases[0].overdue.sd).toBeGreaterThan(0.5);
    expect([result.baseline.lateJobs, ...result.cases.map(({ lateJobs }) => lateJobs)]).toEqual([0, 1, 0, 0]);
  });
});

it.each([true, false])(
  'no recovery of a priority plan gets in the way of a pin (nominal: %s)',
  async (nominal) => {
    // The rush order could end at 2 on b, but the run that is pinned there would then start an hour late.
    const plan = byPriority({ alternatives: [] }, { start: 1, pinned: true });
    const { cases } = await study({ scenario: rushShop(), plan, down: 'a@0+30', nominal, replications: 2 });
    const cleared = ['long b 1-13', 'rush b 13-15'];
    expect(cases.map(placed)).toEqual([['long b 1-13', 'rush a 30-32'], cleared, cleared]);
  },
);
