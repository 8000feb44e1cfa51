import { isDeepStrictEqual } from 'node:util';
import { auditTime, type Subscription } from 'rxjs';
import { EventChecker } from '../../shop/floor/check-events.js';
import { situationOf } from '../../shop/floor/situation.js';
import type { FloorState, MachineRecord } from '../../shop/floor/state.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { journalFindings, leapFindings, refusalFindings, silenceFindings } from '../alerts/live-findings.js';
import type { EventQuery, ListedEvent } from '../event-query.js';
import type { Journal, Sender } from '../journal/journal.js';
import type { Refusals, RefusedMessage } from '../journal/refused.js';
import { TWIN_LIMITS } from '../limits.js';
import { PlanInForce } from '../plan/plan-in-force.js';
import { type DispatchChoice, type SavedPlan, savedPlanOf } from '../plan/saved-plan.js';
import { Refusal } from '../refusal.js';
import type { Services } from '../services.js';
import type { Change } from '../state.js';
import { type OwnState, Twin } from '../twin.js';
import { FeedStatus } from './feed-status.js';
import { FloorHistory } from './floor-history.js';
import { type Delivery, Intake, type Receipt } from './intake.js';
import { type ClockMode, Present } from './present.js';

/** How often the forecast and the alerts follow the wall clock through a silence. */
const REFRESH_MS = 15_000;
/** Alerts that come and go faster than this share one write. */
const ALERTS_SAVED_MS = 1000;

/** How a twin comes by its first plan. */
export interface FirstPlan {
  /** Stands for the plan or rule that was given, if one was. A restart adopts it only if it has changed. */
  readonly given: string | undefined;
  choose(situation: Situation): Promise<DispatchChoice>;
}

export interface LiveSettings {
  readonly firstPlan: FirstPlan;
  readonly clock: ClockMode;
  /** How long a feed may be silent while a finish is overdue, in milliseconds. */
  readonly silence: number;
}

/** A twin of a real floor, which knows only what its journal holds. */
export class LiveTwin extends Twin {
  readonly mode = 'live';
  readonly present: Present;
  readonly intake: Intake;
  readonly feeds = new FeedStatus(
    () => this.now(),
    () => this.publish(),
  );
  protected inForce: PlanInForce;
  private refusals: Refusals[];
  private watching: { timer: NodeJS.Timeout; saving: Subscription } | undefined;

  /** Restores the twin that the journal holds. */
  static async open(
    shop: Shop,
    journal: Journal,
    settings: LiveSettings,
    services: Services,
  ): Promise<LiveTwin> {
    const { given, choose } = settings.firstPlan;
    const history = new FloorHistory(shop, journal);
    const floor = await new Promise<FloorState>((resolve, reject) => history.catchUp(resolve).catch(reject));
    let plan = journal.setting('plan');
    if (!plan || (given !== undefined && given !== journal.setting('given'))) {
      const present = situationOf(shop, floor);
      const situation = journal.events.lastSeq > 0 ? present : { shop: present.shop };
      plan = savedPlanOf(situation, await choose(situation));
      history.adopt(plan, floor, undefined);
      if (given !== undefined) journal.writer.write(() => journal.set('given', given));
    }
    return new LiveTwin(shop, journal, history, floor, plan, settings, services);
  }

  private constructor(
    shop: Shop,
    private readonly journal: Journal,
    private readonly history: FloorHistory,
    protected floor: FloorState,
    plan: SavedPlan,
    private readonly settings: LiveSettings,
    services: Services,
  ) {
    super(shop, services, journal.setting('alerts'));
    const checker = new EventChecker(shop, (id) => journal.events.ordersNamed(id));
    const recipient = { checker: () => checker, delivered: (delivery: Delivery) => this.take(delivery) };
    this.present = new Present(shop.clock, settings.clock, journal.events);
    this.intake = new Intake(journal, this.present, recipient, services.counters);
    this.refusals = journal.refused.byFeed();
    this.inForce = this.follow(plan);
    this.mirror(floor);
  }

  /** Stays the same for as long as its journal does. */
  get id(): string | undefined {
    return this.journal.setting('id');
  }

  /** Call it once the feeds have had their first try, before which none can be judged. */
  beginWatching(): void {
    this.watching = {
      timer: setInterval(() => this.refresh(), Math.min(REFRESH_MS, this.settings.silence / 2)),
      saving: this.alerts.changes.pipe(auditTime(ALERTS_SAVED_MS)).subscribe(() => this.saveAlerts()),
    };
    this.publish();
    this.saveAlerts();
  }

  now(): number {
    return this.present.now(this.floor.time);
  }

  machine(name: string): MachineRecord | undefined {
    return this.floor.machines[this.shop.machines.indexOf(name)];
  }

  events(query: EventQuery): ListedEvent[] {
    return this.journal.events.list(query);
  }

  opening(): never {
    throw new Refusal(409, 'this twin is live, and can be studied only from the present');
  }

  async receive(message: unknown, sender: Sender = {}): Promise<Receipt> {
    this.feeds.hear(sender.feed);
    try {
      return await this.intake.receive(message, sender);
    } finally {
      if (this.journal.writer.trouble !== undefined) this.publish();
    }
  }

  changes(): Change[] {
    return this.journal.changes(TWIN_LIMITS.changesListed);
  }

  refused(): RefusedMessage[] {
    return this.journal.refused.list();
  }

  /** Forgets the refused messages up to the id `through`, and tells how many they were. */
  dropRefused(through: number, by?: string): number {
    const dropped = this.journal.writer.write(() => {
      this.journal.noteChange('refused', this.now(), by);
      return this.journal.refused.drop(through);
    });
    this.refusals = this.journal.refused.byFeed();
    this.publish();
    return dropped;
  }

  /** Why events cannot be stored now, if they cannot. */
  obstacle(): string | undefined {
    const trouble = this.journal.writer.probe();
    this.publish();
    return trouble;
  }

  override close(): void {
    if (this.watching) {
      clearInterval(this.watching.timer);
      this.watching.saving.unsubscribe();
      this.saveAlerts();
    }
    this.watching = undefined;
    super.close();
  }

  protected floorAt(time: number): FloorState {
    return this.history.floorAt(time);
  }

  protected putInForce(plan: SavedPlan, by: string | undefined): void {
    this.history.adopt(plan, this.floor, by);
    this.inForce = this.follow(plan);
  }

  protected ownState(): OwnState {
    return {
      ...this.view.of(this.floor, this.feeds.lostSince),
      control: null,
      realTime: this.present.realTime,
    };
  }

  protected override watch(state: OwnState): void {
    super.watch(state);
    const { alerts, present, shop, floor, feeds } = this;
    alerts.update('leap', leapFindings(shop, present.leaps));
    alerts.update('refused', refusalFindings(this.refusals));
    alerts.update('journal', journalFindings(this.journal.writer.trouble));
    const now = present.realTime ? this.now() : undefined;
    if (this.watching)
      alerts.update(
        'silent',
        silenceFindings({ shop, floor, machines: state.machines, now }, feeds, this.settings.silence),
      );
  }

  private async take({ changedFrom, replans, refuses }: Delivery): Promise<void> {
    if (refuses) this.refusals = this.journal.refused.byFeed();
    if (changedFrom < Infinity && this.journal.writer.trouble !== undefined) this.journal.writer.probe();
    this.history.rewind(changedFrom);
    await this.history.catchUp((floor) => {
      this.inForce.recheck(replans ? -Infinity : changedFrom);
      if (changedFrom < Infinity) this.mirror(floor);
      else this.publish();
    });
  }

  private mirror(floor: FloorState): void {
    // A forecast from a present that never was would stand until the next is ready.
    if (floor.time < this.floor.time) this.dropForecast();
    this.floor = floor;
    this.present.update();
    this.changed();
  }

  private refresh(): void {
    if (this.journal.writer.trouble !== undefined) this.journal.writer.probe();
    if (this.present.realTime) this.changed();
    else this.publish();
  }

  private saveAlerts(): void {
    const { journal, alerts } = this;
    journal.writer.writeIfAble(() => {
      if (!isDeepStrictEqual(journal.setting('alerts') ?? [], alerts.standing))
        journal.set('alerts', alerts.standing);
    });
  }

  private follow(plan: SavedPlan): PlanInForce {
    const { history, journal } = this;
    return new PlanInForce(plan, String(history.lastAdoption?.id), () => {
      const changed = Math.max(history.lastAdoption?.time ?? 0, journal.events.lastReplanning() ?? 0);
      return this.situation(Math.min(changed, this.floor.time));
    });
  }
}
