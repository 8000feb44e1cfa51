import type { Amendment, CheckedEvent, EventWith } from '../format/events.js';
import type { Order } from '../format/scenario.js';
import { InputError, Problems } from '../input/errors.js';
import { unknownName } from '../input/suggest.js';
import type { Product, Shop } from '../shop.js';
import { withOrders } from './plant.js';
import { readEvent, refuse } from './read-event.js';
import { stepsFedBy } from './scrap.js';

/** An order as it was placed or amended. */
type Version = Order | Amendment;

/** Checks events at the edge: their form, and that the shop has what they name. */
export class EventChecker {
  private readonly machines: ReadonlySet<string>;
  private readonly shopOrders: ReadonlyMap<string, Order>;

  /** `earlierOrders` gives what `ordered` and `amended` events of earlier batches said of the order with an id. */
  constructor(
    private readonly shop: Shop,
    private readonly earlierOrders: (id: string) => Version[] = () => [],
  ) {
    this.machines = new Set(shop.machines);
    this.shopOrders = new Map(shop.scenario.orders.map((order) => [String(order.id), order]));
  }

  /** Throws every fault, each with a path that starts with its event's index. */
  check(values: readonly unknown[]): CheckedEvent[] {
    const events = forEvery(values, (value) => this.read(value));
    const versions = new Map<string, Version[]>();
    const versionsOf = (id: string): Version[] => {
      const own = this.shopOrders.get(id);
      const known = versions.get(id) ?? [...(own ? [own] : []), ...this.earlierOrders(id)];
      versions.set(id, known);
      return known;
    };
    for (const event of events)
      if (event.type === 'ordered' || event.type === 'amended')
        versionsOf(String(event.order.id)).push(event.order);
    const requireOrder = (id: string | number, ...path: (string | number)[]): void => {
      if (!versionsOf(String(id)).some(isPlaced))
        refuse(['order', ...path], unknownName('order', String(id), this.shopOrders.keys()));
    };
    const routes = new Map<string, Product[]>();
    forEvery(events, (event) => {
      if ('job' in event) {
        const own = routes.get(event.job) ?? this.routesOf(event.job, versionsOf);
        routes.set(event.job, own);
        this.checkRun(event, own);
      }
      if (event.type === 'cancelled') requireOrder(event.order);
      if (event.type === 'amended') requireOrder(event.order.id, 'id');
      if (event.type === 'ordered')
        for (const [index, id] of (event.order.after ?? []).entries()) requireOrder(id, 'after', index);
    });
    return events;
  }

  private read(value: unknown): CheckedEvent {
    const event = readEvent(value, this.shop.clock);
    if (event.type === 'ordered') this.checkOrder(event.order);
    if (event.type === 'amended') this.checkAmendment(event.order);
    if ('machine' in event && !this.machines.has(event.machine))
      refuse(['machine'], unknownName('machine', event.machine, this.machines));
    return event;
  }

  private checkOrder(order: Order): void {
    try {
      withOrders(this.shop, [order]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.problems.map(({ path = [], message }) => ({ path: ['order', ...path.slice(2)], message })),
      );
    }
  }

  /** Its dates are read as any order's are. Whether its quantity fits is for the fold to say. */
  private checkAmendment(amendment: Amendment): void {
    if (Object.keys(amendment).length === 1)
      refuse(['order'], 'expected due, priority, release or quantity beside the id');
    this.checkOrder({ ...amendment, product: this.shop.products[0]?.name ?? '', quantity: 1 });
  }

  private checkRun(event: EventWith<'job'>, routes: readonly Product[]): void {
    const { job, step, run = 1 } = event;
    if (routes.length === 0) {
      const known = this.shop.jobs.map(({ id }) => id);
      refuse(['job'], unknownName('job', job, known));
    }
    const names = (): Set<string> => new Set(routes.flatMap(({ steps }) => steps.map(({ name }) => name)));
    const most = Math.max(...routes.map(({ steps }) => steps.find(({ name }) => name === step)?.runs ?? 0));
    if (most === 0) refuse(['step'], unknownName('step', step, names()));
    if (run > most) refuse(['run'], `${job} ${step} has ${most} run(s), so no run ${run}`);
    if (event.type !== 'scrapped' || event.from === undefined) return;
    const { from } = event;
    if (!names().has(from)) refuse(['from'], unknownName('step', from, names()));
    const feeds = (route: Product): boolean =>
      [...stepsFedBy(route, from)].some((position) => route.steps[position].name === step);
    if (!routes.some(feeds))
      refuse(['from'], `${from} does not feed ${step}; expected a step that comes before it`);
  }

  /** Every route that a job of this name may have had. */
  private routesOf(job: string, versionsOf: (id: string) => Version[]): Product[] {
    const [, stem, number] = /^(.*)#([1-9]\d*)$/s.exec(job) ?? [];
    const numbered = stem ? versionsOf(stem) : [];
    const hasJob = numbered.some(({ quantity = 1 }) => Number(number) <= quantity);
    const orders = [...versionsOf(job), ...(hasJob ? numbered : [])].filter(isPlaced);
    const products = new Set(orders.map(({ product }) => String(product)));
    return this.shop.products.filter(({ name, lotSize }) => lotSize === 1 && products.has(name));
  }
}

const isPlaced = (version: Version): version is Order => 'product' in version;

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
