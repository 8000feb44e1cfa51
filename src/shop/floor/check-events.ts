import { type CheckedEvent, EVENT_SCHEMAS, type EventWith } from '../format/events.js';
import type { Order } from '../format/scenario.js';
import { InputError, type Path, Problems } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { conform } from '../input/schema-tools.js';
import { unknownName } from '../input/suggest.js';
import type { Shop } from '../shop.js';
import { HOUR, localTime, parseDuration, parseInstant, toHours } from '../time.js';
import { productOf, shopWithOrders } from './orders.js';

const TYPES = Object.keys(EVENT_SCHEMAS) as (keyof typeof EVENT_SCHEMAS)[];
const NAME_FIELDS = ['machine', 'job', 'step', 'status', 'event'] as const;

/** Checks events at the edge: their form, and that the shop has what they name. */
export class EventChecker {
  private readonly machines: ReadonlySet<string>;
  private readonly scenarioOrders: ReadonlyMap<string, Order>;

  /** `earlierOrders` gives the orders with an id that events of earlier batches brought. */
  constructor(
    private readonly shop: Shop,
    private readonly earlierOrders: (id: string) => Order[] = () => [],
  ) {
    this.machines = new Set(shop.machines);
    this.scenarioOrders = new Map(shop.scenario.orders.map((order) => [String(order.id), order]));
  }

  /** Throws every fault, each with a path that starts with its event's index. */
  check(values: readonly unknown[]): CheckedEvent[] {
    const events = forEvery(values, (value) => this.read(value));
    const orders = new Map<string, Order[]>();
    const ordersNamed = (id: string): Order[] => {
      const own = this.scenarioOrders.get(id);
      const known = orders.get(id) ?? [...(own ? [own] : []), ...this.earlierOrders(id)];
      orders.set(id, known);
      return known;
    };
    for (const event of events)
      if (event.type === 'ordered') ordersNamed(String(event.order.id)).push(event.order);
    forEvery(events, (event) => {
      if ('job' in event) this.checkRun(event, ordersNamed);
      if (event.type === 'cancelled' && ordersNamed(event.order).length === 0)
        refuse(['order'], unknownName('order', event.order, this.scenarioOrders.keys()));
    });
    return events;
  }

  /** Builds the event with its keys in one order, so that equal events have equal JSON. */
  private read(value: unknown): CheckedEvent {
    const type = typeOf(value);
    const given: Record<string, unknown> = conform(EVENT_SCHEMAS[type], value);
    const event: Record<string, unknown> = { id: String(given.id) };
    if (isGiven(given.source)) event.source = String(given.source);
    event.time = this.readTime(given.time as number | string);
    event.type = type;
    for (const field of NAME_FIELDS) if (isGiven(given[field])) event[field] = String(given[field]);
    if (isGiven(given.run)) event.run = given.run;
    if (isGiven(given.for)) event.for = readLength(given.for as number | string);
    if (type === 'cancelled') event.order = String(given.order);
    if (type === 'ordered') event.order = this.readOrder(given.order as Order);
    if (typeof event.machine === 'string' && !this.machines.has(event.machine))
      refuse(['machine'], unknownName('machine', event.machine, this.machines));
    return event as CheckedEvent;
  }

  private readTime(value: number | string): number {
    const { clock } = this.shop;
    const ms = parseInstant(value, clock);
    if (ms !== undefined && ms >= 0 && ms <= LIMITS.hours * HOUR) return toHours(Math.abs(ms));
    const start = localTime(clock, 0).toISO({ suppressMilliseconds: true });
    return refuse(
      ['time'],
      `expected 0 to ${LIMITS.hours} hours, or an ISO instant from the scenario's start at ${start} on${found(value)}`,
    );
  }

  private readOrder(order: Order): Order {
    try {
      shopWithOrders(this.shop, [order]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.problems.map(({ path = [], message }) => ({ path: ['order', ...path.slice(2)], message })),
      );
    }
    const fields = Object.entries(order).filter(([, field]) => field !== undefined);
    return Object.fromEntries(fields.sort(([a], [b]) => (a < b ? -1 : 1))) as Order;
  }

  private checkRun({ job, step, run = 1 }: EventWith<'job'>, ordersNamed: (id: string) => Order[]): void {
    const [, stem, number] = /^(.*)#([1-9]\d*)$/s.exec(job) ?? [];
    const numbered = stem ? ordersNamed(stem).filter(({ quantity = 1 }) => Number(number) <= quantity) : [];
    const steps = [...ordersNamed(job), ...numbered].flatMap(
      (order) => productOf(this.shop, order)?.steps ?? [],
    );
    if (steps.length === 0) {
      const known = this.shop.jobs.map(({ id }) => id);
      refuse(['job'], unknownName('job', job, known));
    }
    const most = Math.max(0, ...steps.filter(({ name }) => name === step).map(({ runs }) => runs));
    if (most === 0) refuse(['step'], unknownName('step', step, new Set(steps.map(({ name }) => name))));
    if (run > most) refuse(['run'], `${job} ${step} has ${most} run(s), so no run ${run}`);
  }
}

/** More faults than this would take long to describe, and nobody would read them. */
const FAULTS_SOUGHT = 50;

function forEvery<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
  const problems = new Problems();
  const results: Result[] = [];
  for (let index = 0; index < items.length && index - results.length < FAULTS_SOUGHT; index++) {
    try {
      results.push(read(items[index]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { path = [], message } of error.problems) problems.add([index, ...path], message);
    }
  }
  problems.throwIfAny();
  return results;
}

function typeOf(value: unknown): (typeof TYPES)[number] {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    refuse([], 'expected an event: keys with values, such as id, time and type');
  const { type } = value as { type?: unknown };
  if (typeof type !== 'string') refuse(['type'], `expected one of ${TYPES.join(', ')}`);
  return TYPES.find((known) => known === type) ?? refuse(['type'], unknownName('type', type, TYPES));
}

function readLength(value: number | string): number {
  const ms = parseDuration(value);
  if (ms !== undefined && ms >= 0 && ms <= LIMITS.hours * HOUR) return toHours(ms);
  return refuse(['for'], `expected 0 to ${LIMITS.hours} hours, or text such as "90 min"${found(value)}`);
}

const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

const found = (value: number | string): string => ` (found ${JSON.stringify(value).slice(0, 60)})`;

function refuse(path: Path, message: string): never {
  throw new InputError({ path, message });
}
