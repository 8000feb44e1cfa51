import type { Availabilities } from '../../shop/rules/availability.js';
import { availabilityFor } from '../../shop/rules/crew-availability.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { DisjunctiveGraph } from './disjunctive-graph.js';

/** By machine: when it is open, and the crews that all its steps need are on duty. */
export const clocksOf = (shop: Shop): Availabilities =>
  shop.machines.map((_, machine) => {
    const steps = shop.steps.filter(({ time }) => time[machine] !== NONE);
    const always = (steps[0]?.needs ?? []).filter(({ crew, members }) =>
      steps.every(({ needs }) => needs.some((need) => need.crew === crew && need.members >= members)),
    );
    return availabilityFor(shop, machine, always);
  });

/**
 * A disjunctive graph for machines that stop. Each machine's heads and tails are read on a clock of its own, which
 * stands still while the machine does. Along a machine times then add up as they do with no calendar, and only an
 * arc between two clocks has to pass through real time.
 *
 * A tail is the horizon less the reading at which the run must start, for all to be done by the horizon. So a head
 * and a tail add up to the horizon, plus the working time by which the path through them misses it.
 */
export class CalendarGraph extends DisjunctiveGraph {
  override readonly retimingCost = 2;
  private readonly clocks = clocksOf(this.graph.shop);

  protected override reading(machine: number, time: number): number {
    const clock = this.clocks[machine];
    return clock && time > 0 && time < Infinity ? clock.workingTime(time) : time;
  }

  override startOf(run: number): number {
    return this.moment(this.machine[run], this.end[run] - this.time[run], true);
  }

  override finishOf(run: number): number {
    return this.moment(this.machine[run], this.end[run], this.time[run] === 0);
  }

  override endSeenFrom(machine: number, run: number, lag: number): number {
    const { clocks } = this;
    if (lag === 0 && clocks[machine] === clocks[this.machine[run]]) return this.end[run];
    return this.reading(machine, this.finishOf(run) + lag);
  }

  protected override tailSeenFrom(machine: number, run: number, lag: number): number {
    const { clocks, horizon } = this;
    if (lag === 0 && clocks[machine] === clocks[this.machine[run]]) return this.tail[run];
    const latestStart = this.moment(this.machine[run], horizon - this.tail[run], this.time[run] > 0);
    return horizon - this.reading(machine, latestStart - lag);
  }

  override headOn(run: number, machine: number): number {
    const { earliest, transfer } = this.graph;
    const { first, runs } = this.graph.suppliers;
    let head = this.reading(machine, earliest[run]);
    for (let arc = first[run]; arc < first[run + 1]; arc++)
      head = Math.max(head, this.endSeenFrom(machine, runs[arc], transfer[runs[arc]]));
    return head;
  }

  override tailOn(run: number, machine: number): number {
    const { first, runs } = this.graph.takers;
    let rest = this.tail[this.anchors + machine];
    if (this.deadlines.runs.length > 0) rest = Math.max(rest, this.horizon - this.deadlineOn(run, machine));
    for (let arc = first[run]; arc < first[run + 1]; arc++)
      rest = Math.max(rest, this.tailSeenFrom(machine, runs[arc], this.graph.transfer[run]));
    return rest;
  }

  protected override updateHeads(from: number): void {
    const { order, position, machine, before, time, end, jobHead } = this;
    for (let at = from; at < order.length; at++) {
      const run = order[at];
      position[run] = at;
      jobHead[run] = this.headOn(run, machine[run]);
      end[run] = Math.max(jobHead[run], end[before[run]]) + time[run];
    }
  }

  protected override updateTails(from: number): void {
    const { order, machine, after, time, tail, jobTail } = this;
    for (let at = from; at >= 0; at--) {
      const run = order[at];
      jobTail[run] = this.tailOn(run, machine[run]);
      tail[run] = Math.max(jobTail[run], tail[after[run]]) + time[run];
    }
  }

  /** When the machine's clock shows `reading`: for the first time, or for the last. */
  private moment(machine: number, reading: number, last: boolean): number {
    const clock = this.clocks[machine];
    if (!clock || reading < 0) return reading;
    return last ? clock.momentOf(reading + 1) - 1 : clock.momentOf(reading);
  }
}
