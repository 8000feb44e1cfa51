import { expect, test } from 'vitest';
import { optimize, schedule, simulate, whatif } from '../../src/index.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { availabilityFor } from '../../src/shop/rules/crew-availability.js';
import { machinesBack } from '../../src/shop/rules/repair.js';
import { HOUR } from '../../src/shop/time.js';
import { kernelFor } from '../../src/sim/experiment.js';
import { caseNamed } from '../support/shops.js';

const hour = (at) => `${String(at).padStart(2, '0')}:00`;
const on = (hands, from, to) => ({ crews: { hands }, from: hour(from), to: hour(to) });

/** Each job is one run on a machine of its own name: its hours, the hands that it needs, and its release. */
const shopOf = (jobs, more) => ({
  version: 1,
  machines: Object.keys(jobs),
  products: Object.fromEntries(
    Object.entries(jobs).map(([id, [time, hands]]) => [
      id,
      [{ step: 's', time: { [id]: time }, ...(hands && { needs: { hands } }) }],
    ]),
  ),
  orders: Object.entries(jobs).map(([id, [, , release]]) => ({ id, product: id, release })),
  crews: { hands: 2 },
  ...more,
});
const endsOf = async (scenario) =>
  Object.fromEntries((await simulate({ scenario })).jobs.map(({ id, completion }) => [id, completion]));

test('when a shift thins, the run that started last pauses', async () => {
  expect(await endsOf(shopOf({ a: [6, 1, 1], b: [6, 1] }, { shifts: [on(2, 0, 4), on(1, 4, 0)] }))).toEqual({
    a: 9,
    b: 6,
  });
});

test('a handover pauses nothing, and shifts add up to no more than the crew', async () => {
  const scenario = shopOf(
    { a: [6, 1], b: [6, 1], c: [1, 1] },
    { shifts: [on(2, 0, 4), on(2, 4, 0), on(1, 2, 5)] },
  );
  expect(await endsOf(scenario)).toEqual({ a: 6, b: 6, c: 7 });
});

test('a paused run has first call only while enough are on duty to serve it', async () => {
  // From 2 to 8 one hand is free for b and c. At 8 a calls for both, so d is left until a is done.
  const scenario = shopOf(
    { a: [4, 2], b: [3, 1], c: [4, 1], d: [1, 1] },
    { shifts: [on(2, 8, 2), on(1, 2, 8)] },
  );
  expect(await endsOf(scenario)).toEqual({ a: 11, b: 5, c: 9, d: 12 });
});

const failing = (machines, between) => ({ machines, between, repair: 3, needs: { hands: 1 } });

test('a repair waits for a run to end, and then goes before the next run', async () => {
  const scenario = shopOf(
    { a: [3], b: [4, 1], c: [1, 1] },
    { crews: { hands: 1 }, failures: [failing('a', 2)] },
  );
  expect(await endsOf(scenario)).toEqual({ a: 8, b: 4, c: 8 });
});

test('a repair waits for its shift, and once begun outlasts it', async () => {
  expect(await endsOf(shopOf({ a: [3] }, { shifts: [on(1, 6, 7)], failures: [failing('a', 2)] }))).toEqual({
    a: 10,
  });
});

test('repairs go in the order of their failures, and are expected so', async () => {
  const scenario = shopOf(
    { a: [4], b: [3], c: [1.5] },
    { crews: { hands: 1 }, failures: [failing('a', 3), failing('b', 2), failing('c', 1)] },
  );
  expect(await endsOf(scenario)).toEqual({ a: 11, b: 8, c: 4.5 });
  const shop = compileShop(scenario);
  const kernel = kernelFor({ shop, dispatch: { rule: 'fifo' } }, { seed: 1 });
  kernel.begin();
  kernel.runUntil(3.5 * HOUR);
  expect([...machinesBack({ shop, from: kernel.snapshot() })]).toEqual(
    [10, 7, 4].map((hours) => hours * HOUR),
  );
});

test('overtime takes no hours from what is always on', async () => {
  const shifts = [{ ...on(1, 6, 7), machines: 'a', dates: ['2024-01-01'] }];
  expect(await endsOf(shopOf({ a: [30, 2] }, { shifts }))).toEqual({ a: 30 });
});

test("a run's availability is its machine's, while enough of its crew are on duty", () => {
  const shifts = [on(1, 0, 12), on(1, 4, 8), { machines: 'a', from: '05:00', to: '20:00' }];
  const shop = compileShop(shopOf({ a: [1, 2] }, { shifts, outages: [{ machines: 'a', at: 6, for: 1 }] }));
  expect(availabilityFor(shop, 0, shop.steps[0].needs).workedBetween(0, 48 * HOUR)).toBe((2 + 3) * HOUR);
});

test('a plan that would wait for ever for a crew is refused', async () => {
  const { scenario } = caseNamed('crew-comes-late');
  const plan = { version: 1, operations: [{ job: 'x', step: 'weld', machine: 'a', start: 6 }] };
  await expect(simulate({ scenario, plan })).rejects.toThrow(
    /machine: a is never on while the crew of x weld/,
  );
  expect((await simulate({ scenario, plan: { ...plan, follow: 'priority' } })).objectives.makespan).toBe(17);
});

test('no search or recovery sends a run to a machine that is never on with its crew', async () => {
  const scenario = {
    version: 1,
    machines: ['night', 'day'],
    products: { p: [{ step: 's', time: { night: 1, day: 4 }, needs: { hands: 1 } }] },
    orders: [{ id: 'x', product: 'p', quantity: 2 }],
    crews: { hands: 1 },
    shifts: [on(1, 0, 12), { machines: 'night', from: hour(12), to: hour(20) }],
  };
  const brief = { scenario, threads: 1, evaluations: 200 };
  const { plan, objectives } = await optimize(brief);
  expect(objectives.makespan).toBe(8);
  expect((await schedule(brief)).risk.planned).toBe(8);
  const { cases } = await whatif({ ...brief, plan, down: 'day@1+2', nominal: true });
  expect(cases.map(({ makespan }) => makespan.mean)).toEqual([10, 10, 10]);
});

test("the result has each crew's use over time", async () => {
  // biome-ignore format: levels read best on one line
  expect((await simulate({ scenario: caseNamed('crew-shift-shrinks').scenario })).crews).toEqual([{
    id: 'op', size: 2, mean: 12 / 8, peak: 2, working: 12, onDuty: 12, utilization: 1,
    levels: [[0, 2], [4, 1], [8, 0]], duty: [[0, 2], [4, 1]],
  }]);
});
