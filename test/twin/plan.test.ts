import { describe, expect, it } from 'vitest';
import { toPlan } from '../../src/shop/plan/sequence.js';
import { HOUR } from '../../src/shop/time.js';
import { inlineRunner } from '../../src/study/runners/runner.js';
import { StudyService } from '../../src/twin/studies/study-service.js';
import { scratchFolder } from '../support/cli.js';
import { twoMachines } from '../support/floor.js';
import { event, forecastAt, openLive } from '../support/twin.js';

const inOrder = {
  version: 1,
  operations: [
    { job: 'j1', step: 'roll', run: 1, machine: 'a', start: 0, end: 10 },
    { job: 'j1', step: 'weld', run: 1, machine: 'b', start: 10, end: 20 },
    { job: 'j2', step: 'roll', run: 1, machine: 'a', start: 10, end: 20 },
    { job: 'j2', step: 'weld', run: 1, machine: 'b', start: 20, end: 30 },
  ],
};
const planOf = ({ twin }) => toPlan(twin.shop, twin.plan());
const ordered = (time, id, more = {}) => event(time, 'ordered', { order: { id, product: 'P', ...more } });

async function planned(options = {}) {
  const live = await openLive(twoMachines(), options);
  live.twin.adopt(inOrder);
  return live;
}

describe('the plan in force', () => {
  it('keeps its drift when an order comes, and adds that order to what is planned', async () => {
    const live = await planned({ forecasts: true });
    await live.twin.receive(event(50, 'started', { machine: 'a', job: 'j1', step: 'roll' }));
    expect(await forecastAt(live, 50)).toMatchObject({ planned: 30, drift: 50 });
    await live.twin.receive(ordered(50, 'j3'));
    expect(await forecastAt(live, 50)).toMatchObject({ planned: 90, drift: 50 });
  });

  it('is as it was once a cancellation is retracted, though it was read meanwhile', async () => {
    const live = await planned();
    await live.twin.receive(event(1, 'cancelled', { id: 'drop', order: 'j1' }));
    expect(planOf(live).operations.map(({ job, start }) => [job, start])).toEqual([
      ['j2', 1],
      ['j2', 11],
    ]);
    await live.twin.receive(event(2, 'retracted', { event: 'drop' }));
    expect(planOf(live)).toEqual(inOrder);
  });

  it('is the same whenever it is first read, also after a restart, and reading it writes nothing', async () => {
    const data = scratchFolder();
    const [watched, unwatched] = [await planned(), await planned({ data })];
    for (const one of [ordered(2, 'j3'), event(7, 'up', { machine: 'b' })]) {
      for (const { twin } of [watched, unwatched]) await twin.receive(one);
      planOf(watched);
    }
    const changes = () => unwatched.journal.database.number('SELECT total_changes()');
    const before = changes();
    expect([planOf(unwatched), changes()]).toEqual([planOf(watched), before]);
    unwatched.close();
    expect(planOf(await openLive(twoMachines(), { data }))).toEqual(planOf(watched));
  });

  it('does not depend on when it is read, though the floor has taken a space out of turn', async () => {
    const [roll, weld] = twoMachines().products.P;
    const scenario = twoMachines({
      spaces: { bay: 1 },
      products: { P: [{ ...roll, occupies: { bay: 1 } }, weld] },
    });
    const later = (operation) =>
      operation.job === 'j1'
        ? operation
        : { ...operation, start: operation.start + 10, end: operation.end + 10 };
    const plan = { version: 1, operations: inOrder.operations.map(later) };
    const live = await openLive(scenario);
    live.twin.adopt(plan);
    await live.twin.receive(event(1, 'started', { machine: 'a', job: 'j2', step: 'roll' }));
    expect(planOf(live)).toEqual(plan);
    // j2 has the bay, so it goes through first, from hour 1 to 21.
    expect(Math.max(...live.twin.expected().end) / HOUR).toBe(41);
    const pool = { run: (signal, study) => study({ runner: inlineRunner, signal }) };
    const { result } = await new StudyService(() => live.twin, pool, 1).optimize({ evaluations: 20 }, {});
    expect(result.objectives.makespan).toBe(41);
  });

  it('gives one answer to two orders of one id, and to one that overtakes the cancellation of its namesake', async () => {
    const events = [
      ordered(1, 'x'),
      ordered(2, 'x', { quantity: 2 }),
      event(3, 'cancelled', { order: 'j1' }),
      ordered(4, 'j1', { quantity: 2 }),
    ];
    const [together, backward] = [await planned(), await planned()];
    await together.twin.receive(events);
    for (const one of events.toReversed()) await backward.twin.receive(one);
    expect([backward.state(), planOf(backward)]).toEqual([together.state(), planOf(together)]);
    expect(Object.keys(together.state().jobs)).toEqual(['j2', 'x', 'j1#1', 'j1#2']);
    expect(together.state().anomalies).toMatchObject([
      { time: 2, reason: expect.stringContaining('already names a job') },
    ]);
  });
});
