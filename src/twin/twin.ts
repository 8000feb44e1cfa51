import { shopWithOrders } from '../shop/floor/orders.js';
import { snapshotOf } from '../shop/floor/situation.js';
import type { FloorState } from '../shop/floor/state.js';
import { compilePlan } from '../shop/plan/compile.js';
import type { Schedule } from '../shop/plan/sequence.js';
import type { Shop } from '../shop/shop.js';
import type { Situation, Snapshot } from '../shop/snapshot.js';
import { type Experiment, nominalSchedule } from '../sim/experiment.js';
import type { Forecast } from '../study/forecast/forecast.js';
import type { Stoppage } from '../study/simulate.js';
import { Forecaster } from './forecast/forecaster.js';
import type { PlanInForce } from './plan/plan-in-force.js';
import { type SavedPlan, savedPlanOf, tagOf } from './plan/saved-plan.js';
import { messageOf } from './refusal.js';
import type { Services } from './services.js';
import type { RecentEvent, TwinState } from './state.js';
import { Stream } from './stream/stream.js';
import { remembered, stoppagesOf, View } from './stream/view.js';

/** A floor folded from events, with a plan in force, a forecast and a stream. Times are milliseconds. */
export abstract class Twin {
  abstract readonly mode: TwinState['mode'];
  protected abstract floor: FloorState;
  protected abstract inForce: PlanInForce;
  protected readonly view: View;
  private readonly forecaster: Forecaster;
  private readonly ordersTag = remembered((orders: FloorState['orders']) => tagOf([...orders.values()]));
  private forecast: Forecast | null = null;
  private current: { orders?: FloorState['orders']; shop: Shop };
  private opened: Stream | undefined;

  /** `scenarioShop` has the scenario's own orders only. */
  constructor(
    readonly scenarioShop: Shop,
    protected readonly services: Services,
  ) {
    const { seed, forecasts, counters, log } = services;
    this.view = new View(scenarioShop);
    this.current = { shop: scenarioShop };
    this.forecaster = new Forecaster(forecasts, {
      question: () => ({ experiment: this.experiment(), planned: this.inForce.planned, seed }),
      answer: (forecast) => {
        counters.forecasts++;
        this.show(forecast);
      },
      fail: (error) => {
        log(`no forecast: ${messageOf(error)}`);
        this.show(null);
      },
    });
  }

  /** The present, which in a live twin may lie after its latest event. */
  abstract now(): number;
  /** The latest first. */
  abstract recentEvents(count: number): RecentEvent[];
  /** The shop at hour 0, which only a simulation can go back to. */
  abstract opening(): Experiment;
  protected abstract floorAt(time: number): FloorState;
  protected abstract putInForce(plan: SavedPlan): void;
  /** The parts of the state that only this kind of twin knows. */
  protected abstract present(): Omit<TwinState, 'mode' | 'forecast' | 'revisions'>;

  get stream(): Stream {
    this.opened ??= new Stream(this.state());
    return this.opened;
  }

  /** The shop with the orders that it has now. */
  get shop(): Shop {
    const { orders } = this.floor;
    if (this.current.orders !== orders)
      this.current = { orders, shop: shopWithOrders(this.current.shop, [...orders.values()]) };
    return this.current.shop;
  }

  /** The state as it was at `time`, by all that is known now. Forecasts are not kept. */
  stateAt(time: number): TwinState {
    return { ...this.stream.state, ...this.view.of(this.floorAt(time)), forecast: null };
  }

  situation(at?: number): Situation & { from: Snapshot } {
    if (at === undefined) return { shop: this.shop, from: snapshotOf(this.shop, this.floor, this.now()) };
    const floor = this.floorAt(at);
    const shop = shopWithOrders(this.shop, [...floor.orders.values()]);
    return { shop, from: snapshotOf(shop, floor) };
  }

  /** The present and the plan in force, for a study to go on from. */
  experiment(): Experiment {
    const situation = this.situation();
    return { ...situation, dispatch: this.inForce.dispatch(situation) };
  }

  /** The plan in force with its planned times, in the runs of `shop`. It may leave out runs that have started. */
  plan(): Schedule {
    return this.inForce.schedule(this.situation());
  }

  /** What has happened, and what follows if nothing more goes wrong. */
  expected(): Schedule {
    return nominalSchedule(this.experiment());
  }

  stoppages(at?: number): Stoppage[] {
    if (at === undefined) return stoppagesOf(this.scenarioShop, this.floor, this.now());
    const floor = this.floorAt(at);
    return stoppagesOf(this.scenarioShop, floor, floor.time);
  }

  /** Checks a plan against the present, and follows it from now on. */
  adopt(document: unknown): void {
    const situation = this.situation();
    this.putInForce(savedPlanOf(situation, { plan: compilePlan(situation, document) }));
    this.forecaster.discard();
    this.changed();
  }

  close(): void {
    this.forecaster.close();
  }

  /** Publishes the state, and asks for a forecast from it. */
  protected changed(): void {
    this.publish();
    this.forecaster.request();
  }

  protected publish(): void {
    this.stream.publish(this.state());
  }

  protected dropForecast(): void {
    this.forecaster.discard();
    this.forecast = null;
  }

  private show(forecast: Forecast | null): void {
    this.forecast = forecast;
    this.publish();
  }

  private state(): TwinState {
    const shop = this.ordersTag(this.floor.orders);
    const revisions = { shop, plan: `${this.inForce.tag}-${shop}` };
    return { mode: this.mode, ...this.present(), forecast: this.forecast, revisions };
  }
}
