import type { CheckedEvent } from '../../shop/format/events.js';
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

/** A time in which a machine did no work, whether or not it held a run. */
export interface Pause extends Span {
  readonly machine: string;
  readonly status: 'down' | 'off' | 'setup' | 'idle';
}

/** What a shop has recorded. */
export interface History {
  readonly runs: RecordedRun[];
  readonly pauses: Pause[];
}

/** Tells of an event that could not be used, by its index. */
type Skip = (index: number, reason: string) => void;

/** The runs and pauses in some events, which may come in any order. */
export function historyOf(events: readonly CheckedEvent[], skip: Skip): History {
  return { runs: runsIn(events, skip), pauses: pausesIn(events, skip) };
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

function pausesIn(events: readonly CheckedEvent[], skip: Skip): Pause[] {
  const current = new Map<string, { status: Pause['status']; start: number; index: number }>();
  const pauses: Pause[] = [];
  for (const index of inOrder(events, ['finished', 'up', 'down', 'started', 'status'])) {
    const event = events[index];
    if (!('machine' in event)) continue;
    const { machine } = event;
    const status = event.type === 'status' ? event.status : event.type === 'down' ? 'down' : 'working';
    const before = current.get(machine);
    if (before?.status === status) continue;
    if (before) pauses.push({ machine, status: before.status, start: before.start, end: toMs(event.time) });
    if (status === 'working' || status === 'unknown') current.delete(machine);
    else current.set(machine, { status, start: toMs(event.time), index });
  }
  for (const { status, index } of current.values())
    if (status === 'down') skip(index, 'a breakdown with no end');
  return pauses;
}
