import { expectedShop } from '../../optimizer/expected-shop.js';
import type { Operation } from '../../shop/format/plan.js';
import { nameOfRun } from '../../shop/names.js';
import { type Schedule, toPlan } from '../../shop/plan/sequence.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { hasStarted } from '../../shop/snapshot.js';
import { toHours } from '../../shop/time.js';
import { type Stoppage, simulateExperiment } from '../../study/simulate.js';
import { SimulatedTwin } from '../simulation/simulated-twin.js';
import { remembered } from '../stream/view.js';
import type { Twin } from '../twin.js';
import { type FloorTimeline, revisionOf } from './protocol.js';

// The page asks several times a second, and these change only with the orders or the plan.
const atMeanTimes = remembered(expectedShop);
const operationsOf = remembered((shop: Shop) =>
  remembered((plan: Schedule) => toPlan(shop, plan).operations),
);

const frameOf = (twin: Twin): Pick<FloorTimeline, 'revision' | 'planned' | 'follow'> => ({
  revision: revisionOf(twin.stream.id, twin.stream.state),
  planned: operationsOf(twin.shop)(twin.plan()),
  follow: twin.plan().follow ?? 'sequence',
});

export function timelineOf(twin: Twin): FloorTimeline {
  const experiment = twin.experiment();
  const { shop, from } = experiment;
  const now = from?.time ?? 0;
  const breakdowns =
    twin instanceof SimulatedTwin ? twin.breakdowns.filter((outage) => outage.from > now) : [];
  const { operations, stoppages, criticalPath, spaces, crews } = simulateExperiment(
    { ...experiment, shop: atMeanTimes(shop) },
    { breakdowns },
  );
  return {
    ...frameOf(twin),
    now: toHours(now),
    operations,
    started: from?.machine.filter((machine) => machine !== NONE).length ?? 0,
    stoppages: joined(twin.stoppages(), stoppages),
    criticalPath,
    spaces,
    crews,
  };
}

/** A stoppage that is under way is both the last of the past and the first of the forecast. */
function joined(past: Stoppage[], ahead: Stoppage[]): Stoppage[] {
  const latest = new Map(past.map((stoppage) => [stoppage.machine, stoppage]));
  const further = ahead.filter(({ machine, status, start, end }) => {
    const before = latest.get(machine);
    if (before?.status !== status || before.end < start) return true;
    before.end = end;
    return false;
  });
  return past.concat(further);
}

/** The past as it stood at `time`. Forecasts are not kept, so it has none. */
export function timelineAt(twin: Twin, time: number): FloorTimeline {
  const { shop, from } = twin.situation(time);
  const operations = [...from.machine.keys()]
    .filter((run) => hasStarted(from, run))
    .map(
      (run): Operation => ({
        ...nameOfRun(shop, run),
        machine: shop.machines[from.machine[run]],
        start: toHours(from.start[run]),
        end: toHours(from.end[run] === NONE ? time : from.end[run]),
      }),
    );
  return {
    ...frameOf(twin),
    now: toHours(time),
    operations,
    started: operations.length,
    stoppages: twin.stoppages(time),
  };
}
