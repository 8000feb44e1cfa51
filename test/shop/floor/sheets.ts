import { expect } from 'vitest';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { emptyFloor, fold, rulesOf } from '../../../src/shop/floor/fold.js';
import { standingEvents } from '../../../src/shop/floor/situation.js';
import { snapshotOf } from '../../../src/shop/floor/to-snapshot.js';
import { nameOfRun } from '../../../src/shop/names.js';
import { timeOn } from '../../../src/shop/shop.js';
import { toHours } from '../../../src/shop/time.js';
import { kernelFor, nominalSchedule } from '../../../src/sim/experiment.js';
import { machineLogs } from '../../../src/study/fit/replay-history.js';
import { ALL_FEATURES, randomScenario } from '../../support/random-shops.js';

/** A random shop's nominal schedule, and the rows that a sheet of it would have. */
function sheetOf(seed) {
  const shop = compileShop(randomScenario(seed, { features: ALL_FEATURES }));
  const schedule = nominalSchedule({ shop, dispatch: { rule: 'fifo' } });
  const rows = Array.from(schedule.order, (run) => ({
    ...nameOfRun(shop, run),
    machine: shop.machines[schedule.machine[run]],
    start: schedule.start[run],
    end: schedule.end[run],
  }));
  return { shop, schedule, rows };
}

/** Cuts the schedule at its quarter hours and between them, keeps only the starts and finishes, and goes on. */
export function expectSameEndsFromSheet(seed) {
  const { shop, schedule, rows } = sheetOf(seed);
  const events = rows.flatMap(({ start, end, ...run }, row) => [
    { id: `s${row}`, time: toHours(start), type: 'started', ...run },
    { id: `f${row}`, time: toHours(end), type: 'finished', ...run },
  ]);
  const makespan = Math.max(...schedule.end);
  const moment = (share) => rows[Math.floor(share * rows.length)].start;
  const cuts = [moment(0.3) + 18e5, moment(0.7), Math.floor((makespan * ((seed * 37) % 100)) / 100)];
  for (const cut of cuts.filter((time) => time < makespan)) {
    const known = events.filter(({ time }) => time <= toHours(cut));
    const floor = fold(rulesOf(shop), emptyFloor(shop, 'idle'), standingEvents(shop, known), cut);
    const from = snapshotOf(shop, floor);
    const whole = kernelFor({ shop, dispatch: { rule: 'fifo' } });
    whole.begin();
    whole.runUntil(cut);
    const progress = ({ machines }) => machines.map(({ downUntil, ...machine }) => machine);
    const where = `shop ${seed} at ${toHours(cut)}`;
    expect(floor.anomalies, where).toEqual([]);
    expect(progress(from), where).toEqual(progress(whole.snapshot()));
    expect(kernelFor({ shop, from, dispatch: { rule: 'fifo' } }).run().end, where).toEqual(schedule.end);
  }
}

/** In a nominal schedule, every run has worked exactly its step's time. */
export function expectNoSlackInSheet(seed) {
  const { shop, rows } = sheetOf(seed);
  const logs = machineLogs({ runs: rows, breakdowns: [], outages: [], statuses: [] }, shop);
  const slack = logs.flatMap(({ runs, index }) =>
    runs.map(({ worked, known, lotSize }) => worked - timeOn(known, index) * lotSize),
  );
  expect(slack, `shop ${seed}`).toEqual(rows.map(() => 0));
}
