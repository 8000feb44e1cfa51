import { setImmediate as yieldTurn } from 'node:timers/promises';
import { EventChecker } from '../../shop/floor/check-events.js';
import { obstacleTo, shopWithOrders } from '../../shop/floor/orders.js';
import { snapshotOf } from '../../shop/floor/situation.js';
import type { FloorState, MachineRecord } from '../../shop/floor/state.js';
import type { CheckedEvent } from '../../shop/format/events.js';
import { InputError } from '../../shop/input/errors.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import type { Appended, Journal } from '../journal/journal.js';
import { TWIN_LIMITS } from '../limits.js';
import { PlanInForce } from '../plan/plan-in-force.js';
import { type DispatchChoice, type SavedPlan, savedPlanOf } from '../plan/saved-plan.js';
import { isFinal, messageOf, Refusal } from '../refusal.js';
import type { Services } from '../services.js';
import type { RecentEvent, TwinState } from '../state.js';
import { Twin } from '../twin.js';
import { FloorHistory } from './floor-history.js';

/** An event that comes in within this of its own time has come in real time. */
const REAL_TIME_MS = 10 * 60_000;
/** How often the forecast follows the wall clock through a silence. */
const REFRESH_MS = 15_000;

/** How a twin comes by its first plan. */
export interface FirstPlan {
  /** Stands for the plan or rule that was given, if one was. A restart adopts it only if it has changed. */
  readonly given: string | undefined;
  choose(situation: Situation): Promise<DispatchChoice>;
}

export interface Receipt {
  accepted: number;
  duplicates: number;
}

interface Batch {
  readonly values: readonly unknown[];
  readonly feed: string | undefined;
}

type Stored = Appended & { readonly retracts: boolean };

/** A twin of a real floor, which knows only what its journal holds. */
export class LiveTwin extends Twin {
  readonly mode = 'live';
  /** By name: whether it is connected. */
  readonly feeds = new Map<string, boolean>();
  protected inForce: PlanInForce;
  private readonly lostFeeds = new Map<string, number>();
  private readonly checker: EventChecker;
  private readonly timer: NodeJS.Timeout;
  private realTime = false;
  private waiting: Batch[] = [];
  private delivery: Promise<(Stored | Error)[]> | undefined;

  /** Restores the twin that the journal holds. */
  static async open(shop: Shop, journal: Journal, first: FirstPlan, services: Services): Promise<LiveTwin> {
    const history = new FloorHistory(shop, journal, (error) => noteFailedWrite(services, error));
    const floor = await new Promise<FloorState>((resolve, reject) => history.catchUp(resolve).catch(reject));
    let plan = journal.setting('plan');
    if (!plan || (first.given !== undefined && first.given !== journal.setting('given'))) {
      const current = shopWithOrders(shop, [...floor.orders.values()]);
      const situation = { shop: current, from: plan && snapshotOf(current, floor) };
      plan = savedPlanOf(situation, await first.choose(situation));
      history.adopt(plan, floor, first.given);
    }
    return new LiveTwin(shop, journal, history, floor, plan, services);
  }

  private constructor(
    shop: Shop,
    private readonly journal: Journal,
    private readonly history: FloorHistory,
    protected floor: FloorState,
    plan: SavedPlan,
    services: Services,
  ) {
    super(shop, services);
    this.checker = new EventChecker(shop, (id) => journal.ordersNamed(id));
    this.inForce = this.follow(plan);
    this.mirror(floor);
    this.timer = setInterval(() => this.realTime && this.changed(), REFRESH_MS);
  }

  /** Stays the same for as long as its journal does. */
  get id(): string | undefined {
    return this.journal.setting('id');
  }

  now(): number {
    return this.realTime ? Math.max(this.floor.time, this.wallClock()) : this.floor.time;
  }

  wallClock(): number {
    return Date.now() - this.scenarioShop.clock.origin;
  }

  machine(index: number): MachineRecord {
    return this.floor.machines[index];
  }

  recentEvents(count: number): RecentEvent[] {
    return this.journal.recent(count);
  }

  opening(): never {
    throw new Refusal(409, 'this twin is live, and can be studied only from the present');
  }

  /**
   * Takes one event or an array, all or none, and resolves once they are on disk and in the state. A Refusal
   * with status 503 means that they could not be stored, and may be sent again; after any other error, not.
   */
  async receive(message: unknown, feed?: string): Promise<Receipt> {
    const values: unknown[] = Array.isArray(message) ? message : [message];
    if (values.length > TWIN_LIMITS.batchEvents)
      throw new Refusal(
        413,
        `${values.length} events are past the limit of ${TWIN_LIMITS.batchEvents} in a batch`,
      );
    const place = this.waiting.push({ values, feed }) - 1;
    this.delivery ??= yieldTurn().then(() => this.deliver());
    const outcome = (await this.delivery)[place];
    if (outcome instanceof Error) throw outcome;
    return { accepted: outcome.accepted, duplicates: outcome.duplicates };
  }

  /** While a feed is cut off, the machines last heard of through it are `unknown`. */
  setConnected(feed: string, connected: boolean): void {
    this.feeds.set(feed, connected);
    if (connected) this.lostFeeds.delete(feed);
    else if (!this.lostFeeds.has(feed)) this.lostFeeds.set(feed, this.now());
    this.publish();
  }

  override close(): void {
    clearInterval(this.timer);
    super.close();
  }

  protected floorAt(time: number): FloorState {
    return this.history.floorAt(time);
  }

  protected putInForce(plan: SavedPlan): void {
    this.write(() => this.history.adopt(plan, this.floor));
    this.inForce = this.follow(plan);
  }

  protected present(): Omit<TwinState, 'mode' | 'forecast' | 'revisions'> {
    return { ...this.view.of(this.floor, this.lostFeeds), control: null, realTime: this.realTime };
  }

  /** The batches of one turn of the event loop share one wait for the disk and one patch, so a rush costs less each. */
  private async deliver(): Promise<(Stored | Error)[]> {
    const { waiting, services } = this;
    [this.waiting, this.delivery] = [[], undefined];
    const attempt = (batch: Batch): Stored | Error => {
      try {
        return this.store(batch);
      } catch (error) {
        if (isFinal(error)) return error;
        throw error;
      }
    };
    const outcomes = this.write(() => this.journal.together(() => waiting.map(attempt)));
    const stored = outcomes.flatMap((outcome) => (outcome instanceof Error ? [] : [outcome]));
    for (const { accepted, duplicates, changedFrom } of stored) {
      services.counters.eventsAccepted += accepted;
      services.counters.eventsDuplicate += duplicates;
      this.history.rewind(changedFrom);
    }
    await this.history.catchUp((floor) => {
      if (stored.some(({ retracts }) => retracts)) this.inForce.recheck();
      if (stored.some(({ accepted }) => accepted > 0)) this.mirror(floor);
    });
    return outcomes;
  }

  private store({ values, feed }: Batch): Stored {
    const events = this.checker.check(values);
    const retracts = events.some(({ type }) => type === 'retracted');
    // A batch that also drops an order may make room for its own; the fold then has the last word.
    const dropsOrders = retracts || events.some(({ type }) => type === 'cancelled');
    const vet = (event: CheckedEvent, index: number): void => {
      const message =
        event.type === 'ordered' && !dropsOrders && obstacleTo(this.scenarioShop, this.floor, event.order);
      if (message) throw new InputError({ path: [index, 'order', 'id'], message });
    };
    return { ...this.journal.append(events, feed, vet), retracts };
  }

  private write<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw new Refusal(503, `nothing was stored: ${noteFailedWrite(this.services, error)}`);
    }
  }

  private mirror(floor: FloorState): void {
    const delay = this.journal.latestDelay(this.scenarioShop.clock.origin);
    this.floor = floor;
    this.realTime = delay !== undefined && Math.abs(delay) <= REAL_TIME_MS;
    this.changed();
  }

  private follow(plan: SavedPlan): PlanInForce {
    return new PlanInForce(plan, String(this.history.planId), (repaired) => {
      try {
        this.journal.set('plan', repaired);
      } catch (error) {
        // The plan is repaired all the same, and would be again after a restart.
        noteFailedWrite(this.services, error);
      }
    });
  }
}

function noteFailedWrite({ counters, log }: Services, error: unknown): string {
  const message = `cannot write to the journal: ${messageOf(error)}`;
  counters.writesFailed++;
  log(message);
  return message;
}
