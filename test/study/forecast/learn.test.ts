import { describe, expect, it } from 'vitest';
import { validate } from '../../../src/api/validate.js';
import { learnedSentences } from '../../../src/report/learned-sentences.js';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { meanOf, normalQuantile } from '../../../src/shop/distribution.js';
import { situationAfter } from '../../../src/shop/floor/situation.js';
import { compilePlan } from '../../../src/shop/plan/compile.js';
import { HOUR } from '../../../src/shop/time.js';
import { Effects } from '../../../src/study/forecast/effects.js';
import { forecastOf } from '../../../src/study/forecast/forecast.js';
import { atPace, learn } from '../../../src/study/forecast/learn.js';
import { eventsOf, twoMachines } from '../../support/floor.js';
import { smallScenario } from '../../support/shops.js';

const line = (step = {}) =>
  smallScenario(
    [
      { step: 'cut', time: { m1: 10, m2: 10 }, ...step },
      { step: 'paint', time: { m3: 1 } },
    ],
    {
      machines: ['m1', 'm2', 'm3'],
      orders: [{ id: 'a', product: 'p', quantity: 120 }],
    },
  );

/** Cuts of these lengths, back to back on each machine. */
function cuts(lengths) {
  let job = 0;
  return eventsOf(
    ...Object.entries(lengths).flatMap(([machine, hours]) => {
      let time = 0;
      return hours.flatMap((length) => {
        const run = `${machine} a#${++job} cut`;
        time += length;
        return [`${time - length} started ${run}`, `${time} finished ${run}`];
      });
    }),
  );
}
const times = (count, length) => new Array(count).fill(length);
const fifoAfter = (events, scenario = line()) => ({
  ...situationAfter(compileShop(scenario), events),
  dispatch: { rule: 'fifo' },
});
const learned = (lengths, scenario?) => learn(fifoAfter(cuts(lengths), scenario)).learned;
const forecast = (experiment) => forecastOf({ experiment, seed: 1, planned: 0 });

it('the effects have the posterior of the textbook', () => {
  // Two effects of prior variance 4 and 1, whose sum is measured as 6 with variance 1.
  const model = new Effects([4, 1], [{ effects: [0, 1], value: 6, variance: 1 }]);
  expect([...model.mean()].map((effect) => Number(effect.toFixed(9)))).toEqual([4, 1]);
  // The error is linear in the three normal draws, so its variance is the sum of squares over each alone.
  const errors = [0, 1, 2].map((only) => {
    let draw = 0;
    return model.error(() => Number(draw++ === only))[0];
  });
  expect(errors.reduce((sum, error) => sum + error ** 2, 0)).toBeCloseTo(4 - 4 ** 2 / 6, 9);
});

describe('the pace', () => {
  it('is exactly 1, and in no doubt, while there is one run or none differs from the scenario', () => {
    for (const lengths of [{}, { m1: [15] }, { m1: [10, 10] }]) {
      const experiment = fifoAfter(cuts(lengths));
      expect(learn(experiment)).toMatchObject({ learned: { pace: 1, offPace: false } });
      expect(learn(experiment).experiment).toEqual(experiment);
    }
  });

  it('leans on the scenario while runs are few', () => {
    const [two, eight, many] = [2, 8, 40].map((count) => learned({ m1: times(count, 12) }));
    expect(two.pace).toBeGreaterThan(1.02);
    expect(two.pace).toBeLessThan(1.15);
    expect(eight.pace).toBeGreaterThan(two.pace + 0.04);
    expect(many.pace).toBeCloseTo(1.2, 2);
    expect([two.offPace, many.offPace]).toEqual([false, true]);
    expect(many.paces[0].sd).toBeLessThan(two.paces[0].sd / 4);
  });

  it("counts the scenario's slack and rework as expected", () => {
    const scenario = line({ slack: { uniform: [0, 2] }, rework: { chance: 0.25, time: 4 } });
    expect(learned({ m1: [...times(5, [11, 10.5, 11.5, 15])].flat() }, scenario).pace).toBeCloseTo(1, 1.7);
  });

  it('tells a slow machine from a sound one, which searches then prefer', () => {
    const lengths = { m1: times(20, 20), m2: times(40, 10) };
    const [slow, sound] = learned(lengths).paces;
    expect([slow.machine, slow.runs, sound.machine]).toEqual(['m1', 20, 'm2']);
    expect(slow.pace).toBeCloseTo(2, 1.5);
    expect(sound.pace).toBeCloseTo(1, 1.5);
    expect([...atPace(fifoAfter(cuts(lengths))).shop.steps[0].machines]).toEqual([1, 0]);
    expect(learnedSentences(learned(lengths))[1]).toMatch(
      /^On m1, cut takes (99|100)% longer than it says\.$/,
    );
  });

  it('carries over to a step not yet seen', () => {
    const { shop } = atPace(fifoAfter(cuts({ m1: times(30, 12), m2: times(30, 12) })));
    expect(shop.steps[1].time[2] / HOUR).toBeGreaterThan(1.15);
    expect(shop.steps[1].time[2] / HOUR).toBeLessThan(1.2);
  });

  it('lets old runs fade', () => {
    const [recovered, slowed] = [
      [13, 10],
      [10, 13],
    ].map(([old, recent]) => learned({ m1: [...times(20, old), ...times(20, recent)] }).pace);
    // The later twenty runs have 2^(20/15) times the weight of the earlier.
    const share = 1 / (1 + 2 ** (20 / 15));
    expect(recovered).toBeCloseTo(1 + 0.3 * share, 1.7);
    expect(slowed).toBeCloseTo(1.3 - 0.3 * share, 1.7);
  });

  it('is not set by a finish booked days late, or by runs booked all at once', () => {
    expect(learned({ m1: [...times(20, 10), 200] }).pace).toBeLessThan(1.05);
    expect(learned({ m1: [...times(10, 10), ...times(10, 0.01)] }).pace).toBe(1);
  });

  it('scales slack too, and adds the spread that the scenario lacks', () => {
    const { steps } = atPace(
      fifoAfter(cuts({ m1: times(40, 18), m2: times(40, 18) }), line({ slack: { exponential: 2 } })),
    ).shop;
    expect((steps[0].time[0] + meanOf(steps[0].slack)) / HOUR).toBeCloseTo(18, 0);
    expect(meanOf(steps[0].slack) / HOUR).toBeCloseTo(3, 0.7);
    const { slack } = atPace(fifoAfter(cuts({ m1: times(20, [8, 12]).flat() }))).shop.steps[0];
    expect(slack.kind).toBe('normal');
    expect(slack.b / HOUR).toBeCloseTo(2, 0.7);
  });
});

it('a forecast goes on at the pace, and is as unsure as the pace is', () => {
  const scenario = smallScenario([{ step: 'cut', time: { m1: 10 } }], {
    orders: [{ id: 'a', product: 'p', quantity: 25 }],
  });
  const { makespan, pace, paces, drift } = forecast(fifoAfter(cuts({ m1: times(5, 12) }), scenario));
  expect(makespan.mean).toBeCloseTo(60 + 200 * pace, 1);
  expect(makespan.sd / (200 * paces[0].sd)).toBeCloseTo(1, 1);
  expect((makespan.p90 - makespan.mean) / makespan.sd).toBeCloseTo(normalQuantile(0.9), 0.3);
  expect(drift).toBe(60 + 200);
});

describe('adherence', () => {
  const ids = Array.from({ length: 12 }, (_, job) => `j${job}`);
  const scenario = smallScenario([{ step: 'cut', time: { m1: 1, m2: 1 } }], {
    orders: ids.map((id, job) => ({ id, product: 'p', release: job / 10, due: 30 - job })),
  });
  const planOf = (order, more = {}) => ({
    version: 1,
    ...more,
    operations: order.map((job, at) => ({
      job,
      step: 'cut',
      machine: 'm1',
      start: 2 + at,
      end: 3 + at,
      ...(more.follow && { alternatives: [] }),
    })),
  });
  const doneIn = (order, machine = 'm1') =>
    eventsOf(
      ...order.flatMap((job, at) => [
        `${2 + at} started ${machine} ${job} cut`,
        `${3 + at} finished ${machine} ${job} cut`,
      ]),
    );
  const judged = (plan, events, since?) => {
    const situation = situationAfter(compileShop(scenario), events);
    return learn({ ...situation, dispatch: { plan: compilePlan(situation, plan) } }, since).learned;
  };
  const shuffle = [4, 9, 1, 7, 3, 11, 0, 6, 2, 10, 5, 8].map((job) => ids[job]);

  it.each([{}, { follow: 'priority' }])(
    'is the share of starts in the order and place of the plan: %j',
    (follow) => {
      const plan = planOf(shuffle, follow);
      expect(judged(plan, [])).toMatchObject({ adherence: null, follows: 'plan', offPlan: false });
      expect(judged(plan, doneIn(shuffle.slice(0, 8)))).toMatchObject({
        adherence: 1,
        follows: 'plan',
        offPlan: false,
      });
      const swapped = shuffle.slice(0, 8).with(2, shuffle[3]).with(3, shuffle[2]);
      expect(judged(plan, doneIn(swapped))).toMatchObject({
        adherence: 7 / 8,
        follows: 'plan',
        offPlan: false,
      });
      expect(judged(plan, doneIn(swapped), 5 * HOUR).adherence).toBe(1);
      expect(judged(plan, doneIn(shuffle.slice(0, 8), 'm2'))).toMatchObject({ adherence: 0, offPlan: true });
    },
  );

  it('finds the rule that a floor goes by instead', () => {
    expect(judged(planOf(shuffle), doneIn(ids.slice(0, 8)))).toMatchObject({
      follows: 'fifo',
      offPlan: true,
    });
    expect(judged(planOf(shuffle), doneIn(ids.toReversed().slice(0, 8))).follows).toBe('edd');
  });

  it('has validate forecast the floor as it behaves, if asked to learn', async () => {
    const options = {
      scenario,
      plan: planOf(shuffle),
      from: doneIn(ids.slice(0, 8)),
      replications: 30,
      threads: 1,
    };
    expect((await validate(options)).makespan.mean).toBe(10 + 4);
    expect(await validate({ ...options, learn: true })).toMatchObject({
      makespan: { mean: 10 + 2 },
      follows: 'fifo',
      pace: 1,
    });
    await expect(validate({ scenario, rule: 'fifo', learn: true })).rejects.toThrow(
      'learn needs the work done so far',
    );
  });
});

it('a sequence that the floor has left no room for is still forecast', () => {
  const scenario = twoMachines({ spaces: { yard: 1 } });
  scenario.products.P[0].occupies = { yard: 1 };
  scenario.products.P[1].vacates = { yard: 1 };
  const shop = compileShop(scenario);
  const operations = ['j1', 'j2'].flatMap((job, at) => [
    { job, step: 'roll', machine: 'a', start: 10 * at },
    { job, step: 'weld', machine: 'b', start: 10 * at + 10 },
  ]);
  const dispatch = { plan: compilePlan({ shop }, { version: 1, operations }) };
  const { jobs } = forecast({ ...situationAfter(shop, eventsOf('0 started a j2 roll')), dispatch });
  expect([jobs.j2.completion.mean, jobs.j1.completion.mean]).toEqual([20, 30]);
});
