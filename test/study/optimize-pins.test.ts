import { describe, expect, it } from 'vitest';
import { optimize } from '../../src/api/optimize.js';
import { replan } from '../../src/optimizer/replan.js';
import { checkSchedule } from '../../src/shop/check/check.js';
import { FEATURES } from '../../src/shop/features.js';
import { hasStarted } from '../../src/shop/snapshot.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { optimizeSituation } from '../../src/study/optimize/optimize.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { smallScenario } from '../support/shops.js';
import { randomSituation } from '../support/situations.js';

const lines = ({ plan }) =>
  plan.operations.map(
    ({ job, machine, start, end, pinned }) => `${job} ${machine} ${start}-${end}${pinned ? '!' : ''}`,
  );
const pinning = (...pins) => ({
  version: 1,
  operations: pins.map(([job, machine, start]) => ({ job, step: 's', machine, start, pinned: true })),
});
const shop = (times, more = {}) => ({
  ...smallScenario([]),
  products: Object.fromEntries(Object.entries(times).map(([id, time]) => [id, [{ step: 's', time }]])),
  orders: Object.keys(times).map((id) => ({ id, product: id, ...more[id] })),
});
const best = (scenario, plan, objectives = ['makespan']) =>
  optimize({ scenario, plan, objectives, evaluations: 500 });

describe('a plan that lists only pinned runs', () => {
  it('has the rest planned around them', async () => {
    const result = await best(
      shop({ a: { m1: 4 }, b: { m1: 2 }, c: { m1: 3, m2: 1 } }),
      pinning(['c', 'm1', 3]),
    );
    expect(lines(result)).toEqual(['b m1 0-2', 'c m1 3-6!', 'a m1 6-10']);
    expect([result.violations, result.moved]).toEqual([[], null]);
  });

  it('keeps a pin before a due date', async () => {
    const scenario = shop({ a: { m1: 4 }, b: { m1: 9 } }, { a: { due: 4, priority: 50 } });
    const result = await best(scenario, pinning(['b', 'm1', 3.5]));
    expect(result.violations).toEqual([{ job: 'a', constraint: 'due', by: 3.5 + 9 }]);
  });

  it('has a pin that cannot be kept listed as a violation', async () => {
    const result = await best(shop({ a: { m1: 4 }, b: { m1: 4 } }), pinning(['a', 'm1', 0], ['b', 'm1', 3]));
    expect(result.violations).toEqual([{ job: 'b', step: 's', run: 1, constraint: 'pinned', by: 1 }]);
  });

  it('is still refused where another run is listed too, and not all', async () => {
    const plan = pinning(['a', 'm1', 0], ['b', 'm1', 4]);
    delete plan.operations[1].pinned;
    await expect(best(shop({ a: { m1: 4 }, b: { m1: 4 }, c: { m1: 1 } }), plan)).rejects.toThrow(
      /leaves out c/,
    );
  });
});

describe('priorities', () => {
  // Whichever goes second is late: a by 3 h, or b by 2 h.
  const scenario = shop({ a: { m1: 2 }, b: { m1: 3 } }, { a: { due: 2 }, b: { due: 3, priority: 2 } });

  it.each([
    ['weigh the misses of due dates', ['makespan'], 'b'],
    ['weigh weightedTardiness', ['weightedTardiness'], 'b'],
    ['leave totalTardiness alone', ['totalTardiness'], 'a'],
  ])('%s', async (_, objectives, first) => {
    expect((await best(scenario, undefined, objectives)).plan.operations[0].job).toBe(first);
  });
});

it('every search keeps the pins of any plan, with every feature on', async () => {
  for (let seed = 0; seed < Number(process.env.PILETWIN_SHOPS ?? 6); seed++) {
    const { situation, standing } = randomSituation(seed, { features: FEATURES, nominal: true });
    const timed = nominalSchedule({ ...situation, dispatch: { plan: standing } });
    const pinned = new Set(
      timed.order.filter((run) => (run + seed) % 5 === 0 && !hasStarted(situation.from, run)),
    );
    const plan = {
      ...timed,
      pinned,
      notBefore: timed.start.map((start, run) => (pinned.has(run) ? start : 0)),
    };
    const { schedules } = await optimizeSituation(
      situation,
      { seed, evaluations: 600, standing: plan },
      { runner: inlineRunner },
    );
    const places = ({ machine, start, pinned: own = [] }) =>
      [...own].map((run) => [run, machine[run], start[run]]);
    for (const found of [...schedules, replan(situation, plan, { seed, evaluations: 100 })]) {
      expect(places(found), `seed ${seed}`).toEqual(places(plan));
      expect(checkSchedule(situation, found), `seed ${seed}`).toEqual([]);
    }
  }
});
