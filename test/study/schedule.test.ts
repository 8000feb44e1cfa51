import { describe, expect, test } from 'vitest';
import { check, schedule, simulate, validate } from '../../src/index.js';
import { besideBestRule, scheduleSentences } from '../../src/report/schedule-sentences.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { compareWithRules } from '../../src/study/schedule/rules.js';
import { defaultPlan } from '../../src/study/schedule/schedule.js';
import { expectSoundPlans } from '../support/schedules.js';
import { bundledScenario, smallScenario } from '../support/shops.js';

const brief = { threads: 1, evaluations: 6000, replications: 200 };
const startsOf = ({ operations }) => Object.fromEntries(operations.map(({ job, start }) => [job, start]));

/** One machine, and one job for each entry, with its own product. */
const oneMachine = (jobs) => ({
  version: 1,
  machines: ['m'],
  products: Object.fromEntries(
    jobs.map(({ id, time, slack }) => [id, [{ step: 's', time: { m: time }, slack }]]),
  ),
  orders: jobs.map(({ time: _, slack: __, ...order }) => ({ ...order, product: order.id })),
});

describe('what it plans for', () => {
  test('with no due dates, shorter expected times go first, whatever the times on paper', async () => {
    const scenario = oneMachine([
      { id: 'a', time: 1, slack: { uniform: [4, 6] } },
      { id: 'b', time: 2, slack: { uniform: [0, 2] } },
      { id: 'c', time: 4 },
    ]);
    const { plan, risk } = await schedule({ scenario, ...brief });
    expect(plan.operations.map(({ job }) => job)).toEqual(['b', 'c', 'a']);
    expect(risk.totalCompletion.mean).toBeCloseTo(3 + 7 + 13, 0);
  });

  test('a promise that holds on paper either way is protected from the slack of others', async () => {
    const scenario = oneMachine([
      { id: 'short', time: 1, slack: { uniform: [0, 4] } },
      { id: 'promised', time: 6, due: 9 },
    ]);
    const { plan, risk } = await schedule({ scenario, ...brief });
    expect(startsOf(plan)).toEqual({ promised: 0, short: 6 });
    expect(risk.onTime.probability).toBe(1);
  });

  test('where a date must be missed, it is that of the lesser priority', async () => {
    const scenario = oneMachine([
      { id: 'a', time: 2, due: 2 },
      { id: 'b', time: 3, due: 3, priority: 5 },
    ]);
    const { risk, violations } = await schedule({ scenario, ...brief });
    expect(risk.weightedTardiness.mean).toBe(3);
    expect(violations).toEqual([{ job: 'a', constraint: 'due', by: 3 }]);
  });

  test('a machine is left idle for an urgent job, which no rule can do', async () => {
    const slack = { uniform: [0, 0.2] };
    const scenario = oneMachine([
      { id: 'long', time: 10, slack },
      { id: 'rush', time: 2, slack, release: 1, due: 4 },
    ]);
    const result = await schedule({ scenario, ...brief });
    expect(result.risk.totalTardiness.max).toBe(0);
    for (const { risk } of result.rules) expect(risk.totalTardiness.mean).toBeCloseTo(8.2, 1);
    expect(besideBestRule(result)).toMatch(
      /^The plan does better than the best rule, \w+: 0.0 hours late in all against 8.2/,
    );
  });

  test('a priority plan holds jobs back for their lead times', async () => {
    const steps = [
      { step: 'cut', time: { m1: 1 } },
      { step: 'weld', time: { m2: 4 }, slack: { uniform: [0, 1] } },
    ];
    const shop = compileShop(
      smallScenario(steps, { orders: [{ id: 'a', product: 'p', quantity: 4, maxLeadTime: 8 }] }),
    );
    const settings = { seed: 1, evaluations: 20_000, follow: 'priority' };
    const plan = await defaultPlan({ shop }, settings, { runner: inlineRunner });
    const risk = await validate({
      scenario: shop.scenario,
      plan: toPlan(shop, plan),
      threads: 1,
      replications: 200,
    });
    expect(plan.follow).toBe('priority');
    // Begun at once, the last two would overrun by 4.5 and 8 hours.
    expect(risk.leadTimeOverrun.mean).toBeLessThan(0.05);
    expect(risk.makespan.mean).toBeLessThan(1 + 4 * 4.5 + 1);
  });

  test.each([
    ['machine', { machines: 'm' }],
    ['crew', { crews: { hands: 1 } }],
  ])("a job waits out its %s's break to keep a lead time, on any budget", async (_, who) => {
    const scenario = {
      ...oneMachine([{ id: 'a', time: 6, maxLeadTime: 6 }]),
      crews: { hands: 1 },
      shifts: [
        { ...who, from: '08:00', to: '12:00' },
        { ...who, from: '12:15', to: '20:00' },
      ],
    };
    scenario.products.a[0].needs = { hands: 1 };
    const { plan, violations } = await schedule({ scenario, threads: 1, evaluations: 1 });
    expect([startsOf(plan), violations]).toEqual([{ a: 12.25 }, []]);
  });

  test('the evolution of priorities gains on every rule', async () => {
    const scenario = bundledScenario('25-piles');
    const shop = compileShop(scenario);
    const plan = await defaultPlan(
      { shop },
      { seed: 1, evaluations: 40_000, follow: 'priority' },
      { runner: inlineRunner },
    );
    const { makespan } = await validate({
      scenario,
      plan: toPlan(shop, plan),
      threads: 1,
      replications: 200,
    });
    // The welders' mean load allows 105.5 h, and the best rule promises 119 h.
    expect(makespan.p90).toBeLessThan(115);
  });
});

describe('what it reports', () => {
  test('the figures are those that validate gives for the plan and for each rule', async () => {
    const common = { scenario: 'five-piles', seed: 7, threads: 1, replications: 50 };
    const { plan, risk, rules } = await schedule({ ...common, evaluations: 3000 });
    expect(risk).toEqual(await validate({ ...common, plan }));
    expect(rules.map(({ rule }) => rule).sort()).toEqual(['atc', 'edd', 'fifo', 'mod', 'mwr', 'spt']);
    expect(rules[2].risk).toEqual(await validate({ ...common, rule: rules[2].rule }));
  });

  test('it says so where a rule is as good, and where one is better', async () => {
    const slack = { uniform: [0, 1] };
    const scenario = oneMachine([
      { id: 'a', time: 5, slack },
      { id: 'b', time: 1, slack },
    ]);
    const result = await schedule({ scenario, ...brief });
    expect(besideBestRule(result)).toBe(
      'The rule spt does as well as this plan, within what the replications can tell.',
    );
    const fifo = result.rules.find(({ rule }) => rule === 'fifo').risk;
    expect(besideBestRule(compareWithRules(compileShop(scenario), fifo, result.rules))).toBe(
      'The rule spt does better than this plan: the average job done 2.0 h sooner.',
    );
  });

  test('the verdict follows a tardiness that is asked for', async () => {
    // With a first, 2 hours are lost, or 4 weighted. With b first, 3 of either.
    const scenario = oneMachine([
      { id: 'b', time: 3, due: 3, priority: 2 },
      { id: 'a', time: 2, due: 2 },
    ]);
    const result = await schedule({ scenario, threads: 1, evaluations: 100, objectives: ['totalTardiness'] });
    expect([result.risk.totalTardiness.mean, result.rules[0].risk.totalTardiness.mean]).toEqual([2, 2]);
    expect(result.verdict).toBe('as good');
  });

  test('an abort ends the search with the best plan so far', async () => {
    const stop = new AbortController();
    const options = { scenario: 'five-piles', threads: 1, evaluations: 1e6, replications: 30 };
    const { plan, stopped, evaluations } = await schedule({
      ...options,
      signal: stop.signal,
      onProgress: () => stop.abort(),
    });
    expect(stopped).toBe('aborted');
    expect(evaluations).toBeLessThan(1e5);
    expect((await check({ scenario: 'five-piles', plan })).valid).toBe(true);
  });
});

describe('what it leaves alone', () => {
  const slack = { uniform: [0, 0.5] };
  const scenario = oneMachine([3, 2, 1].map((time, index) => ({ id: 'abc'[index], time, slack })));
  const inOrder = async () => (await simulate({ scenario, nominal: true })).operations;

  test.each([undefined, 'priority'])('a frozen run keeps its place (%s)', async (follow) => {
    const shop = compileShop(scenario);
    const standing = compilePlan({ shop }, { version: 1, operations: await inOrder() });
    const settings = { seed: 1, evaluations: 3000, standing, freeze: 3_600_000, follow };
    const plan = await defaultPlan({ shop }, settings, { runner: inlineRunner });
    expect(startsOf(toPlan(shop, plan))).toEqual({ a: 0, c: 3, b: 4 });
  });

  test('the way is kept clear for a pinned run', async () => {
    const shop = compileShop(scenario);
    const operations = (await inOrder()).map((run) =>
      run.job === 'a' ? { ...run, start: 2, pinned: true } : run,
    );
    const standing = compilePlan({ shop }, { version: 1, operations });
    const plan = toPlan(
      shop,
      await defaultPlan(
        { shop },
        { seed: 1, evaluations: 3000, standing, follow: 'priority' },
        { runner: inlineRunner },
      ),
    );
    expect(plan.operations.find(({ job }) => job === 'a')).toMatchObject({ start: 2, pinned: true });
    expect(plan.operations.filter(({ end }) => end <= 2)).toHaveLength(1);
  });
});

describe('what it says of pins and of the past', () => {
  const scenario = oneMachine([
    { id: 'a', time: 4 },
    { id: 'b', time: 1, due: 2 },
  ]);
  const tiny = { scenario, threads: 1, evaluations: 100 };
  const pins = (starts) => ({
    version: 1,
    operations: Object.entries(starts).map(([job, start]) => ({
      job,
      step: 's',
      machine: 'm',
      start,
      pinned: true,
    })),
  });

  test('a pin that cannot be kept is a violation, and comes first', async () => {
    const result = await schedule({ ...tiny, plan: pins({ a: 0, b: 3 }) });
    expect(result.violations).toContainEqual({ job: 'b', step: 's', run: 1, constraint: 'pinned', by: 1 });
    expect(scheduleSentences(result)[0]).toBe(
      'No plan was found that keeps every pin: b s starts 1.0 h late.',
    );
  });

  test('a rule that wins by moving a pinned run is said to', async () => {
    const result = await schedule({ ...tiny, plan: pins({ a: 0 }) });
    expect([result.verdict, result.heldRuns]).toEqual(['worse', 1]);
    expect(scheduleSentences(result).join()).toMatch(/free to move the 1 pinned or frozen run /);
  });

  test('pins alone cannot be frozen', () =>
    expect(schedule({ ...tiny, plan: pins({ a: 0 }), freeze: 2 })).rejects.toThrow(/lists only pinned runs/));

  test('a job that has finished late is named, and a certain outcome has no interval', async () => {
    const run = { job: 'b', step: 's', machine: 'm' };
    const from = [
      { id: 'e1', type: 'started', time: 2, ...run },
      { id: 'e2', type: 'finished', time: 3, ...run },
    ];
    const sentences = scheduleSentences(await schedule({ ...tiny, from }));
    expect(sentences.slice(0, 2)).toEqual([
      'Already finished late: b by 1.0 h.',
      'No other job is at risk of being late.',
    ]);
    expect(sentences).toContain('The chance of meeting every due date is 0%.');
  });
});

test('on random shops, from any moment, a plan passes the checker and replays to its own times', () =>
  expectSoundPlans([5, 9, 10, 24]));
