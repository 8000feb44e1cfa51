import type { Schedule } from '../plan/sequence.js';
import { type Need, NONE, type Shop, type Step } from '../shop.js';
import { hasStarted, type Situation } from '../snapshot.js';
import { type Availabilities, availabilityOf } from './availability.js';
import { CrewBookings } from './crew-bookings.js';
import { machinesBack } from './repair.js';
import { type SetupTable, setupTableOf } from './setup-table.js';
import { SpaceBookings } from './spaces/space-bookings.js';

/**
 * Builds a schedule run by run, with no event queue: it tells when a run could start and end on a machine, given
 * the setup, the shifts, the outages and the crews and places that earlier bookings have left. The caller keeps each
 * machine's order. No run that it places delays one booked before.
 */
export class ScheduleBuilder {
  /** What `fit` found: when the run starts, and until when it must wait on purpose to keep to that, or 0. */
  start = 0;
  notBefore = 0;
  /** Whether that wait leaves its crew to a paused run, which would otherwise not get it back in time. */
  yieldsCrew = false;
  /** By machine: when it is back from any breakdown under way. */
  readonly back: Float64Array;
  private readonly shop: Shop;
  private readonly availability: Availabilities;
  private readonly setups: SetupTable;
  private readonly crews: CrewBookings;
  private readonly spaces: SpaceBookings | null;
  /** The stretches in which the run fitted last holds its crew: from, to, from, to and so on. */
  private readonly stretches: number[] = [];
  private stretchEdges = 0;

  constructor(private readonly situation: Situation) {
    this.shop = situation.shop;
    this.back = machinesBack(situation);
    this.availability = availabilityOf(this.shop);
    this.setups = setupTableOf(this.shop);
    this.crews = new CrewBookings(this.shop);
    this.spaces = this.shop.spaces.length > 0 ? new SpaceBookings(this.shop) : null;
  }

  /** Takes over the bookings of another builder, in place of its own. */
  copy(other: ScheduleBuilder): void {
    this.crews.copy(other.crews);
    if (other.spaces) this.spaces?.copy(other.spaces);
  }

  /** Books `runs` at the times that they have in `schedule`. */
  keep(runs: Int32Array, { machine, start, end }: Schedule): void {
    for (const run of this.shop.crews.length > 0 || this.spaces ? runs : []) {
      const availability = this.availability[machine[run]];
      let time = hasStarted(this.situation.from, run) ? this.back[machine[run]] : start[run];
      this.stretchEdges = 0;
      while (time < end[run] && this.stepOf(run).needs.length > 0) {
        const change = Math.min(end[run], availability?.nextChange(time) ?? Infinity);
        if (!availability || availability.isOpen(time)) this.addStretch(time, change);
        time = change;
      }
      this.start = start[run];
      this.book(run, end[run]);
    }
  }

  /** The first moment from `time` on at which the run's spaces have room for it; Infinity if they never have. */
  roomFrom(run: number, time: number): number {
    return this.spaces ? this.spaces.roomFrom(this.stepOf(run), time) : time;
  }

  /** When `run` ends on `machine`, after the run `previous` or NONE, if it is ready and has room from `ready` on. */
  fit(run: number, machine: number, previous: number, ready: number): number {
    const step = this.stepOf(run);
    const setup =
      step.setup > 0 || this.shop.setups[machine].length > 0 ? this.setups.before(machine, previous, run) : 0;
    this.yieldsCrew = false;
    return step.needs.length === 0
      ? this.fitMachine(step, machine, setup, ready)
      : this.fitCrews(step, machine, setup, ready);
  }

  /** Books `run` as it was fitted last. */
  book(run: number, end: number): void {
    const { stretches, crews } = this;
    const { needs } = this.stepOf(run);
    this.spaces?.book(run, this.start, end);
    for (let edge = 0; needs.length > 0 && edge < this.stretchEdges; edge += 2)
      crews.book(needs, stretches[edge], stretches[edge + 1]);
  }

  /** The first moment from `time` on at which the machine is open and the crews are free. */
  nextChance(needs: readonly Need[], machine: number, time: number): number {
    const availability = this.availability[machine];
    for (let chance = time; ; ) {
      const tried = availability ? availability.nextOpen(chance) : chance;
      chance = tried;
      for (let i = 0; i < needs.length; i++) chance = this.crews.nextFree(needs[i], chance);
      if (chance === tried || (!availability && needs.length === 1)) return chance;
    }
  }

  private fitMachine({ time, restarts }: Step, machine: number, setup: number, ready: number): number {
    const availability = this.availability[machine];
    if (!availability) {
      this.start = ready;
      this.notBefore = 0;
      return ready + setup + time[machine];
    }
    const end = availability.fit(ready, setup, time[machine], restarts);
    this.start = availability.start;
    this.notBefore = availability.notBefore;
    return end;
  }

  private fitCrews(step: Step, machine: number, setup: number, ready: number): number {
    for (let from = ready; ; ) {
      from = this.nextChance(step.needs, machine, from);
      this.fitMachine(step, machine, setup, from);
      const end = this.work(step.needs, machine, setup + step.time[machine]);
      if (end !== NONE) {
        if (this.yieldsCrew) this.notBefore = this.start;
        return end;
      }
      from = this.stretches[this.stretchEdges - 1];
      this.yieldsCrew = true;
    }
  }

  /**
   * Lays out the stretches of a run from `start`, and gives its end. It pauses with its machine, and when a shift
   * leaves its crew too thin. It gives NONE if it would be at work when a booked run needs its crew back, and the
   * last stretch then ends at that moment.
   */
  private work(needs: readonly Need[], machine: number, duration: number): number {
    const availability = this.availability[machine];
    this.stretchEdges = 0;
    for (let [time, left] = [this.start, duration]; ; ) {
      const open = availability ? Math.min(time + left, availability.nextChange(time)) : time + left;
      const wanted = this.crews.sameDutyUntil(needs, time, open);
      const stop = this.crews.freeUntil(needs, time, wanted);
      this.addStretch(time, stop);
      if (stop < wanted) return NONE;
      left -= stop - time;
      if (left === 0) return stop;
      time = this.nextChance(needs, machine, stop);
    }
  }

  private addStretch(from: number, to: number): void {
    this.stretches[this.stretchEdges++] = from;
    this.stretches[this.stretchEdges++] = to;
  }

  private stepOf(run: number): Step {
    return this.shop.steps[this.shop.stepOfRun[run]];
  }
}
