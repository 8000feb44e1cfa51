import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { EVENT_SCHEMAS } from '../../src/shop/format/events.js';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { nominalSchedule } from '../../src/sim/experiment.js';
import { forecastOf } from '../../src/study/forecast/forecast.js';
import { scratchFolder } from '../support/cli.js';
import { untidyEvents } from '../support/random-events.js';
import { ALL_FEATURES, randomScenario } from '../support/random-shops.js';
import { openLive, shuffled } from '../support/twin.js';

const SHOPS = 40;

/** A rule, a sequence plan and a priority plan in turn. */
function choiceFor(scenario, seed) {
  if (seed % 3 === 0) return { rule: 'fifo' };
  const plan = nominalSchedule({ shop: compileShop(scenario), dispatch: { rule: 'spt' } });
  return { plan: seed % 3 === 1 ? plan : { ...plan, follow: 'priority', rank: plan.start } };
}

function outcomeOf({ twin, state }) {
  const experiment = twin.experiment();
  const { endOfAll: planned, ...promised } = twin.inForce.promised(experiment);
  const { drift, makespan } = forecastOf({ experiment, planned, promised, seed: 1 });
  return { state: state(), plan: toPlan(twin.shop, twin.plan()), planned, drift, makespan };
}

/** In batches of any size, with the plan read in between. What names an order that has not come yet is sent again. */
async function feed({ twin }, events, random) {
  for (const waiting = [...events]; waiting.length > 0; ) {
    const batch = waiting.splice(0, 1 + Math.floor(random() * 12));
    await twin.receive(batch).catch((error) => {
      expect(error.message).toMatch(/unknown (job|order)/);
      waiting.push(...batch.reverse());
    });
    if (random() < 0.3) twin.expected();
  }
}

test('shuffling, batching, repeats, restarts, and mistakes with their retractions all give the same state, plan and drift', async () => {
  const types = new Set();
  for (let seed = 1; seed <= SHOPS; seed++) {
    const random = seedrandom.tychei(`arrival ${seed}`);
    const scenario = randomScenario(seed, { features: ALL_FEATURES });
    const choice = choiceFor(scenario, seed);
    const events = untidyEvents(scenario, seed);
    const mistakes = untidyEvents(scenario, seed + 1000)
      .slice(-14)
      .map((event, k) => ({ ...event, source: 'tablet', time: k === 0 ? 9000 : event.time }));
    const retractions = mistakes.map(({ id, source, time }) => ({
      id: `undo ${id}`,
      source,
      time,
      type: 'retracted',
      event: id,
    }));
    const mixed = shuffled(
      [...events, ...events.filter(() => random() < 0.3), ...mistakes, ...retractions],
      seed,
    );
    for (const { type } of mixed) types.add(type);

    const orderly = await openLive(scenario, { choice });
    await orderly.twin.receive(events);
    const data = seed % 4 === 0 ? scratchFolder() : undefined;
    const unruly = await openLive(scenario, { choice, data });
    await feed(unruly, mixed, random);
    const expected = outcomeOf(orderly);
    expect(outcomeOf(unruly), `shop ${seed}`).toEqual(expected);
    for (const live of [orderly, unruly]) live.close();
    if (data)
      expect(outcomeOf(await openLive(scenario, { choice, data })), `shop ${seed}, restarted`).toEqual(
        expected,
      );
  }
  expect([...types].sort()).toEqual(Object.keys(EVENT_SCHEMAS).sort());
});
