import type { Sequence } from '../../shop/plan/sequence.js';
import { type Availability, availabilityOf } from '../../shop/rules/availability.js';
import { setupTime } from '../../shop/rules/setup.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { hasStarted } from '../../shop/snapshot.js';
import type { Timing } from '../evaluation/objective-evaluator.js';
import { LeadTimes } from './lead-times.js';
import type { Draft, PrecedenceGraph } from './precedence-graph.js';
import { Roster } from './roster.js';
import { sequenceOf } from './sequence-of.js';

/** How a timetable treats a run's machine: it stays, or gives way to one that would finish the run sooner. */
export type Choice = 'kept' | 'equally fast' | 'any';

/** A timetable knows neither that another supplier may come first, nor that a paused run lets its crew go. */
export function isTimetableExact({ steps, products, crews, outages, shifts }: Shop): boolean {
  const pauses = outages.length > 0 || shifts.some((own) => own.length > 0);
  const sharesStock = products.some((product) => {
    const counters = product.steps.flatMap(({ outputs }) => outputs.map(({ counter }) => counter));
    return new Set(counters).size < counters.length;
  });
  return steps.every(({ runs }) => runs === 1) && !sharesStock && !(pauses && crews.length > 0);
}

/** Times a draft in one pass over its order, with no event queue. */
export class Timetable implements Timing {
  makespan = 0;
  readonly completion: Float64Array;
  readonly load: Float64Array;
  readonly start: Float64Array;
  /** By machine: the end of its last run. */
  readonly machineFree: Float64Array;
  private readonly arrival: Float64Array;
  private readonly earliest: Float64Array;
  private readonly notBefore: Float64Array;
  private readonly lastRun: Int32Array;
  private readonly roster: Roster;
  private readonly availability: readonly (Availability | null)[];
  private readonly leadTimes: LeadTimes;
  /** With no shifts, outages, setups or crews, a run simply starts once it and its machine are ready. */
  private readonly plain: boolean;
  private readonly before: FixedPart;

  constructor(readonly graph: PrecedenceGraph) {
    const { shop, base } = graph;
    this.before = fixedPart(graph);
    this.completion = this.before.completion.slice();
    this.load = this.before.load.slice();
    this.lastRun = this.before.lastRun.slice();
    this.roster = new Roster(shop);
    this.start = base.start.slice();
    this.machineFree = graph.machineReady.slice();
    this.arrival = new Float64Array(shop.runCount);
    this.notBefore = new Float64Array(shop.runCount);
    this.earliest = graph.earliest.slice();
    this.availability = availabilityOf(shop);
    this.leadTimes = new LeadTimes(graph, this.earliest);
    this.plain =
      shop.crews.length === 0 &&
      this.availability.every((availability) => !availability) &&
      shop.setups.every((setups) => setups.length === 0);
  }

  /** Times the draft. From `position` on, it also changes the draft's machines as `choice` allows. */
  time(draft: Draft, choice: Choice = 'kept', position = 0): this {
    this.leadTimes.reset();
    this.pass(draft, choice === 'kept' ? draft.order.length : position, choice === 'any');
    while (this.leadTimes.holdBack(this)) this.pass(draft, draft.order.length, false);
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

  private pass({ order, machine: machineOf }: Draft, chooseFrom: number, anySpeed: boolean): void {
    const { graph, before, completion, load, start, arrival, machineFree, earliest, plain } = this;
    const { step: stepOf, transfer } = graph;
    const { first, runs: suppliers } = graph.suppliers;
    const { jobOfRun } = graph.shop;
    let makespan = before.makespan;
    this.rewind();
    for (let position = 0; position < order.length; position++) {
      const run = order[position];
      const step = stepOf[run];
      let ready = earliest[run];
      for (let arc = first[run]; arc < first[run + 1]; arc++) {
        if (arrival[suppliers[arc]] > ready) ready = arrival[suppliers[arc]];
      }
      if (!plain) ready = this.roster.readyFor(step.needs, ready);
      if (position >= chooseFrom) machineOf[run] = this.soonest(step, machineOf[run], ready, anySpeed);
      const machine = machineOf[run];
      if (machineFree[machine] > ready) ready = machineFree[machine];
      start[run] = ready;
      const end = plain ? ready + step.time[machine] : this.book(run, step, machine, ready);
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
    const { machineReady } = this.graph;
    for (let job = 0; job < completion.length; job++) completion[job] = before.completion[job];
    for (let machine = 0; machine < load.length; machine++) {
      load[machine] = before.load[machine];
      lastRun[machine] = before.lastRun[machine];
      machineFree[machine] = machineReady[machine];
    }
    if (!this.plain) this.roster.copy(before.roster);
  }

  /** The machine that would finish the step first; `current` on a tie. */
  private soonest(step: Step, current: number, ready: number, anySpeed: boolean): number {
    const { machineFree, plain } = this;
    const { machines, time } = step;
    let best = current;
    let begin = Math.max(machineFree[current], ready);
    let bestEnd = plain ? begin + time[current] : this.endOn(current, step, begin);
    for (let i = 0; i < machines.length; i++) {
      const machine = machines[i];
      if (ready + time[machine] >= bestEnd) break;
      if (!anySpeed && time[machine] !== time[current]) continue;
      begin = Math.max(machineFree[machine], ready);
      if (begin + time[machine] >= bestEnd) continue;
      const end = plain ? begin + time[machine] : this.endOn(machine, step, begin);
      if (end >= bestEnd) continue;
      best = machine;
      bestEnd = end;
    }
    return best;
  }

  private endOn(machine: number, step: Step, ready: number): number {
    const { shop, step: stepOf } = this.graph;
    const previous = this.lastRun[machine];
    const hasSetups = previous !== NONE && shop.setups[machine].length > 0;
    const setup = hasSetups ? setupTime(shop, machine, stepOf[previous], step) : 0;
    const availability = this.availability[machine];
    return availability
      ? availability.fit(ready, setup, step.time[machine], step.restarts)
      : ready + setup + step.time[machine];
  }

  private book(run: number, step: Step, machine: number, ready: number): number {
    const end = this.endOn(machine, step, ready);
    const availability = this.availability[machine];
    if (availability) this.start[run] = availability.start;
    this.notBefore[run] = availability ? availability.notBefore : 0;
    this.lastRun[machine] = run;
    this.roster.book(step.needs, this.start[run], end);
    return end;
  }
}

/** What the started and frozen runs leave behind, for every pass to begin from. */
interface FixedPart {
  readonly makespan: number;
  readonly completion: Float64Array;
  readonly load: Float64Array;
  readonly lastRun: Int32Array;
  readonly roster: Roster;
}

function fixedPart({ shop, problem: { from }, base, fixed, step }: PrecedenceGraph): FixedPart {
  const completion = new Float64Array(shop.jobs.length);
  const load = new Float64Array(shop.machines.length);
  const lastRun = new Int32Array(shop.machines.length).fill(NONE);
  const roster = new Roster(shop);
  let makespan = 0;
  from?.machines.forEach((state, machine) => {
    const left = state.run === NONE ? 0 : Math.max(0, step[state.run].time[machine] - state.worked);
    load[machine] = state.spent.working + left;
    lastRun[machine] = state.lastRun;
  });
  for (const run of fixed) {
    const [machine, end] = [base.machine[run], base.end[run]];
    makespan = Math.max(makespan, end);
    completion[shop.jobOfRun[run]] = Math.max(completion[shop.jobOfRun[run]], end);
    if (end > (from?.time ?? 0)) roster.book(step[run].needs, base.start[run], end);
    if (hasStarted(from, run)) continue;
    load[machine] += step[run].time[machine];
    lastRun[machine] = run;
  }
  return { makespan, completion, load, lastRun, roster };
}
