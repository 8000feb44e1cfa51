import { expect } from 'vitest';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { changeShop } from '../../../src/shop/floor/change-shop.js';
import { emptyFloor, fold, rulesOf } from '../../../src/shop/floor/fold.js';
import { floorAfter, situationOf, standingEvents } from '../../../src/shop/floor/situation.js';
import { kernelFor, nominalSchedule } from '../../../src/sim/experiment.js';
import { finishesAll } from '../../support/floor.js';
import { untidyEvents } from '../../support/random-events.js';
import { ALL_FEATURES, randomScenario } from '../../support/random-shops.js';
import { shuffled } from '../../support/twin.js';

/** A run that must restart might never fit between failures, in a larger lot or on a machine not meant for it. */
const scenarioOf = (seed) =>
  randomScenario(seed, {
    features: ALL_FEATURES.filter((name) => (seed % 2 ? name !== 'restart' : !name.endsWith('Failures'))),
  });

function untidyFloor(seed) {
  const scenario = scenarioOf(seed);
  const [shop, events] = [compileShop(scenario), untidyEvents(scenario, seed)];
  return { scenario, shop, events, floor: floorAfter(shop, events) };
}

export function expectOneFloorHoweverSent(seed) {
  const { shop, events, floor } = untidyFloor(seed);
  const mistakes = untidyEvents(shop.scenario, seed + 1).filter(({ id }) => id.startsWith('x'));
  const sent = [
    ...events,
    ...events.filter((_, index) => index % 3 === 0),
    ...mistakes.flatMap((event) => [
      { ...event, source: 'slip' },
      { id: `undo ${event.id}`, source: 'slip', time: 9000, type: 'retracted', event: event.id },
    ]),
  ];
  expect(floorAfter(shop, shuffled(sent, seed)), `shop ${seed}`).toEqual(floor);

  const standing = standingEvents(shop, events);
  const times = [...new Set(standing.map(({ time }) => time))].sort((a, b) => a - b);
  const byInstants = times.reduce(
    (state, now) =>
      fold(
        rulesOf(shop),
        structuredClone(state),
        standing.filter(({ time }) => time === now),
      ),
    emptyFloor(shop, 'idle'),
  );
  expect(byInstants, `shop ${seed}`).toEqual(floor);
}

/** The floor's running counts agree with its jobs, and the work can be finished, by a rule or by its plan. */
function expectSound(scenarioShop, floor, where) {
  const situation = situationOf(scenarioShop, floor);
  const jobs = [...floor.jobs.values()];
  expect(floor.runCount, where).toBe(situation.shop.runCount);
  expect(floor.totals.inProgress, where).toBe(
    jobs.filter((job) => job.begun && job.completion === null).length,
  );
  expect(finishesAll(situation, 1), where).toBe(true);
  const plan = nominalSchedule({ ...situation, dispatch: { rule: 'fifo' } });
  expect(kernelFor({ ...situation, dispatch: { plan } }, { seed: 2 }).run().unfinished, where).toBe(0);
  return situation;
}

export function expectWayOnFromAnyFloor(seed) {
  const { shop, floor } = untidyFloor(seed);
  expectSound(shop, floor, `shop ${seed}`);
}

/** Changes the scenario to another random one, which shares only names with it. */
export function expectProgressThroughAnyChange(seed) {
  const { scenario, shop, floor } = untidyFloor(seed);
  const { start, timeZone } = scenario;
  const other = { ...scenarioOf(seed + 5000), start, timeZone };
  const after = compileShop({ ...other, machines: other.machines.toReversed() });
  const changed = changeShop(floor, shop, after, floor.time + 1).floor;
  const back = changeShop(changed, after, shop, floor.time + 2).floor;
  const begun = (scenarioShop, state) => {
    const { shop: current } = expectSound(scenarioShop, state, `shop ${seed}`);
    return [...state.jobs.values()]
      .filter((job) => job.begun && floor.jobs.get(job.id)?.begun)
      .map(({ id, product, runs, completion }) => ({
        id,
        completion,
        steps: current.products[product].steps.map(({ name }) => name),
        runs: runs.map((run) => run && [current.machines[run.machine], run.start, run.end]),
      }));
  };
  const before = begun(shop, floor);
  const kept = begun(after, changed);
  // Only a smaller quantity drops a job that has begun, and never a finished one.
  expect(before, `shop ${seed}`).toEqual(expect.arrayContaining([...kept, ...begun(shop, back)]));
  expect(kept, `shop ${seed}`).toEqual(
    expect.arrayContaining(before.filter((job) => job.completion !== null)),
  );
}
