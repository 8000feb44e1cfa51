import type { Schedule } from '../../shop/plan/sequence.js';
import { countWhile } from '../../shop/rules/count-while.js';
import { ScheduleBuilder } from '../../shop/rules/schedule-builder.js';
import { NONE, type Step } from '../../shop/shop.js';
import { hasStarted, type Situation } from '../../shop/snapshot.js';

/** A place for one run, right after the run `previous` or NONE. */
export interface Slot {
  readonly machine: number;
  readonly previous: number;
  readonly start: number;
  readonly end: number;
  /** Until when it must wait on purpose to keep to that, or 0. */
  readonly notBefore: number;
}

/** What a schedule leaves free, to ask where one more run would finish first. */
export class Gaps {
  /** By machine: its runs, past and booked, in the order of time. */
  private readonly queues: number[][];
  private readonly builder: ScheduleBuilder;
  /** One with no bookings, for a run that pushes others aside. */
  private readonly unbooked: ScheduleBuilder;

  /** Later bookings are written into the schedule's tables. */
  constructor(
    private readonly situation: Situation,
    private readonly schedule: Schedule,
  ) {
    this.queues = situation.shop.machines.map(() => []);
    for (const run of schedule.order) this.queues[schedule.machine[run]].push(run);
    this.builder = new ScheduleBuilder(situation);
    this.builder.keep(schedule.order, schedule);
    const { crews, spaces } = situation.shop;
    this.unbooked = crews.length + spaces.length > 0 ? new ScheduleBuilder(situation) : this.builder;
  }

  /**
   * The run's first slot on each of `machines`, the earliest finish first. No slot interrupts another run.
   * With `pushes` it may delay those that follow; without, it is a gap that holds the whole run.
   */
  slots(run: number, machines: Iterable<number>, ready: number, pushes: boolean): Slot[] {
    const slots: Slot[] = [];
    for (const machine of machines) slots.push(this.slotOn(machine, run, ready, pushes));
    return slots.sort((a, b) => a.end - b.end);
  }

  /** The first moment from `time` on at which a run that is not booked would find room; maybe Infinity. */
  roomFrom(run: number, time: number): number {
    return this.builder.roomFrom(run, time);
  }

  book(run: number, { machine, previous, start, end }: Slot): void {
    const { schedule, builder } = this;
    const queue = this.queues[machine];
    const place = countWhile(queue, (other) => schedule.end[other] <= start);
    queue.splice(place, 0, run);
    [schedule.machine[run], schedule.start[run], schedule.end[run]] = [machine, start, end];
    builder.book(run, builder.fit(run, machine, previous, start));
  }

  private slotOn(machine: number, run: number, ready: number, pushes: boolean): Slot {
    const { start: starts, end: ends } = this.schedule;
    const { time, needs } = this.stepOf(run);
    const queue = this.queues[machine];
    const builder = pushes ? this.unbooked : this.builder;
    let start = Math.max(ready, builder.back[machine]);
    let place = countWhile(queue, (other) => ends[other] <= start);
    for (;;) {
      start = this.builder.nextChance(needs, machine, start);
      while (place < queue.length && ends[queue[place]] <= start) place++;
      const [previous, next] = [queue[place - 1] ?? NONE, queue[place] ?? NONE];
      const nextStart = next === NONE ? Infinity : starts[next];
      const underWay = nextStart < start || (nextStart === start && hasStarted(this.situation.from, next));
      if (!underWay && (pushes || start + time[machine] <= nextStart)) {
        const end = builder.fit(run, machine, previous, start);
        if (pushes) return { machine, previous, start, end, notBefore: 0 };
        if (end <= nextStart)
          return { machine, previous, start: builder.start, end, notBefore: builder.notBefore };
      }
      start = ends[next];
    }
  }

  private stepOf(run: number): Step {
    const { steps, stepOfRun } = this.situation.shop;
    return steps[stepOfRun[run]];
  }
}
