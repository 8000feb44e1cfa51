import { NONE, type Shop, type Step } from '../../shop.js';
import { hasStarted, type Situation, type Snapshot } from '../../snapshot.js';
import { fits, giveBack, needsRoom, take, usesSpace } from './places.js';
import { HASH_RANGE, type Progress, Route } from './progress.js';
import { addHash, WayOut } from './way-out.js';

/** The first serves a floor that the guard has led. The others are for one that a plan or people have led. */
const BUDGETS = [64, 1024, 16_384];
/** Past this many states of one product, its route is begun afresh for the next guard. */
const STATES_KEPT = 50_000;

/** What depends on the shop alone, so that its guards share it. */
interface Knowledge {
  readonly routes: Route[];
  readonly searches: WayOut[];
}

const knowledge = new WeakMap<Shop, Knowledge>();

/**
 * Tells which starts leave the floor a way to finish every job. It follows each start that it is told of,
 * whether or not it was asked.
 *
 * A real floor may be stuck already, by the scenario's numbers. It will get out somehow, so as few jobs as it
 * takes are exempt: they may overfill the spaces until they are complete.
 */
export class DeadlockGuard {
  readonly exempt = new Set<number>();
  private readonly shop: Shop;
  private readonly exemptAtFirst: Iterable<number>;
  private readonly searches: WayOut[];
  private readonly sizes: Float64Array;
  /** By job; null where its product uses no space. */
  private readonly atFirst: readonly (Progress | null)[];
  private readonly progress: (Progress | null)[];
  /** The jobs that are in others' way, the state of each, and by job, its place among them. */
  private readonly holders: number[] = [];
  private readonly states: Progress[] = [];
  private readonly placeOf: Int32Array;
  /** What they leave free once their runs that need no room have started. */
  private readonly free: Float64Array;
  private hash = 0;
  /** The cheapest search that finds a way out of the floor as it stands; null until that is asked. */
  private search: WayOut | null = null;
  /** Counts the changes of the floor. By run: the count when it was last allowed, or its negative if it was refused. */
  private version = 0;
  private readonly verdicts: Float64Array;

  constructor(situation: Situation) {
    const { shop } = situation;
    const { routes, searches } = knowledge.get(shop) ?? { routes: [], searches: [] };
    knowledge.set(shop, { routes, searches });
    this.shop = shop;
    this.exemptAtFirst = situation.from?.exempt ?? [];
    this.searches = searches;
    this.sizes = Float64Array.from(shop.spaces, ({ size }) => size);
    this.atFirst = shop.jobs.map(({ product }, job) => {
      if (!usesSpace(shop.products[product])) return null;
      if (!routes[product] || routes[product].size > STATES_KEPT)
        routes[product] = new Route(shop.products[product], this.sizes);
      return progressOf(situation, job, routes[product]);
    });
    this.progress = this.atFirst.map(() => null);
    this.placeOf = new Int32Array(shop.jobs.length);
    this.free = this.sizes.slice();
    this.verdicts = new Float64Array(shop.runCount);
    this.reset();
  }

  /** Goes back to the starting moment. */
  reset(): void {
    this.version++;
    this.exempt.clear();
    this.holders.length = this.states.length = this.hash = 0;
    this.placeOf.fill(NONE);
    this.free.set(this.sizes);
    for (let job = 0; job < this.atFirst.length; job++) this.put(job, this.atFirst[job]);
    for (const job of this.exemptAtFirst) this.exemptJob(job);
    this.search = null;
    this.assess();
  }

  /** Makes sure that the floor as it stands has a way out, if need be by exempting jobs. */
  assess(): WayOut {
    this.search ??= this.findSearch();
    return this.search;
  }

  allows(run: number): boolean {
    const { verdicts, version } = this;
    if (Math.abs(verdicts[run]) !== version) verdicts[run] = this.isSafe(run) ? version : -version;
    return verdicts[run] > 0;
  }

  /** A number that runs share if they are of one step, in jobs that have come equally far. `allows` treats them alike. */
  caseOf(run: number): number {
    const { steps, stepOfRun, jobOfRun } = this.shop;
    return (this.progress[jobOfRun[run]]?.id ?? 0) * steps.length + stepOfRun[run];
  }

  start(run: number): void {
    const step = this.stepOf(run);
    const job = this.shop.jobOfRun[run];
    const before = this.progress[job];
    if (before === null || !needsRoom(step)) return;
    this.version++;
    if (!this.move(job, before, step)) this.search = null;
  }

  private isSafe(run: number): boolean {
    const step = this.stepOf(run);
    if (!needsRoom(step)) return true;
    const search = this.assess();
    const job = this.shop.jobOfRun[run];
    const before = this.progress[job];
    if (before === null) return true;
    const isSafe = this.move(job, before, step) || search.exists(this.states, this.free, this.hash);
    this.put(job, before);
    return isSafe;
  }

  /** Tells whether the job could finish at once both before and after, so that the move changes no verdict. */
  private move(job: number, before: Progress, step: Step): boolean {
    const after = before.after(step);
    const couldFinish = before.isClear || fits(before.needs, this.free);
    this.put(job, after);
    return couldFinish && (after.isClear || fits(after.needs, this.free));
  }

  private put(job: number, progress: Progress | null): void {
    if (this.placeOf[job] !== NONE) this.remove(job);
    this.progress[job] = progress;
    if (progress === null || progress.isClear) return;
    this.placeOf[job] = this.holders.push(job) - 1;
    this.states.push(progress);
    take(progress.held, this.free);
    this.hash = addHash(this.hash, progress.hash);
  }

  private remove(job: number): void {
    const { holders, states, placeOf } = this;
    const place = placeOf[job];
    giveBack(states[place].held, this.free);
    this.hash = addHash(this.hash, HASH_RANGE - states[place].hash);
    holders[place] = holders[holders.length - 1];
    states[place] = states[states.length - 1];
    placeOf[holders[place]] = place;
    placeOf[job] = NONE;
    holders.pop();
    states.pop();
  }

  private findSearch(): WayOut {
    const { searches, states, free } = this;
    for (;;) {
      for (let level = 0; level < BUDGETS.length; level++) {
        searches[level] ??= new WayOut(BUDGETS[level]);
        if (searches[level].exists(states, free, this.hash)) return searches[level];
      }
      this.exemptJob(this.nearestToFinishing(searches[0].remainder(states, free)));
    }
  }

  /** The job that lacks the fewest places, and the first in the file on a tie. */
  private nearestToFinishing(stuck: readonly Progress[]): number {
    const lackOf = (job: number): number =>
      this.states[this.placeOf[job]].needs.reduce(
        (sum, { space, places }) => sum + Math.max(0, places - this.free[space]),
        0,
      );
    const [job] = this.holders
      .filter((_, place) => stuck.includes(this.states[place]))
      .sort((a, b) => lackOf(a) - lackOf(b) || a - b);
    return job;
  }

  private exemptJob(job: number): void {
    this.exempt.add(job);
    this.put(job, null);
  }

  private stepOf(run: number): Step {
    return this.shop.steps[this.shop.stepOfRun[run]];
  }
}

function progressOf({ shop, from }: Situation, job: number, route: Route): Progress {
  if (!from) return route.beginning;
  const { firstRun, runCount } = shop.jobs[job];
  const started = new Int32Array(route.product.steps.length);
  for (let run = firstRun; run < firstRun + runCount; run++)
    if (hasStarted(from, run)) started[shop.steps[shop.stepOfRun[run]].position]++;
  return route.at(started);
}

/** A real floor's snapshot, with the jobs that must be exempt for the work to go on. */
export function withExemptions(shop: Shop, from: Snapshot): Snapshot {
  if (shop.spaces.length === 0) return from;
  const { exempt } = new DeadlockGuard({ shop, from });
  return exempt.size > 0 ? { ...from, exempt } : from;
}
