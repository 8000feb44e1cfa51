import { ResourceProfile } from '../../shop/rules/resource-profile.js';
import { sharedClock } from '../fast-paths.js';
import { type Draft, type PrecedenceGraph, sortBy } from './precedence-graph.js';

/**
 * Serial schedule generation: each run in turn takes the first gap that its machine and its crews leave it. It works
 * forward from hour 0, or backward from the end of the plan, with time running the other way. Where the machines
 * share a clock, it counts their working time.
 */
export class SerialScheme {
  /** By run, in the direction of the last pass. */
  private readonly start: Float64Array;
  private readonly end: Float64Array;
  private readonly earliest: Float64Array;
  private readonly machineReady: Float64Array;
  private readonly key: Float64Array;
  private readonly machines: ResourceProfile[];
  private readonly crews: ResourceProfile[];

  constructor(private readonly graph: PrecedenceGraph) {
    const { runCount, machines, crews } = graph.shop;
    const clock = sharedClock(graph.shop);
    const reading = (time: number): number => clock?.workingTime(time) ?? time;
    this.earliest = graph.earliest.map(reading);
    this.machineReady = graph.machineReady.map(reading);
    this.start = new Float64Array(runCount);
    this.end = new Float64Array(runCount);
    this.key = new Float64Array(runCount);
    this.machines = machines.map(() => new ResourceProfile(1));
    this.crews = crews.map(({ size }) => new ResourceProfile(size));
  }

  /**
   * Places the draft's runs, whose order is reversed for a backward pass, and gives the makespan. It gives up with
   * Infinity once that exceeds `limit`.
   */
  pass({ order, machine: machineOf }: Draft, isBackward: boolean, limit = Infinity): number {
    const { graph, earliest, machineReady, start, end, machines, crews } = this;
    const { transfer } = graph;
    const { first, runs } = isBackward ? graph.takers : graph.suppliers;
    for (let i = 0; i < machines.length; i++) machines[i].clear();
    for (let i = 0; i < crews.length; i++) crews[i].clear();
    let makespan = 0;
    for (let position = 0; position < order.length; position++) {
      const run = order[position];
      const machine = machineOf[run];
      const { needs, time } = graph.step[run];
      const duration = time[machine];
      const release = Math.max(earliest[run], machineReady[machine]);
      let ready = isBackward ? 0 : release;
      for (let arc = first[run]; arc < first[run + 1]; arc++)
        ready = Math.max(ready, end[runs[arc]] + transfer[isBackward ? run : runs[arc]]);
      for (let tried = -1; tried !== ready; ) {
        tried = ready = machines[machine].earliestFit(ready, duration, 1);
        for (let i = 0; i < needs.length; i++)
          ready = crews[needs[i].crew].earliestFit(ready, duration, needs[i].members);
      }
      start[run] = ready;
      end[run] = ready + duration;
      machines[machine].reserve(ready, end[run], 1);
      for (let i = 0; i < needs.length; i++) crews[needs[i].crew].reserve(ready, end[run], needs[i].members);
      makespan = Math.max(makespan, isBackward ? end[run] + release : end[run]);
      if (makespan > limit) return Infinity;
    }
    return makespan;
  }

  /** Orders the runs of the last pass for one in the other direction, which can then be no longer: last end first. */
  turn(order: Int32Array): void {
    const { key, end } = this;
    for (let run = 0; run < key.length; run++) key[run] = -end[run];
    sortBy(key, order.reverse());
  }

  /** Orders the runs of the last pass by their starts. */
  sort(order: Int32Array): void {
    sortBy(this.start, order);
  }
}
