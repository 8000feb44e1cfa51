import type { Schedule } from '../../shop/plan/sequence.js';
import { countWhile } from '../../shop/rules/count-while.js';
import { setupTime } from '../../shop/rules/setup.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { hasStarted, type Situation, type Snapshot } from '../../shop/snapshot.js';
import { CrewLoad } from './crew-load.js';
import type { WorkingHours } from './hours.js';

/** A place for one run. */
export interface Slot {
  readonly machine: number;
  readonly start: number;
  readonly end: number;
}

/** The bookings of machines and crews, to ask where one more run would finish first. */
export class Timetable {
  private readonly shop: Shop;
  private readonly from: Snapshot | undefined;
  private readonly now: number;
  /** By machine: its runs, past and booked, in the order of time. */
  private readonly queues: number[][];
  private readonly crews: CrewLoad[];

  /** Books the runs in `schedule.order`. Later bookings are written into the schedule's tables. */
  constructor(
    { shop, from }: Situation,
    private readonly hours: WorkingHours,
    private readonly schedule: Schedule,
  ) {
    this.shop = shop;
    this.from = from;
    this.now = from?.time ?? 0;
    this.queues = shop.machines.map(() => []);
    this.crews = shop.crews.map(({ size }) => new CrewLoad(size));
    for (const run of schedule.order) {
      this.queues[schedule.machine[run]].push(run);
      if (shop.crews.length > 0 && schedule.end[run] > this.now) this.bookCrews(run);
    }
  }

  /**
   * The run's first slot on each eligible machine, the earliest finish first. No slot interrupts another run.
   * With `pushes` it may delay those that follow; without, it is a gap that holds the whole run.
   */
  slots(run: number, ready: number, pushes: boolean): Slot[] {
    const slots: Slot[] = [];
    for (const machine of this.stepOf(run).machines) slots.push(this.slotOn(machine, run, ready, pushes));
    return slots.sort((a, b) => a.end - b.end);
  }

  private slotOn(machine: number, run: number, ready: number, pushes: boolean): Slot {
    const { start: starts, end: ends } = this.schedule;
    const step = this.stepOf(run);
    const queue = this.queues[machine];
    let start = Math.max(ready, this.now);
    let place = countWhile(queue, (other) => ends[other] <= start);
    for (;;) {
      start = this.hours.nextUsable(machine, start);
      while (place < queue.length && ends[queue[place]] <= start) place++;
      const [previous, next] = [queue[place - 1] ?? NONE, queue[place] ?? NONE];
      const nextStart = next === NONE ? Infinity : starts[next];
      const underWay = nextStart < start || (nextStart === start && hasStarted(this.from, next));
      if (underWay || (!pushes && start + step.time[machine] > nextStart)) {
        start = ends[next];
        continue;
      }
      const setup = previous === NONE ? 0 : setupTime(this.shop, machine, this.stepOf(previous), step);
      const end = this.hours.endOf(machine, start, setup, step.time[machine], step.restarts);
      const crewsFree = this.crewsFreeFrom(step, start, pushes ? start : end);
      if (crewsFree > start) start = crewsFree;
      else if (pushes || end <= nextStart) return { machine, start, end };
      else start = ends[next];
    }
  }

  book(run: number, { machine, start, end }: Slot): void {
    const { schedule } = this;
    const queue = this.queues[machine];
    const place = countWhile(queue, (other) => schedule.end[other] <= start);
    queue.splice(place, 0, run);
    [schedule.machine[run], schedule.start[run], schedule.end[run]] = [machine, start, end];
    this.bookCrews(run);
  }

  private bookCrews(run: number): void {
    const { start, end } = this.schedule;
    for (const { crew, members } of this.stepOf(run).needs)
      this.crews[crew].book(start[run], end[run], members);
  }

  private crewsFreeFrom({ needs }: Step, start: number, end: number): number {
    let free = start;
    for (const { crew, members } of needs)
      free = Math.max(free, this.crews[crew].freeFrom(start, end, members));
    return free;
  }

  private stepOf(run: number): Step {
    return this.shop.steps[this.shop.stepOfRun[run]];
  }
}
