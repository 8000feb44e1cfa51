import { machinesAllowed, type Sequence } from '../../shop/plan/sequence.js';
import { availabilityOf } from '../../shop/rules/availability.js';
import { Supply } from '../../shop/rules/supply.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { hasStarted, type Snapshot } from '../../shop/snapshot.js';
import { rankBy, type StaticRule } from '../../sim/policies/dispatch-rules.js';

const STARTS_JUDGED = 60;
/** Starts that were booked this close together may have been made in either order. */
const SAME_TIME = 5 * 60_000;

/** A floor's latest starts, to be held against a plan or a rule. */
export class RecentStarts {
  readonly runs: number[];
  /** The runs that might have started in their place. */
  private readonly rivals: number[];
  private readonly readyAt: Float64Array;

  /** Only the runs that `counts` are judged. */
  constructor(
    private readonly shop: Shop,
    private readonly from: Snapshot,
    counts: (run: number) => boolean,
  ) {
    const all = [...from.machine.keys()];
    this.runs = all
      .filter((run) => hasStarted(from, run) && counts(run))
      .sort((a, b) => from.start[a] - from.start[b])
      .slice(-STARTS_JUDGED);
    this.rivals = this.runs.length > 0 ? all.filter((run) => this.comesAfter(run, this.runs[0])) : [];
    this.readyAt = this.runs.length > 0 ? readyTimes(shop, from) : new Float64Array(0);
  }

  /** How many began on their planned machine, with nothing left that the plan has there before them. */
  inSequence({ order, machine }: Sequence): number {
    const place = new Float64Array(machine.length).fill(Infinity);
    for (const [at, run] of order.entries()) place[run] = at;
    return this.count(
      (run, on) => machine[run] === on,
      (rival, run, on) => machine[rival] === on && place[rival] < place[run],
    );
  }

  /** How many began on their planned machine, or another if that was taken, with no run of a lower rank waiting. */
  byPriority(plan: Sequence, rank: Float64Array): number {
    const { shop } = this;
    const allows = (run: number, on: number): boolean => machinesAllowed(shop, plan, run).includes(on);
    return this.count(
      (run, on) => plan.machine[run] === on || (allows(run, on) && this.wasTaken(plan.machine[run], run)),
      (rival, run, on) =>
        rank[rival] < rank[run] &&
        plan.notBefore[rival] <= this.from.start[run] &&
        this.couldStart(rival, run) &&
        allows(rival, on),
    );
  }

  /** How many began with no run waiting that the rule puts first. */
  byRule(rule: StaticRule): number {
    const { shop, readyAt } = this;
    const rankOf = rankBy(shop, rule) ?? (() => 0);
    const precedes = (a: number, b: number): boolean => {
      const [first, second] = [rankOf(a, readyAt[a]), rankOf(b, readyAt[b])];
      return first === second ? readyAt[a] + SAME_TIME < readyAt[b] : first < second;
    };
    return this.count(
      () => true,
      (rival, run, on) =>
        shop.steps[shop.stepOfRun[rival]].time[on] !== NONE &&
        this.couldStart(rival, run) &&
        precedes(rival, run),
    );
  }

  private count(
    isInPlace: (run: number, machine: number) => boolean,
    wasDueFirst: (rival: number, run: number, machine: number) => boolean,
  ): number {
    return this.runs.filter((run) => {
      const on = this.from.machine[run];
      return (
        isInPlace(run, on) &&
        !this.rivals.some((rival) => this.comesAfter(rival, run) && wasDueFirst(rival, run, on))
      );
    }).length;
  }

  private comesAfter(rival: number, run: number): boolean {
    return !hasStarted(this.from, rival) || this.from.start[rival] > this.from.start[run] + SAME_TIME;
  }

  /** Who had a crew or a place to spare is not known, so a rival counts only if it needed no more of them. */
  private couldStart(rival: number, run: number): boolean {
    const { shop, readyAt, from } = this;
    if (readyAt[rival] >= from.start[run]) return false;
    const [theirs, own] = [rival, run].map((one) => shop.steps[shop.stepOfRun[one]]);
    const hadCrew = theirs.needs.every((need) =>
      own.needs.some(({ crew, members }) => crew === need.crew && members >= need.members),
    );
    return hadCrew && theirs.room.length === 0;
  }

  /** Whether the machine was closed, or had another run, when `run` began. A breakdown shows as its run's delay. */
  private wasTaken(machine: number, run: number): boolean {
    const { start, end, machine: used } = this.from;
    if (availabilityOf(this.shop)[machine]?.isOpen(start[run]) === false) return true;
    return used.some(
      (on, other) =>
        on === machine &&
        start[other] <= start[run] + SAME_TIME &&
        (end[other] === NONE || end[other] > start[run]),
    );
  }
}

/** By run: when it became ready, or Infinity if it has not. */
function readyTimes(shop: Shop, { time, start, end, arrival }: Snapshot): Float64Array {
  const readyAt = start.map((began) => (began === NONE ? Infinity : began));
  let now = 0;
  const supply = new Supply(shop, {
    becameReady(run) {
      readyAt[run] = Math.min(readyAt[run], now);
    },
  });
  const finished = [...end.keys()].filter((run) => end[run] !== NONE);
  const moments = [
    ...shop.jobs.map(({ release }, job) => ({ at: release, happen: () => supply.release(job) })),
    ...finished.map((run) => ({ at: end[run], happen: () => supply.finish(run) })),
    ...finished.map((run) => ({ at: arrival[run], happen: () => supply.arrive(run) })),
  ];
  for (const { at, happen } of moments.filter((moment) => moment.at <= time).sort((a, b) => a.at - b.at)) {
    now = at;
    happen();
  }
  return readyAt;
}
