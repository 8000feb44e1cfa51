import { EventChecker } from '../../shop/floor/check-events.js';
import { plantOf } from '../../shop/floor/plant.js';
import type { MachineRecord } from '../../shop/floor/state.js';
import type { Shop } from '../../shop/shop.js';
import type { Forecast } from '../../study/forecast/forecast.js';
import type { EventQuery, ListedEvent } from '../event-query.js';
import { Promises } from '../forecast/promises.js';
import { FOR_EVER } from '../journal/event-reader.js';
import type { Journal, Sender } from '../journal/journal.js';
import { PlanInForce } from '../plan/plan-in-force.js';
import { type SavedPlan, tagOf } from '../plan/saved-plan.js';
import { Refusal } from '../refusal.js';
import type { Services } from '../services.js';
import type { PastPromises } from '../state.js';
import { remembered, type Scene, stateOf } from '../stream/view.js';
import { type OwnState, Twin } from '../twin.js';
import { FeedStatus } from './feed-status.js';
import type { FloorHistory } from './floor-history.js';
import { type Delivery, Intake, type Receipt } from './intake.js';
import { type ClockMode, Present } from './present.js';
import { changesTo, type Restored } from './restore.js';
import { Watch } from './watch.js';

export interface LiveSettings {
  readonly clock: ClockMode;
  /** How long a feed may be silent while a finish is overdue, in milliseconds. */
  readonly silence: number;
}

/** A twin of a real floor, which knows only what its journal holds. It joins the parts that do the work. */
export class LiveTwin extends Twin {
  readonly mode = 'live';
  readonly journal: Journal;
  readonly present: Present;
  readonly intake: Intake;
  readonly feeds = new FeedStatus(
    () => this.now(),
    () => this.publish(),
  );
  protected scene: Scene;
  protected inForce: PlanInForce;
  private readonly history: FloorHistory;
  private readonly watcher: Watch;
  private readonly promises: Promises;

  constructor(
    { journal, history, scene, plan }: Restored,
    { clock, silence }: LiveSettings,
    services: Services,
  ) {
    super(services, journal.setting('alerts'));
    [this.journal, this.history, this.scene] = [journal, history, scene];
    const checkerOf = remembered(
      (plant: Shop) =>
        new EventChecker(plant, (id) => [...history.eras.ordersNamed(id), ...journal.events.ordersNamed(id)]),
    );
    const recipient = {
      checker: () => checkerOf(plantOf(this.scene.shop, this.scene.floor)),
      delivered: (delivery: Delivery) => this.take(delivery),
    };
    this.present = new Present(scene.shop.clock, clock, journal.events);
    this.intake = new Intake(journal, this.present, recipient, services.counters);
    this.watcher = new Watch(this.alerts, this, silence);
    this.promises = new Promises(journal, scene);
    this.inForce = this.follow(plan);
    this.mirror(scene);
  }

  get adoptedAt(): number {
    return this.history.lastAdoption?.time ?? 0;
  }

  /** Call it once the feeds have had their first try. */
  beginWatching(): void {
    this.watcher.begin(() => {
      if (this.journal.writer.trouble !== undefined) this.journal.writer.probe();
      if (this.present.realTime) this.changed();
      else this.publish();
    });
  }

  now(): number {
    return this.present.now(this.scene.floor.time);
  }

  machine(name: string): MachineRecord | undefined {
    return this.scene.floor.machines[this.shop.machines.indexOf(name)];
  }

  events(query: EventQuery): ListedEvent[] {
    return this.journal.events.list(query);
  }

  override pastPromises(): PastPromises {
    return this.promises.past(this.scene, this.now());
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

  /** Says what another scenario does to the floor, and unless `dry`, goes on under it. `by` names who asks. */
  async revise(shop: Shop, dry: boolean, by?: string): Promise<string[]> {
    const { changes, isMade } = await this.history.catchUp((scene) => {
      const found = {
        changes: changesTo(scene, shop),
        isMade: !dry && tagOf(shop.scenario) !== tagOf(scene.shop.scenario),
      };
      if (found.isMade) this.history.revise(shop.scenario, by);
      return found;
    });
    if (isMade) await this.refold(-Infinity);
    return changes;
  }

  /** Forgets the refused messages up to the id `through`, and tells how many they were. */
  dropRefused(through: number, by?: string): number {
    const { journal } = this;
    const dropped = journal.writer.write(() => {
      journal.noteChange('refused', this.now(), by);
      return journal.refused.drop(through);
    });
    this.watcher.countRefusals();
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
    this.watcher.close();
    super.close();
  }

  protected sceneAt(time: number): Scene {
    return this.history.sceneAt(time);
  }

  protected putInForce(plan: SavedPlan, by: string | undefined): void {
    this.history.adopt(plan, this.scene.floor, by);
    this.inForce = this.follow(plan);
  }

  protected ownState(): OwnState {
    return { ...stateOf(this.scene, this.feeds.lostSince), control: null, realTime: this.present.realTime };
  }

  protected override watch(): void {
    super.watch();
    this.watcher.look(this.scene);
  }

  protected override forecasted(forecast: Forecast): void {
    super.forecasted(forecast);
    if (this.present.isKnown) this.promises.keep(forecast, this.scene);
  }

  private async take({ changedFrom, replans, refuses }: Delivery): Promise<void> {
    if (refuses) this.watcher.countRefusals();
    // Even a repeat is answered only once the state has its event.
    if (changedFrom === Infinity) return this.history.catchUp(() => this.publish());
    if (this.journal.writer.trouble !== undefined) this.journal.writer.probe();
    this.history.rewind(changedFrom);
    await this.refold(replans ? -Infinity : changedFrom);
  }

  private refold(planChangedFrom: number): Promise<void> {
    return this.history.catchUp((scene) => {
      this.inForce.recheck(planChangedFrom);
      this.mirror(scene);
    });
  }

  private mirror(scene: Scene): void {
    // A forecast from a present that never was would stand until the next is ready.
    if (scene.floor.time < this.scene.floor.time) this.dropForecast();
    this.scene = scene;
    const wasKnown = this.present.isKnown;
    this.present.update();
    // The one under way starts from a mere guess at the time, and must not be kept as a promise.
    if (!wasKnown && this.present.isKnown) this.forecaster.discard();
    this.promises.settle(scene.floor);
    this.changed();
  }

  private follow(plan: SavedPlan): PlanInForce {
    const { history, journal } = this;
    return new PlanInForce(plan, String(history.lastAdoption?.id), () => {
      const changes = [this.adoptedAt, history.eras.lastChange, journal.events.lastReplanning() ?? 0];
      const latest = Math.min(Math.max(...changes), this.scene.floor.time);
      return this.situation(journal.events.presentAt(latest, FOR_EVER) ?? 0);
    });
  }
}
