import type { CheckedEvent, EventWith } from '../../shop/format/events.js';
import { toMs } from '../../shop/time.js';
import { type History, orderOf, type RecordedRun, type StatusReport, type Stop } from './history.js';

/** Tells of an event that could not be used, by its index. */
type Skip = (index: number, reason: string) => void;

/** The history in some events, which may come in any order. */
export function historyOf(events: readonly CheckedEvent[], skip: Skip): History {
  return {
    runs: runsIn(events, skip),
    breakdowns: breakdownsIn(events, skip),
    outages: outagesIn(events),
    statuses: statusesIn(events),
  };
}

/** The indexes of the events of some types, by time, and within an instant in the order of `types`. */
function inOrder(events: readonly CheckedEvent[], types: readonly CheckedEvent['type'][]): number[] {
  const rank = events.map(({ type }) => types.indexOf(type));
  return [...events.keys()]
    .filter((index) => rank[index] >= 0)
    .sort((a, b) => events[a].time - events[b].time || rank[a] - rank[b]);
}

/** A run that has started and not finished. */
interface Open {
  readonly index: number;
  readonly start: number;
  readonly machine: string;
  readonly run: number | undefined;
  /** Its last stretch on a machine, if it has been paused. */
  readonly before?: RecordedRun;
  readonly isPaused?: boolean;
}

function runsIn(events: readonly CheckedEvent[], skip: Skip): RecordedRun[] {
  const orders = new Map(
    events.flatMap((event) => (event.type === 'ordered' ? [[String(event.order.id), event.order]] : [])),
  );
  const stages = new Map<string, { open: Open[]; hasFinished: boolean }>();
  const runs: RecordedRun[] = [];
  for (const index of inOrder(events, ['paused', 'started', 'finished', 'scrapped'])) {
    const event = events[index] as EventWith<'job'>;
    const { job, step, run, type } = event;
    const key = JSON.stringify([job.replace(/#1$/, ''), step]);
    const stage = stages.get(key) ?? { open: [], hasFinished: false };
    stages.set(key, stage);
    const time = toMs(event.time);
    const fits = stage.open.filter((open) => open.run === undefined || run === undefined || open.run === run);
    const own = fits.filter(({ machine }) => !('machine' in event) || machine === event.machine);
    const close = (open: Open): unknown => stage.open.splice(stage.open.indexOf(open), 1);

    if (type === 'started') {
      const paused = (run === undefined ? [...own, ...fits] : fits).find(({ isPaused }) => isPaused);
      if (paused) close(paused);
      stage.open.push({ index, start: time, machine: event.machine, run, before: paused?.before });
      continue;
    }
    // A finished run took its time all the same, and with no number it is such a one that is scrapped.
    if (
      type === 'scrapped' &&
      stage.hasFinished &&
      !own.some((open) => run !== undefined && open.run === run && open.start < time)
    )
      continue;
    // A machine does one run at a time, so of several open starts the last before this event is its own.
    const underWay = own.filter(({ isPaused }) => !isPaused || type === 'scrapped');
    const match = underWay.findLast(({ start }) => start < time) ?? underWay.at(0);
    if (!match) {
      skip(index, `${type === 'finished' ? 'a finish' : type} with no start`);
      continue;
    }
    close(match);
    if (match.isPaused) continue;
    const order = orders.get(job) ?? orders.get(orderOf(job));
    const stretch: RecordedRun = {
      job,
      product: order && String(order.product),
      lotSize: order && (order.lotSize ?? 1),
      step,
      machine: match.machine,
      start: match.start,
      end: time,
      cut: type === 'paused' || type === 'scrapped' ? type : undefined,
      resumes: match.before,
    };
    runs.push(stretch);
    if (type === 'paused') stage.open.push({ ...match, index, before: stretch, isPaused: true });
    if (type === 'finished') stage.hasFinished = true;
  }
  for (const { index, isPaused } of [...stages.values()].flatMap(({ open }) => open))
    skip(index, `${isPaused ? 'a pause' : 'a start'} with no finish`);
  return runs;
}

/** A breakdown lasts until the machine is up, starts a run, or has a status that only a sound machine has. */
function breakdownsIn(events: readonly CheckedEvent[], skip: Skip): Stop[] {
  const open = new Map<string, number>();
  const breakdowns: Stop[] = [];
  for (const index of inOrder(events, ['up', 'down', 'started', 'status'])) {
    const event = events[index];
    if (!('machine' in event)) continue;
    const { machine } = event;
    const word = event.type === 'status' ? event.status : event.type;
    const down = open.get(machine);
    if (word === 'down') open.set(machine, down ?? index);
    else if (down !== undefined && word !== 'off' && word !== 'unknown') {
      breakdowns.push({ machine, start: toMs(events[down].time), end: toMs(event.time) });
      open.delete(machine);
    }
  }
  for (const index of open.values()) skip(index, 'a breakdown with no end');
  return breakdowns;
}

const outagesIn = (events: readonly CheckedEvent[]): Stop[] =>
  events.flatMap((event) =>
    event.type === 'announced'
      ? [
          {
            machine: event.machine,
            start: toMs(Math.max(event.time, event.at)),
            end: toMs(event.at) + toMs(event.for),
          },
        ]
      : [],
  );

const statusesIn = (events: readonly CheckedEvent[]): StatusReport[] =>
  events.flatMap((event) =>
    event.type === 'status' && event.status !== 'down' && event.status !== 'unknown'
      ? [{ machine: event.machine, time: toMs(event.time), status: event.status }]
      : [],
  );
