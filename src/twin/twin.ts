import { shopOf } from '../shop/floor/plant.js';
import { situationOf } from '../shop/floor/situation.js';
import type { FloorState } from '../shop/floor/state.js';
import { compilePlan } from '../shop/plan/compile.js';
import type { Schedule } from '../shop/plan/sequence.js';
import type { Shop } from '../shop/shop.js';
import type { Situation, Snapshot } from '../shop/snapshot.js';
import { type Experiment, nominalSchedule } from '../sim/experiment.js';
import { unstuck } from '../study/forecast/conduct.js';
import type { Forecast } from '../study/forecast/forecast.js';
import { forecastTask } from '../study/forecast/task.js';
import { type Kpis, kpisBetween } from '../study/kpis/kpis.js';
import type { Stoppage } from '../study/simulate.js';
import { Alerts } from './alerts/alerts.js';
import { downFindings, lateFindings, modelFindings, planFindings } from './alerts/findings.js';
import type { EventQuery, ListedEvent } from './event-query.js';
import { Forecaster } from './forecast/forecaster.js';
import type { PlanInForce } from './plan/plan-in-force.js';
import { type SavedPlan, savedPlanOf, tagOf } from './plan/saved-plan.js';
import { messageOf } from './refusal.js';
import type { Services } from './services.js';
import type { Alert, PastPromises, TwinState } from './state.js';
import { Stream } from './stream/stream.js';
import { remembered, type Scene, stateOf, stoppagesOf } from './stream/view.js';

/** The parts of the state that each kind of twin has in its own way. */
export type OwnState = Omit<TwinState, 'mode' | 'forecast' | 'alerts' | 'revisions'>;

const scenarioTag = remembered(({ scenario }: Shop) => tagOf(scenario));
const workTag = remembered((orders: FloorState['orders']) => tagOf([...orders.values()]));

/** A floor folded from events, with a plan in force, a forecast and a stream. Times are milliseconds. */
export abstract class Twin {
  abstract readonly mode: TwinState['mode'];
  /** When the plan in force was adopted. */
  abstract readonly adoptedAt: number;
  protected abstract scene: Scene;
  protected abstract inForce: PlanInForce;
  protected readonly alerts: Alerts;
  protected readonly forecaster: Forecaster;
  private forecast: Forecast | null = null;
  private opened: Stream | undefined;

  constructor(
    protected readonly services: Services,
    alerts?: Alert[],
  ) {
    const { seed, forecasts, counters, log } = services;
    this.alerts = new Alerts(() => this.now(), alerts);
    this.alerts.changes.subscribe((change) => services.onAlert?.(change));
    this.forecaster = new Forecaster({
      forecast: () => {
        const experiment = this.experiment();
        const { endOfAll: planned, ...promised } = this.inForce.promised(experiment);
        return forecasts.run(forecastTask, {
          experiment,
          planned,
          promised,
          adoptedAt: this.adoptedAt,
          seed,
        });
      },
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
  /** The last to arrive first. */
  abstract events(query: EventQuery): ListedEvent[];
  /** The shop at hour 0, which only a simulation can go back to. */
  abstract opening(): Experiment;
  protected abstract sceneAt(time: number): Scene;
  protected abstract putInForce(plan: SavedPlan, by: string | undefined): void;
  protected abstract ownState(): OwnState;

  get stream(): Stream {
    this.opened ??= new Stream(this.state());
    return this.opened;
  }

  /** The shop with the scenario's own orders only. */
  get scenarioShop(): Shop {
    return this.scene.shop;
  }

  /** The shop with the orders that it has now. */
  get shop(): Shop {
    return shopOf(this.scene.shop, this.scene.floor);
  }

  /** The state as it was at `time`, by all that is known now. It has no forecast, and no alerts. */
  stateAt(time: number): TwinState {
    return { ...this.stream.state, ...stateOf(this.sceneAt(time)), forecast: null, alerts: [] };
  }

  situation(at?: number): Situation & { from: Snapshot } {
    const { shop, floor } = at === undefined ? this.scene : this.sceneAt(at);
    return situationOf(shop, floor, at === undefined ? this.now() : floor.time);
  }

  /** The present and the plan in force, for a study to go on from. */
  experiment(): Experiment {
    const situation = this.situation();
    return { ...situation, dispatch: unstuck({ ...situation, dispatch: this.inForce.dispatch(situation) }) };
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
    if (at === undefined) return stoppagesOf(this.scene, this.now());
    const scene = this.sceneAt(at);
    return stoppagesOf(scene, scene.floor.time);
  }

  /** By default up to the present. In real time nothing later is known yet, so the span ends there. */
  kpis(from: number, to = this.now()): Kpis {
    const last = this.stream.state.realTime ? Math.min(to, this.now()) : to;
    return kpisBetween(this.sceneAt(Math.min(from, last)), this.sceneAt(last));
  }

  /** Only a live twin keeps its forecasts. */
  pastPromises(): PastPromises {
    return { judged: 0, held: 0, share: null, days: [] };
  }

  /** Checks a plan against the present, and follows it from now on. `by` names who asks. */
  adopt(document: unknown, by?: string): void {
    const situation = this.situation();
    this.putInForce(savedPlanOf(situation, { plan: compilePlan(situation, document) }), by);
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
    this.watch();
    this.stream.publish(this.state());
  }

  /** Brings the alerts up to date that do not wait for a forecast. */
  protected watch(): void {
    this.alerts.update('down', downFindings(this.scene));
  }

  protected forecasted(forecast: Forecast): void {
    this.alerts.update('late', lateFindings(this.shop, this.scene.floor, forecast, this.alerts));
    this.alerts.update('model', modelFindings(forecast, this.alerts));
    this.alerts.update('plan', planFindings(forecast, this.alerts));
  }

  protected dropForecast(): void {
    this.forecaster.discard();
    this.forecast = null;
  }

  private show(forecast: Forecast | null): void {
    this.forecast = forecast;
    if (forecast) this.forecasted(forecast);
    this.publish();
  }

  private state(): TwinState {
    const { mode, scene, forecast } = this;
    const shop = tagOf([scenarioTag(scene.shop), workTag(scene.floor.orders), scene.floor.outages]);
    const revisions = { shop, plan: `${this.inForce.tag}-${shop}` };
    return { mode, ...this.ownState(), forecast, alerts: this.alerts.standing, revisions };
  }
}
