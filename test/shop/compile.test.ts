import Ajv from 'ajv';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { scenarioJsonSchema } from '../../src/shop/format/json-schema.js';
import { InputError } from '../../src/shop/input/errors.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { HOUR, parseDuration } from '../../src/shop/time.js';
import { ALL_FEATURES, randomScenario } from '../support/random-shops.js';
import { bundledScenario, smallScenario } from '../support/shops.js';

const weld = { step: 'weld', time: { m1: 1 } };
const withStep = (change, more) => smallScenario([{ ...weld, ...change }], more);
const withTop = (more) => smallScenario([weld], more);
const withOrders = (...orders) =>
  withTop({ orders: orders.map((order, index) => ({ id: 'abc'[index], product: 'p', ...order })) });
const handsOn = (from, to) => ({ crews: { hands: 1 }, from, to });

function refusal(read) {
  try {
    read();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  throw new Error('accepted');
}

describe('a scenario', () => {
  test.each([
    [{ version: 1, operations: [] }, /this is a plan/],
    [
      withTop({ shifts: [{ machines: 'm1', from: '06:00', to: '14:00', days: ['Monday', 'tus'] }] }),
      /^shifts\[0\].days\[1\]: .*did you mean "tue"/,
    ],
    [withTop({ version: 2 }), /^version: .*version 2.*upgrade/],
    [withTop({ machines: undefined }), /^machines: missing/],
    [withTop({ machnes: [] }), /unknown key "machnes"; did you mean "machines"/],
    [withTop({ machines: ['m1', 'm1'] }), /^machines\[1\]: "m1" is listed twice/],
    [withTop({ timeZone: 'Europe/Copenhagn' }), /did you mean "Europe\/Copenhagen"/],
    [withTop({ start: '2027-02-30' }), /^start: cannot read/],
    [withTop({ orders: [{ id: 'a', product: 'q' }] }), /^orders\[0\].product: unknown product "q"/],
    [
      withTop({
        orders: [
          { id: 'a', product: 'p', quantity: 2 },
          { id: 'a#2', product: 'p' },
        ],
      }),
      /"a#2" already names a job/,
    ],
    [withTop({ orders: [{ id: 'a', product: 'p', quantity: 1e9 }] }), /limit of 2000000 runs/],
    [
      withTop({ shifts: [{ machines: 'm1', from: '06:00', to: '14:00', days: [] }] }),
      /m1 has no working time/,
    ],
    [withTop({ failures: [{ machines: 'm1', between: 0, repair: 1 }] }), /between: expected a time above 0/],
    [withStep({ time: { m3: 1 } }), /^products.p\[0\].time.m3: unknown machine or group "m3"/],
    [withStep({ time: { m1: -1 } }), /time.m1: -1 is negative/],
    [withStep({ time: { m1: '3 parsecs' } }), /cannot read "3 parsecs"/],
    [withStep({ time: { m1: 1e300 } }), /past the limit/],
    [withStep({ time: {} }), /no machine can do this step/],
    [
      withStep({ time: { x: 1, y: 2 } }, { groups: { x: ['m1'], y: ['m1'] } }),
      /m1 takes 1 h in x and 2 h in y/,
    ],
    [withStep({ slack: { unifrom: [1, 2] } }), /did you mean "uniform"/],
    [withStep({ slack: { uniform: [2, 1] } }), /slack.uniform: expected \[min, max\]/],
    [withStep({ slack: { times: 2 } }), /exactly one of uniform/],
    [
      withStep({ needs: { hands: 3 } }, { crews: { hands: 2 } }),
      /weld needs 3 hands, but the crew has only 2/,
    ],
    [withStep({ after: ['wedl'] }), /^products.p\[0\].after\[0\]: unknown step "wedl"; did you mean "weld"/],
    [
      smallScenario([
        { ...weld, after: ['coat'] },
        { ...weld, step: 'coat' },
      ]),
      /coat does not come before weld/,
    ],
    [withOrders({ after: ['z'] }), /^orders\[0\].after\[0\]: unknown order "z"/],
    [withOrders({ after: ['a'] }), /^orders\[0\].after: .*circle: a waits for a$/],
    [
      withOrders({ after: ['b'] }, { after: ['c'] }, { after: ['b'] }),
      /^orders\[1\].after: .*circle: b waits for c waits for b$/,
    ],
    [withOrders({ priority: 0 }), /^orders\[0\].priority: expected more than 0/],
    [withOrders({ lotSize: 2e6 }), /^orders\[0\].lotSize: a lot of 2000000 takes weld past the limit/],
    [
      withStep({ occupies: { bya: 1 } }, { spaces: { bay: 1 } }),
      /^products.p\[0\].occupies.bya: unknown space/,
    ],
    [
      withStep({ runs: 3, occupies: { bay: 1 } }, { spaces: { bay: 2 } }),
      /^spaces.bay: one job of p needs 3 place.* has only 2/,
    ],
    [
      withStep({ occupies: { bay: 1 }, vacates: { bay: 1 } }, { spaces: { bay: 2 } }),
      /^products.p\[0\].vacates.bay: a run of weld could be ready before/,
    ],
    [
      smallScenario(
        [
          { ...weld, occupies: { bay: 1 } },
          { ...weld, step: 'coat', after: [], vacates: { bay: 1 } },
        ],
        { spaces: { bay: 2 } },
      ),
      /^products.p\[1\].vacates.bay: a run of coat could be ready before/,
    ],
    [
      smallScenario(
        [
          { ...weld, runs: 4, occupies: { bay: 1 } },
          { ...weld, step: 'coat', runs: 2, vacates: { bay: 3 } },
        ],
        { spaces: { bay: 9 } },
      ),
      /a run of coat could be ready before its job holds the 3 place/,
    ],
    [
      withTop({ shifts: [{ from: '06:00', to: '14:00' }] }),
      /^shifts\[0\]: a shift must name machines, crews or both/,
    ],
    [withTop({ shifts: [handsOn('06:00', '14:00')] }), /^shifts\[0\].crews.hands: unknown crew/],
    [
      withTop({ shifts: [{ machines: 'm1', from: '06:00', to: '14:00', dates: ['2027-02-30'] }] }),
      /^shifts\[0\].dates\[0\]: cannot read/,
    ],
    [
      withStep(
        { needs: { hands: 2 } },
        { crews: { hands: 2 }, shifts: [handsOn('06:00', '14:00'), handsOn('14:00', '06:00')] },
      ),
      /^products.p\[0\].needs: weld needs 2 hands, but the shifts never have that many/,
    ],
    [
      withStep(
        { needs: { hands: 1 } },
        {
          crews: { hands: 1 },
          shifts: [handsOn('22:00', '06:00'), { machines: 'm1', from: '06:00', to: '22:00' }],
        },
      ),
      /^products.p\[0\].needs: .*never on duty while m1 is on/,
    ],
    [
      withTop({
        crews: { hands: 2 },
        shifts: [handsOn('06:00', '14:00')],
        failures: [{ machines: 'm1', between: 9, repair: 1, needs: { hands: 2 } }],
      }),
      /^failures\[0\].needs: a repair needs 2 hands, but the shifts/,
    ],
    [withStep({ takes: { reels: 2 } }), /takes.reels: the stock reels can never supply weld/],
    [
      smallScenario([
        { ...weld, runs: 3, gives: { reels: 1 } },
        { ...weld, step: 'join', runs: 2, takes: { reels: 2 } },
      ]),
      /its run 2 needs 4 in all, but only 3/,
    ],
    [
      withStep(
        { time: { m1: 5 }, interrupted: 'restart' },
        { failures: [{ machines: 'm1', between: 4, repair: 1 }] },
      ),
      /weld of p can never finish on m1/,
    ],
  ])('is refused with its place and cause: %#', (scenario, message) => {
    expect(refusal(() => compileShop(scenario))).toMatch(message);
  });

  test('gets all its faults at once', () => {
    expect(
      refusal(() => compileShop(withStep({ time: { m1: -1, m9: 1 }, transfer: 'soon' }))).split('\n'),
    ).toHaveLength(3);
  });

  test("lets a machine's own time override its groups'", () => {
    const shop = compileShop(
      withStep({ time: { m1: 3, x: 1, y: 2 } }, { groups: { x: ['m1', 'm2'], y: ['m1'] } }),
    );
    expect([...shop.steps[0].time]).toEqual([3 * HOUR, HOUR]);
  });

  test('takes __proto__ as a name like any other, and checks what stands under it', () => {
    const named = (step) => JSON.parse(JSON.stringify(withStep(step)).replaceAll(/"(m1|p)"/g, '"__proto__"'));
    expect(compileShop(named({})).products[0].name).toBe('__proto__');
    expect(refusal(() => compileShop(named({ runs: 0 })))).toMatch(/^products.__proto__\[0\].runs/);
  });

  test.each(['2026-07-01', '2026-12-01'])('takes the first of a repeated hour, when read on %s', (today) => {
    vi.setSystemTime(today);
    onTestFinished(() => vi.useRealTimers());
    const originOf = (start) => compileShop(withTop({ start, timeZone: 'Europe/Copenhagen' })).clock.origin;
    expect(originOf('2026-10-25T02:30')).toBe(Date.parse('2026-10-25T00:30Z'));
    expect(originOf('2026-10-25T02:30+01:00')).toBe(Date.parse('2026-10-25T01:30Z'));
  });

  test('reads an instant in its time zone unless it has an offset', () => {
    const orders = [{ id: 'a', product: 'p', release: '2027-03-28T06:00', due: '2027-03-28T06:00Z' }];
    const [job] = compileShop(
      withTop({ start: '2027-03-27T06:00', timeZone: 'Europe/Copenhagen', orders }),
    ).jobs;
    expect([job.release / HOUR, job.due / HOUR]).toEqual([23, 25]);
  });

  test.each([
    ['90 min', 1.5],
    ['2 d', 48],
    ['1h 30m', 1.5],
    ['-30 s', -1 / 120],
    ['2.5', 2.5],
  ])('reads the duration %s', (text, hours) => {
    expect(parseDuration(text)).toBe(hours * HOUR);
  });

  test('fits the JSON Schema by an independent validator, and a misspelled one does not', () => {
    const fits = new Ajv({ strict: false }).compile(scenarioJsonSchema());
    for (const scenario of [
      bundledScenario('five-piles-reels'),
      ...[1, 2, 3, 4, 5].map((seed) => randomScenario(seed, { features: ALL_FEATURES })),
    ]) {
      expect(fits(scenario)).toBe(true);
    }
    expect(fits(withStep({ slak: 1 }))).toBe(false);
  });
});

describe('a plan', () => {
  const shop = compileShop(smallScenario([{ step: 'cut', time: { m1: 1 } }, weld]));
  const run = (step, start, more) => ({ job: 'a', step, machine: 'm1', start, ...more });

  test.each([
    [[run('cut', 0), run('weld', 1, { notBefore: 1e300 })], /operations\[1\].notBefore/],
    [[run('cut', 0)], /leaves out a weld/],
    [
      [run('cut', 0), run('weld', 1, { machine: 'm2' })],
      /operations\[1\].machine: m2 cannot do a weld; use one of m1/,
    ],
    [[run('cut', 0), run('cut', 1)], /a cut is planned twice/],
    [[run('cut', 0), run('weld', 1, { run: 2 })], /no run 2/],
    [[run('cut', -1), run('weld', 1)], /operations\[0\].start/],
    [[run('weld', 0), run('cut', 0)], /circle: a cut on m1 waits for a weld on m1 waits for a cut on m1/],
  ])('is refused with its runs named: %#', (operations, message) => {
    expect(refusal(() => compilePlan({ shop }, { version: 1, operations }))).toMatch(message);
  });

  test('is ordered by start, and may call a lone job a#1', () => {
    const { order } = compilePlan(
      { shop },
      { version: 1, operations: [run('weld', 1, { job: 'a#1' }), run('cut', 0)] },
    );
    expect([...order]).toEqual([0, 1]);
  });
});
