import type { CheckedEvent } from '../../shop/format/events.js';
import type { Status } from '../../shop/snapshot.js';
import { toMs } from '../../shop/time.js';

/** Milliseconds since the scenario's hour 0, which a history may precede. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface RecordedRun extends Span {
  readonly job?: string;
  readonly product?: string;
  readonly step: string;
  readonly machine: string;
}

export interface Breakdown extends Span {
  readonly machine: string;
}

/** A machine's own word of what it does, other than being down. */
export interface StatusReport {
  readonly machine: string;
  readonly time: number;
  readonly status: Exclude<Status, 'down'>;
}

/** What a shop has recorded. */
export interface History {
  readonly runs: RecordedRun[];
  readonly breakdowns: Breakdown[];
  readonly statuses: StatusReport[];
}

/** Tells of an event that could not be used, by its index. */
type Skip = (index: number, reason: string) => void;

/** The history in some events, which may come in any order. */
export function historyOf(events: readonly CheckedEvent[], skip: Skip): History {
  return { runs: runsIn(events, skip), breakdowns: breakdownsIn(events, skip), statuses: statusesIn(events) };
}

/** The indexes of the events of some types, by time, and within an instant in the order of `types`. */
function inOrder(events: readonly CheckedEvent[], types: readonly CheckedEvent['type'][]): number[] {
  const rank = events.map(({ type }) => types.indexOf(type));
  return [...events.keys()]
    .filter((index) => rank[index] >= 0)
    .sort((a, b) => events[a].time - events[b].time || rank[a] - rank[b]);
}

function runsIn(events: readonly CheckedEvent[], skip: Skip): RecordedRun[] {
  const products = new Map(
    events.flatMap((event) =>
      event.type === 'ordered' ? [[String(event.order.id), String(event.order.product)]] : [],
    ),
  );
  const open = new Map<string, { index: number; start: number; run?: number }[]>();
  const runs: RecordedRun[] = [];
  for (const index of inOrder(events, ['started', 'finished'])) {
    const event = events[index];
    if (event.type !== 'started' && event.type !== 'finished') continue;
    const { job, step, machine, run } = event;
    const key = JSON.stringify([job.replace(/#1$/, ''), step, machine]);
    const starts = open.get(key) ?? [];
    open.set(key, starts);
    const time = toMs(event.time);
    if (event.type === 'started') {
      starts.push({ index, start: time, run });
      continue;
    }
    // A machine does one run at a time, so of several open starts the last before this finish is its own.
    const fits = starts.filter((start) => start.run === undefined || run === undefined || start.run === run);
    const match = fits.findLast(({ start }) => start < time) ?? fits.at(0);
    if (!match) skip(index, 'a finish with no start');
    else {
      starts.splice(starts.indexOf(match), 1);
      runs.push({
        job,
        product: products.get(job) ?? products.get(orderOf(job)),
        step,
        machine,
        start: match.start,
        end: time,
      });
    }
  }
  for (const { index } of [...open.values()].flat()) skip(index, 'a start with no finish');
  return runs;
}

export const orderOf = (job: string): string => job.replace(/#\d+$/, '');

/** A breakdown lasts until the machine is up, starts a run, or has a status that only a sound machine has. */
function breakdownsIn(events: readonly CheckedEvent[], skip: Skip): Breakdown[] {
  const open = new Map<string, number>();
  const breakdowns: Breakdown[] = [];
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

const statusesIn = (events: readonly CheckedEvent[]): StatusReport[] =>
  events.flatMap((event) =>
    event.type === 'status' && event.status !== 'down' && event.status !== 'unknown'
      ? [{ machine: event.machine, time: toMs(event.time), status: event.status }]
      : [],
  );
