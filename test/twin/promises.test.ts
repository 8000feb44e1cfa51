import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { event, forecastAt, openLive } from '../support/twin.js';

const scenario = {
  version: 1,
  machines: ['a', 'b', 'c'],
  products: Object.fromEntries(['a', 'b', 'c'].map((name) => [name, [{ step: 's', time: { [name]: 30 } }]])),
  orders: ['a', 'b', 'c'].map((id) => ({ id, product: id })),
};
const run = (time, type, job, machine = job) => event(time, type, { job, machine, step: 's' });

test("each day's first promises are kept, and judged once the job is done or their time has passed", async () => {
  const data = scratchFolder();
  const live = await openLive(scenario, { data, forecasts: true });
  const report = async (...events) => {
    await live.twin.receive(events);
    await forecastAt(live, events[0].time);
  };
  // All three are promised for hour 31. On the next day, b has not begun, and is promised for 55.
  await report(run(1, 'started', 'a'), run(1, 'started', 'c'));
  await report(event(25, 'up', { machine: 'b' }));
  expect(live.twin.pastPromises()).toMatchObject({ judged: 0, share: null });
  await live.twin.receive([run(31, 'finished', 'a'), event(32, 'cancelled', { order: 'c' })]);
  const expected = {
    judged: 3,
    held: 2,
    share: 2 / 3,
    days: [
      { time: 1, p50: 31, p90: 31, judged: 2, held: 1 },
      { time: 25, p50: 55, p90: 55, judged: 1, held: 1 },
    ],
  };
  expect(live.twin.pastPromises()).toEqual(expected);
  // A delivered order that is then dropped from the floor still counts.
  await live.twin.receive(event(33, 'cancelled', { order: 'a' }));
  live.close();
  expect((await openLive(scenario, { data })).twin.pastPromises()).toEqual(expected);
});
