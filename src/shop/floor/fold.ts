import { enableMapSet, freeze, produce } from 'immer';
import type { CheckedEvent, EventWith } from '../format/events.js';
import { NONE, type Shop } from '../shop.js';
import { toHours, toMs } from '../time.js';
import { assignCrews, followCrews } from './crews.js';
import { comeUp, goDown, newMachine, reportStatus } from './machines.js';
import { addOrder, dropOrder, findJob, obstacleTo } from './orders.js';
import { withRecent } from './recent.js';
import { arrive, type Change, deliver, finish, holds, type Rules, start } from './runs.js';
import type { FloorState } from './state.js';

enableMapSet();

const ANOMALIES_KEPT = 100;

export function rulesOf(shop: Shop, plannedMachine: Rules['plannedMachine'] = () => undefined): Rules {
  return {
    shop,
    machineIndex: new Map(shop.machines.map((name, index) => [name, index])),
    scenarioOrders: new Set(shop.jobs.map((job) => job.order)),
    plannedMachine,
  };
}

/** The floor before its first event. */
export function emptyFloor(shop: Shop, status: 'idle' | 'unknown'): FloorState {
  const floor: FloorState = {
    time: 0,
    machines: shop.machines.map((_, index) => newMachine(index, status === 'unknown')),
    orders: new Map(),
    jobs: new Map(),
    runCount: 0,
    finishedOrders: [],
    transfers: [],
    anomalies: [],
  };
  for (const order of shop.scenario.orders) addOrder(shop, floor, order);
  return freeze(floor, true);
}

/**
 * The one reducer: the floor after `events`, and then at `until` if that is later. The events may come in
 * any order, but must be whole instants that follow those already folded, less any that were retracted.
 */
export function fold(
  rules: Rules,
  state: FloorState,
  events: readonly CheckedEvent[],
  until = 0,
): FloorState {
  const sorted = events.toSorted(inModelOrder);
  return produce(state, (floor) => {
    for (let first = 0, end = 0; first < sorted.length; first = end) {
      while (end < sorted.length && sorted[end].time === sorted[first].time) end++;
      applyInstant(rules, floor, sorted.slice(first, end));
    }
    if (until <= floor.time) return;
    advance(rules.shop, floor, until);
    assignCrews(rules.shop, floor.machines, until);
  });
}

const STARTS = 6;
const PHASES = { finished: 0, arrived: 1, down: 2, up: 2, status: 3, ordered: 4, cancelled: 4, retracted: 5 };

function phaseOf(event: CheckedEvent): number {
  if (event.type === 'started') return STARTS;
  // These describe the run that has just started.
  if (event.type === 'status' && (event.status === 'setup' || event.status === 'working')) return STARTS + 1;
  return PHASES[event.type];
}

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
const padded = (id: string): string => id.replace(/\d+/g, (digits) => digits.padStart(20, '0'));

/** Ids are compared as people number them: e9 comes before e10. */
function inModelOrder(a: CheckedEvent, b: CheckedEvent): number {
  return (
    a.time - b.time ||
    phaseOf(a) - phaseOf(b) ||
    compareText(a.source ?? '', b.source ?? '') ||
    compareText(padded(a.id), padded(b.id)) ||
    compareText(a.id, b.id)
  );
}

/** Moves the clock on, and infers what the crews do meanwhile and which transfers end. */
function advance(shop: Shop, floor: FloorState, time: number): void {
  while (floor.transfers.length > 0 && floor.transfers[0].time <= time)
    deliver(shop, floor, 0, floor.transfers[0].time);
  if (time <= floor.time) return;
  followCrews(shop, floor.machines, floor.time, time);
  floor.time = time;
}

/** A run that takes no time starts and finishes ahead of the instant's other starts, which may wait for it. */
function applyInstant(rules: Rules, floor: FloorState, events: readonly CheckedEvent[]): void {
  advance(rules.shop, floor, toMs(events[0].time));
  const starts = events.filter((event): event is EventWith<'job' | 'machine'> => event.type === 'started');
  const finishOf = new Map<CheckedEvent, CheckedEvent>();
  const jobOf = ({ job }: EventWith<'job'>): string => findJob(floor, job)?.id ?? job;
  const ownStart = (end: EventWith<'job' | 'machine'>): CheckedEvent | undefined =>
    holds(floor, machineOf(rules, end), end)
      ? undefined
      : starts.find(
          (begin) =>
            begin.machine === end.machine &&
            begin.step === end.step &&
            (begin.run ?? end.run) === (end.run ?? begin.run) &&
            jobOf(begin) === jobOf(end) &&
            !finishOf.has(begin),
        );

  for (const event of events.filter((other) => phaseOf(other) < STARTS)) {
    const begin = event.type === 'finished' ? ownStart(event) : undefined;
    if (begin) finishOf.set(begin, event);
    else apply(rules, floor, event);
  }
  for (const begin of starts) {
    const end = finishOf.get(begin);
    if (end) for (const event of [begin, end]) apply(rules, floor, event);
  }
  for (const event of events)
    if (phaseOf(event) >= STARTS && !finishOf.has(event)) apply(rules, floor, event);
  assignCrews(rules.shop, floor.machines, floor.time);
}

const machineOf = (rules: Rules, event: EventWith<'machine'>): number =>
  rules.machineIndex.get(event.machine) ?? NONE;

function apply(rules: Rules, floor: FloorState, event: CheckedEvent): void {
  const note = (reason: string): void => {
    const { id, source } = event;
    const anomaly = { time: toHours(floor.time), event: id, ...(source !== undefined && { source }), reason };
    floor.anomalies = withRecent(floor.anomalies, anomaly, ANOMALIES_KEPT);
  };
  const { shop, machineIndex, scenarioOrders, plannedMachine } = rules;
  const change = { shop, machineIndex, scenarioOrders, plannedMachine, floor, note };
  if ('machine' in event) {
    applyToMachine(change, event);
  } else if (event.type === 'arrived') {
    arrive(change, event);
  } else if (event.type === 'ordered') {
    const obstacle = obstacleTo(rules.shop, floor, event.order);
    if (obstacle) note(obstacle);
    else addOrder(rules.shop, floor, { release: event.time, ...event.order });
  } else if (event.type === 'cancelled' && !dropOrder(floor, event.order)) {
    note(`there is no order ${event.order} to cancel at this time`);
  }
}

function applyToMachine(change: Change, event: EventWith<'machine'>): void {
  const index = machineOf(change, event);
  const { shop } = change;
  const { time, machines } = change.floor;
  const machine = machines[index];
  machine.feed = event.feed ?? null;
  if (event.type === 'down')
    goDown(shop, machine, time, event.for === undefined ? null : time + toMs(event.for));
  else if (event.type === 'up') comeUp(shop, machine, time);
  else if (event.type === 'status') reportStatus(shop, machine, event.status, time);
  else if (event.type === 'started') start(change, event, index);
  else finish(change, event, index);
}
