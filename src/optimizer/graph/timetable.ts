import { uses } from '../../shop/features.js';
import { sharedQueueCount, sharedQueuesOf } from '../../shop/plan/queues.js';
import type { Sequence } from '../../shop/plan/sequence.js';
import { ScheduleBuilder } from '../../shop/rules/schedule-builder.js';
import { NONE } from '../../shop/shop.js';
import { hasStarted } from '../../shop/snapshot.js';
import type { Timing } from '../evaluation/objective-evaluator.js';
import { LeadTimes } from './lead-times.js';
import type { Draft, PrecedenceGraph } from './precedence-graph.js';
import { sequenceOf } from './sequence-of.js';
import { Untangler } from './untangler.js';

/** How a timetable treats a run's machine: it stays, or gives way to one that would finish the run sooner. */
export type Choice = 'kept' | 'equally fast' | 'any';

/** With none of these, a run simply starts once it and its machine are ready. */
const BUILDER_FEATURES = ['shifts', 'outages', 'setups', 'stepSetups', 'crews', 'spaces'] as const;

/** Of an evaluation: one look of the untangler's at every run. */
const LOOK_COST = 0.25;

/** Times a draft in one pass over its order, with no event queue. */
export class Timetable implements Timing {
  makespan = 0;
  readonly completion: Float64Array;
  readonly load: Float64Array;
  readonly start: Float64Array;
  /** By machine: the end of its last run. */
  readonly machineFree: Float64Array;
  readonly arrival: Float64Array;
  private readonly untangler: Untangler | null;
  private readonly earliest: Float64Array;
  private readonly notBefore: Float64Array;
  private readonly lastRun: Int32Array;
  /** By step: the queues of its crews and spaces. By queue: the start of its last run, which no later one overtakes. */
  private readonly queues: readonly (readonly number[])[];
  private readonly turn: Float64Array;
  private readonly builder: ScheduleBuilder;
  private readonly leadTimes: LeadTimes;
  private readonly plain: boolean;
  private readonly before: FixedPart;

  constructor(readonly graph: PrecedenceGraph) {
    const { shop, base } = graph;
    this.before = fixedPart(graph);
    this.completion = this.before.completion.slice();
    this.load = this.before.load.slice();
    this.lastRun = graph.lastFixed.slice();
    this.queues = sharedQueuesOf(shop);
    this.turn = new Float64Array(sharedQueueCount(shop));
    this.untangler =
      uses(graph.problem, 'orderLinks') || (shop.spaces.length > 0 && graph.isKnown)
        ? new Untangler(graph)
        : null;
    this.builder = new ScheduleBuilder(graph.problem);
    this.start = base.start.slice();
    this.machineFree = graph.machineReady.slice();
    this.arrival = new Float64Array(shop.runCount);
    this.notBefore = new Float64Array(shop.runCount);
    this.earliest = graph.earliest.slice();
    this.leadTimes = new LeadTimes(graph, this.earliest);
    this.plain = !BUILDER_FEATURES.some((feature) => uses(graph.problem, feature));
  }

  /** Makes a draft whose order has been changed fit to be timed, if it can, and charges for that. */
  untangle({ order }: Draft, meter = { spent: 0 }): boolean {
    const { untangler } = this;
    if (!untangler || order.length === 0) return true;
    untangler.looks = 0;
    const isSound = untangler.untangle(order);
    meter.spent += (LOOK_COST * untangler.looks) / order.length;
    return isSound;
  }

  /** Times the draft. From `position` on, it also changes the draft's machines as `choice` allows. */
  time(draft: Draft, choice: Choice = 'kept', position = 0): this {
    const { earliest, graph } = this;
    const { waits } = draft;
    this.leadTimes.reset();
    for (let run = 0; waits && run < waits.length; run++)
      earliest[run] = Math.max(graph.earliest[run], waits[run]);
    this.pass(draft, choice === 'kept' ? draft.order.length : position, choice === 'any');
    while (!waits && this.leadTimes.holdBack(this)) this.pass(draft, draft.order.length, false);
    return this;
  }

  /** The draft timed last, as a plan for the kernel. */
  sequence(draft: Draft): Sequence {
    const { graph, start, arrival, earliest } = this;
    const notBefore = this.notBefore.slice();
    for (let run = 0; run < notBefore.length; run++) {
      if (earliest[run] > graph.earliest[run]) notBefore[run] = Math.max(notBefore[run], earliest[run]);
    }
    return sequenceOf(graph, draft, { start, arrival, notBefore });
  }

  private pass({ order, machine: machineOf, waits }: Draft, chooseFrom: number, anySpeed: boolean): void {
    const { graph, before, completion, load, start, arrival, machineFree, earliest, plain } = this;
    const { step: stepOf, transfer } = graph;
    const { first, runs: suppliers } = graph.suppliers;
    const { jobOfRun } = graph.shop;
    const hasQueues = this.turn.length > 0;
    let makespan = before.makespan;
    this.rewind();
    for (let position = 0; position < order.length; position++) {
      const run = order[position];
      const step = stepOf[run];
      let ready = earliest[run];
      for (let arc = first[run]; arc < first[run + 1]; arc++) {
        if (arrival[suppliers[arc]] > ready) ready = arrival[suppliers[arc]];
      }
      if (hasQueues) ready = this.turnOf(run, ready);
      if (position >= chooseFrom) machineOf[run] = this.soonest(run, machineOf[run], ready, anySpeed);
      const machine = machineOf[run];
      if (machineFree[machine] > ready) ready = machineFree[machine];
      start[run] = ready;
      const end = plain ? ready + step.time[machine] : this.book(run, machine, ready, !waits);
      machineFree[machine] = end;
      arrival[run] = end + transfer[run];
      load[machine] += step.time[machine];
      if (end > completion[jobOfRun[run]]) completion[jobOfRun[run]] = end;
      if (end > makespan) makespan = end;
    }
    this.makespan = makespan;
  }

  private rewind(): void {
    const { before, completion, load, machineFree, lastRun } = this;
    const { machineReady, lastFixed } = this.graph;
    for (let job = 0; job < completion.length; job++) completion[job] = before.completion[job];
    for (let machine = 0; machine < load.length; machine++) {
      load[machine] = before.load[machine];
      lastRun[machine] = lastFixed[machine];
      machineFree[machine] = machineReady[machine];
    }
    if (this.plain) return;
    this.builder.copy(before.builder);
    for (let queue = 0; queue < this.turn.length; queue++) this.turn[queue] = 0;
  }

  /** The machine that would finish the run first; `current` on a tie. */
  private soonest(run: number, current: number, ready: number, anySpeed: boolean): number {
    const { machineFree, lastRun, builder, plain } = this;
    const { machines, time } = this.graph.step[run];
    let best = current;
    let begin = Math.max(machineFree[current], ready);
    let bestEnd = plain ? begin + time[current] : builder.fit(run, current, lastRun[current], begin);
    for (let i = 0; i < machines.length; i++) {
      const machine = machines[i];
      if (ready + time[machine] >= bestEnd) break;
      if (!anySpeed && time[machine] !== time[current]) continue;
      begin = Math.max(machineFree[machine], ready);
      if (begin + time[machine] >= bestEnd) continue;
      const end = plain ? begin + time[machine] : builder.fit(run, machine, lastRun[machine], begin);
      if (end >= bestEnd) continue;
      best = machine;
      bestEnd = end;
    }
    return best;
  }

  private turnOf(run: number, ready: number): number {
    const queues = this.queues[this.graph.shop.stepOfRun[run]];
    let time = ready;
    for (let i = 0; i < queues.length; i++) time = Math.max(time, this.turn[queues[i]]);
    const room = this.builder.roomFrom(run, time);
    // Only a floor that has overfilled a space has none, and the kernel lets that go on.
    return room < Infinity ? room : time;
  }

  private book(run: number, machine: number, ready: number, mayYield: boolean): number {
    const { builder, lastRun } = this;
    const end = builder.fit(run, machine, lastRun[machine], ready);
    this.start[run] = builder.start;
    this.notBefore[run] = builder.yieldsCrew && !mayYield ? 0 : builder.notBefore;
    lastRun[machine] = run;
    if (this.turn.length === 0) return end;
    builder.book(run, end);
    const queues = this.queues[this.graph.shop.stepOfRun[run]];
    for (let i = 0; i < queues.length; i++) this.turn[queues[i]] = builder.start;
    return end;
  }
}

/** What the started and frozen runs leave behind, for every pass to begin from. */
interface FixedPart {
  readonly makespan: number;
  readonly completion: Float64Array;
  readonly load: Float64Array;
  readonly builder: ScheduleBuilder;
}

function fixedPart({ shop, problem, base, fixed, step }: PrecedenceGraph): FixedPart {
  const { from } = problem;
  const completion = new Float64Array(shop.jobs.length);
  const load = new Float64Array(shop.machines.length);
  const builder = new ScheduleBuilder(problem);
  builder.keep(fixed, base);
  let makespan = 0;
  from?.machines.forEach((state, machine) => {
    const left = state.run === NONE ? 0 : Math.max(0, step[state.run].time[machine] - state.worked);
    load[machine] = state.spent.working + left;
  });
  for (const run of fixed) {
    const [machine, end] = [base.machine[run], base.end[run]];
    makespan = Math.max(makespan, end);
    completion[shop.jobOfRun[run]] = Math.max(completion[shop.jobOfRun[run]], end);
    if (!hasStarted(from, run)) load[machine] += step[run].time[machine];
  }
  return { makespan, completion, load, builder };
}
