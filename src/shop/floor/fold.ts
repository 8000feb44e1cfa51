import { enableMapSet, freeze, produce } from 'immer';
import type { CheckedEvent, EventWith } from '../format/events.js';
import { NONE, type Shop } from '../shop.js';
import { toHours, toMs } from '../time.js';
import { assignCrews, followCrews } from './crews.js';
import { arrive, deliver } from './inputs.js';
import { comeUp, copyOfMachine, goDown, newMachine, reportStatus } from './machines.js';
import { addOrder, amendOrder, dropOrder, findJob, obstacleTo } from './orders.js';
import { plantOf } from './plant.js';
import { undrafted, withRecent } from './recent.js';
import type { Change, Rules } from './rules.js';
import { finish, pause, start } from './runs.js';
import { scrap } from './scrap.js';
import { noteOverfilling } from './spaces.js';
import type { FloorState } from './state.js';
import { holds } from './targets.js';
import { book } from './work.js';

enableMapSet();

const ANOMALIES_KEPT = 100;
const PAST_OUTAGES_KEPT = 200;

export function rulesOf(shop: Shop, plannedMachine: Rules['plannedMachine'] = () => undefined): Rules {
  return { shop, scenarioOrders: new Set(shop.jobs.map((job) => job.order)), plannedMachine };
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
    placesTaken: shop.spaces.map(() => 0),
    outages: [],
    legacy: { machines: [], routes: [] },
    totals: { completed: 0, inProgress: 0, jobTime: 0 },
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
  const sorted = events.filter(({ type }) => type !== 'retracted').sort(inModelOrder);
  if (sorted.length === 0 && until <= state.time) return state;
  return produce(state, (draft) => {
    // Every read of a draft goes through a proxy, so the parts that each event works on are plain copies.
    const floor = { ...draft, totals: { ...state.totals } };
    const folding = { rules, floor, plant: plantOf(rules.shop, state) };
    for (const index of machinesNamed(folding.plant, sorted))
      floor.machines[index] = copyOfMachine(state.machines[index]);
    for (let first = 0, end = 0; first < sorted.length; first = end) {
      while (end < sorted.length && sorted[end].time === sorted[first].time) end++;
      applyInstant(folding, sorted.slice(first, end));
    }
    if (until > floor.time) {
      advance(folding.plant, floor, until);
      assignCrews(folding.plant, floor.machines, until);
    }
    Object.assign(draft, floor);
  });
}

function machinesNamed({ machines }: Shop, events: readonly CheckedEvent[]): number[] {
  const names = new Set<string>();
  for (const event of events) if ('machine' in event) names.add(event.machine);
  return Array.from(names, (name) => machines.indexOf(name)).filter((index) => index !== NONE);
}

/** A fold under way, on a draft of the floor. */
interface Folding {
  readonly rules: Rules;
  readonly floor: FloorState;
  plant: Shop;
}

const STARTS = 7;
const PHASES = {
  finished: 0,
  paused: 0,
  arrived: 1,
  scrapped: 2,
  down: 3,
  up: 3,
  announced: 3,
  status: 4,
  ordered: 5,
  cancelled: 5,
  amended: 6,
  retracted: 6,
};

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
  floor.totals.jobTime += floor.totals.inProgress * (time - floor.time);
  floor.time = time;
}

/** A run that takes no time starts and finishes ahead of the instant's other starts, which may wait for it. */
function applyInstant(folding: Folding, events: readonly CheckedEvent[]): void {
  const { floor, plant } = folding;
  advance(plant, floor, toMs(events[0].time));
  const starts = events.filter((event): event is EventWith<'job' | 'machine'> => event.type === 'started');
  const finishOf = new Map<CheckedEvent, CheckedEvent>();
  const jobOf = ({ job }: EventWith<'job'>): string => findJob(floor, job)?.id ?? job;
  const ownStart = (end: EventWith<'job' | 'machine'>): CheckedEvent | undefined =>
    holds(floor, plant.machines.indexOf(end.machine), end)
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
    const begin = event.type === 'finished' && starts.length > 0 ? ownStart(event) : undefined;
    if (begin) finishOf.set(begin, event);
    else apply(folding, event);
  }
  for (const begin of starts) {
    const end = finishOf.get(begin);
    if (end) for (const event of [begin, end]) apply(folding, event);
  }
  for (const event of events) if (phaseOf(event) >= STARTS && !finishOf.has(event)) apply(folding, event);
  assignCrews(folding.plant, floor.machines, floor.time);
  if (!plant.spaces.some(({ size }, space) => floor.placesTaken[space] > size)) return;
  for (const begin of starts) {
    const job = findJob(floor, begin.job);
    const step = job && plant.products[job.product].steps.find(({ name }) => name === begin.step);
    if (step) noteOverfilling(changeBy(folding, begin), job, step);
  }
}

function changeBy({ rules, floor, plant }: Folding, event: CheckedEvent): Change {
  const note = (reason: string): void => {
    const { id, source } = event;
    const anomaly = { time: toHours(floor.time), event: id, ...(source !== undefined && { source }), reason };
    floor.anomalies = withRecent(floor.anomalies, anomaly, ANOMALIES_KEPT);
  };
  const { scenarioOrders, plannedMachine } = rules;
  return { shop: plant, scenarioOrders, plannedMachine, floor, note };
}

function apply(folding: Folding, event: CheckedEvent): void {
  const change = changeBy(folding, event);
  const { shop, floor, note } = change;
  if ('machine' in event) {
    applyToMachine(change, event);
    if (event.type === 'announced') folding.plant = plantOf(folding.rules.shop, floor);
  } else if (event.type === 'arrived') {
    arrive(change, event);
  } else if (event.type === 'scrapped') {
    scrap(change, event);
  } else if (event.type === 'amended') {
    amendOrder(change, event.order);
  } else if (event.type === 'ordered') {
    const obstacle = obstacleTo(shop, floor, event.order);
    if (obstacle) note(obstacle);
    else addOrder(shop, floor, { release: event.time, ...event.order });
  } else if (event.type === 'cancelled' && !dropOrder(floor, event.order)) {
    note(`there is no order ${event.order} to cancel at this time`);
  }
}

function applyToMachine(change: Change, event: EventWith<'machine'>): void {
  const { shop, floor, note } = change;
  const { time } = floor;
  const index = shop.machines.indexOf(event.machine);
  if (index === NONE) {
    note(`there is no machine ${event.machine} at this time`);
    return;
  }
  const machine = floor.machines[index];
  if (event.type === 'announced') {
    announce(change, event, index);
    return;
  }
  machine.feed = event.feed ?? null;
  if (event.type === 'down' || (event.type === 'status' && event.status === 'down')) {
    const until = 'for' in event && event.for !== undefined ? time + toMs(event.for) : null;
    goDown(shop, machine, time, { until, reason: event.reason });
  } else if (event.type === 'up') comeUp(shop, machine, time);
  else if (event.type === 'status') reportStatus(shop, machine, event.status, time);
  else if (event.type === 'started') start(change, event, index);
  else if (event.type === 'paused') pause(change, event, index);
  else finish(change, event, index);
}

/** An outage counts from when it is known: what the floor has done by then stands. */
function announce({ shop, floor }: Change, event: EventWith<'at'>, machine: number): void {
  const { time } = floor;
  const [from, to] = [Math.max(time, toMs(event.at)), toMs(event.at) + toMs(event.for)];
  if (from >= to) return;
  for (const record of floor.machines) book(shop, record, time);
  const known = undrafted(floor.outages);
  const past = known.filter((outage) => outage.to <= time).slice(-PAST_OUTAGES_KEPT);
  const outage = { machine, from, to, ...(event.reason !== undefined && { reason: event.reason }) };
  floor.outages = freeze([...past, ...known.filter((other) => other.to > time), outage], true);
}
