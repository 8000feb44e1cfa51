import { emptyFloor, fold, rulesOf } from '../../shop/floor/fold.js';
import type { Rules } from '../../shop/floor/rules.js';
import type { FloorState } from '../../shop/floor/state.js';
import type { CheckedEvent } from '../../shop/format/events.js';
import { InputError } from '../../shop/input/errors.js';
import type { Outage, Shop } from '../../shop/shop.js';
import type { Situation, Snapshot } from '../../shop/snapshot.js';
import { toHours, toMs } from '../../shop/time.js';
import { EventWriter } from '../../sim/events/event-writer.js';
import { type Experiment, kernelFor, policyFor } from '../../sim/experiment.js';
import type { Kernel } from '../../sim/kernel/kernel.js';
import { type EventQuery, type ListedEvent, listEvents } from '../event-query.js';
import { TWIN_LIMITS } from '../limits.js';
import { PlanInForce } from '../plan/plan-in-force.js';
import { type DispatchChoice, type SavedPlan, savedPlanOf } from '../plan/saved-plan.js';
import { messageOf } from '../refusal.js';
import type { Services } from '../services.js';
import { type Scene, stateOf } from '../stream/view.js';
import { type OwnState, Twin } from '../twin.js';

const TICK_MS = 100;
/** Instants simulated in one tick at most, so that no speed starves the server. */
const INSTANTS_PER_TICK = 2000;
/** After a longer stall, as when a laptop has slept, the clock goes on where it was. */
const LONGEST_TICK_MS = 300;
/** How long a finished shop stays on show before a loop starts it again. */
const ENCORE_MS = 5000;

export interface Playback {
  /** Simulated hours a second. */
  readonly speed: number;
  readonly playing: boolean;
  /** Starts again after the last finish, with other luck. */
  readonly loop: boolean;
  /** Ignores slack, rework and failures. */
  readonly nominal: boolean;
}

export function checkSpeed(speed: unknown): number {
  if (typeof speed === 'number' && speed > 0 && speed <= TWIN_LIMITS.speed) return speed;
  throw new InputError(
    `speed: expected hours a second, above 0 and at most ${TWIN_LIMITS.speed} (found ${speed})`,
  );
}

/** A twin of a simulated shop. It knows the kernel's floor only by its events, as it would a real one. */
export class SimulatedTwin extends Twin {
  readonly mode = 'simulation';
  adoptedAt = 0;
  protected scene: Scene;
  protected inForce: PlanInForce;
  /** Injected since the last reset. */
  breakdowns: Outage[] = [];
  private readonly rules: Rules;
  private readonly empty: FloorState;
  private readonly timer: NodeJS.Timeout;
  /** The plan that a reset goes back to. */
  private openingPlan: SavedPlan;
  private kernel: Kernel;
  private written: CheckedEvent[] = [];
  private folded = 0;
  private replication = 0;
  private lastTick = performance.now();

  constructor(
    shop: Shop,
    choice: DispatchChoice,
    public playback: Playback,
    services: Services,
  ) {
    super(services);
    this.rules = rulesOf(shop);
    this.empty = emptyFloor(shop, 'idle');
    this.scene = { shop, floor: this.empty };
    this.openingPlan = savedPlanOf({ shop }, choice);
    this.inForce = new PlanInForce(this.openingPlan);
    this.kernel = this.newKernel();
    this.advance(0);
    this.timer = setInterval(() => this.tick(), TICK_MS);
  }

  now(): number {
    return this.scene.floor.time;
  }

  /** The kernel knows which failure clock ran out, which events do not say. */
  override situation(at?: number): Situation & { from: Snapshot } {
    return at === undefined ? { shop: this.shop, from: this.kernel.snapshot() } : super.situation(at);
  }

  events(query: EventQuery): ListedEvent[] {
    return listEvents(this.written, query);
  }

  /** The shop at hour 0, under the plan that a reset goes back to. */
  opening(): Experiment {
    const situation = { shop: this.scenarioShop };
    return { ...situation, dispatch: new PlanInForce(this.openingPlan).dispatch(situation) };
  }

  /** Playing a finished shop starts it again. */
  play(): void {
    if (this.finished) this.reset();
    this.set({ playing: true });
  }

  pause(): void {
    this.set({ playing: false });
  }

  setSpeed(speed: unknown): void {
    this.set({ speed: checkSpeed(speed) });
  }

  /** Pauses, and goes on to the next instant that has an event. */
  step(): void {
    this.pause();
    while (!this.finished && this.written.length === this.folded) this.kernel.step();
    this.advance(this.kernel.now);
  }

  /** Goes back to hour 0, with the same luck and without the injected breakdowns. */
  reset(): void {
    this.scene = { ...this.scene, floor: this.empty };
    this.inForce = new PlanInForce(this.openingPlan);
    this.adoptedAt = 0;
    this.breakdowns = [];
    this.written = [];
    this.folded = 0;
    this.lastTick = performance.now();
    this.kernel = this.newKernel();
    this.dropForecast();
    this.advance(0);
  }

  /** Breaks a machine. One that is due already begins a millisecond from now, in an instant of its own. */
  inject({ machine, from, to }: Outage): void {
    if (this.finished) throw new InputError('the simulation has finished; reset it first');
    const soonest = this.now() + 1;
    if (to <= soonest) throw new InputError(`that breakdown ends before now, hour ${toHours(this.now())}`);
    const breakdown = { machine, from: Math.max(from, soonest), to };
    this.breakdowns.push(breakdown);
    this.kernel.addBreakdown(breakdown);
    if (breakdown.from === soonest) this.advance(soonest);
  }

  override close(): void {
    clearInterval(this.timer);
    super.close();
  }

  protected sceneAt(time: number): Scene {
    if (time >= this.now()) return this.scene;
    const events = this.written.filter((event) => toMs(event.time) <= time);
    return { ...this.scene, floor: fold(this.rules, this.empty, events, time) };
  }

  /** A plan that answers no breakdown, and covers the runs that have started, outlives a reset. */
  protected putInForce(saved: SavedPlan): void {
    if (this.breakdowns.length === 0 && saved.plan.operations.length === this.shop.runCount)
      this.openingPlan = saved;
    this.inForce = new PlanInForce(saved);
    this.adoptedAt = this.now() + 1;
    if (this.finished) return;
    // The present instant is folded already, so the new plan acts in the next.
    this.kernel.runUntil(this.now() + 1);
    this.kernel.switchPolicy(policyFor(this.shop, this.experiment().dispatch));
    this.advance(this.kernel.now);
  }

  protected ownState(): OwnState {
    const { playing, speed } = this.playback;
    return {
      ...stateOf(this.scene),
      control: { playing, speed, finished: this.finished },
      realTime: false,
    };
  }

  private get finished(): boolean {
    return this.kernel.ledger.unfinished === 0;
  }

  private set(change: Partial<Playback>): void {
    this.playback = { ...this.playback, ...change };
    this.lastTick = performance.now();
    this.publish();
  }

  private newKernel(): Kernel {
    const { scenarioShop: shop } = this;
    // The writer gives every time as a number of hours, which is all that checking would do.
    const observer = new EventWriter(shop, (event) => this.written.push(event as CheckedEvent));
    const seed = this.playback.nominal ? undefined : this.services.seed;
    const kernel = kernelFor({ shop, dispatch: this.inForce.dispatch({ shop }) }, { seed, observer });
    kernel.begin(this.replication);
    return kernel;
  }

  private tick(): void {
    const { playing, speed, loop } = this.playback;
    const elapsed = performance.now() - this.lastTick;
    if (!playing || (this.finished && loop && elapsed < ENCORE_MS)) return;
    const span = toMs((speed * Math.min(elapsed, LONGEST_TICK_MS)) / 1000);
    this.lastTick += elapsed;
    try {
      if (!this.finished) {
        this.advance(this.now() + Math.max(1, span));
      } else if (loop) {
        this.replication++;
        this.reset();
      }
      if (this.finished && !loop) this.pause();
    } catch (error) {
      this.services.log(`the simulation stopped: ${messageOf(error)}`);
      this.pause();
    }
  }

  private advance(time: number): void {
    const { kernel } = this;
    for (let instants = 0; instants < INSTANTS_PER_TICK && kernel.nextTime <= time; instants++) kernel.step();
    if (kernel.nextTime > time) kernel.runUntil(time);
    const floor = fold(this.rules, this.scene.floor, this.written.slice(this.folded), kernel.now);
    this.scene = { ...this.scene, floor };
    this.folded = this.written.length;
    this.changed();
  }
}
