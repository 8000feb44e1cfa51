import { supports } from '../../shop/features.js';
import type { Schedule } from '../../shop/plan/sequence.js';
import { machinesBack } from '../../shop/rules/repair.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { hasStarted } from '../../shop/snapshot.js';
import { TIMETABLE_FEATURES } from '../fast-paths.js';
import { isFixed, type Problem } from '../problem.js';

/** A plan in the making: the free runs in an order that puts suppliers first, and by run, the machines. */
export interface Draft {
  readonly order: Int32Array;
  readonly machine: Int32Array;
  /** By run: until when it waits on purpose. A draft without them leaves the waits to its timetable. */
  readonly waits?: Float64Array;
}

export const cloneDraft = ({ order, machine, waits }: Draft): Draft => ({
  order: order.slice(),
  machine: machine.slice(),
  waits: waits?.slice(),
});

export function copyDraft(source: Draft, target: Draft): void {
  target.order.set(source.order);
  target.machine.set(source.machine);
  if (source.waits) target.waits?.set(source.waits);
}

/** The runs linked to `run` are `runs[first[run]]` up to, but not including, `runs[first[run + 1]]`. */
export interface Links {
  readonly first: Int32Array;
  readonly runs: Int32Array;
}

interface Arc {
  readonly giver: number;
  readonly taker: number;
}

/**
 * The fixed arcs of the disjunctive graph, among the runs that a search may move.
 *
 * Where a step has several runs, which supplier readies which depends on the times. Each run is bound here to
 * the suppliers that it has in `base`. A plan that keeps to those can only do better in the kernel.
 */
export class PrecedenceGraph {
  readonly shop: Shop;
  /** The runs that are started or frozen, and the others, each in the order of `base`. */
  readonly fixed: Int32Array;
  readonly free: Int32Array;
  readonly suppliers: Links;
  readonly takers: Links;
  /** By run: its step, its step's transfer, and when its release and its fixed suppliers let it start. */
  readonly step: Step[];
  readonly transfer: Float64Array;
  readonly earliest: Float64Array;
  /** By machine: when it is done with its fixed runs and with any breakdown under way. */
  readonly machineReady: Float64Array;
  /** By machine: the last of those runs, which decides its next setup, or NONE. */
  readonly lastFixed: Int32Array;
  readonly isFree: Uint8Array;
  /** Whether the shop has nothing that a timetable does not know. If it has, drafts are taken just as they stand. */
  readonly isKnown: boolean;

  constructor(
    readonly problem: Problem,
    readonly base: Schedule,
  ) {
    const { shop, from, frozenUntil } = problem;
    const now = Math.max(from?.time ?? 0, frozenUntil);
    this.shop = shop;
    this.isKnown = supports(TIMETABLE_FEATURES, problem);
    this.step = [];
    this.isFree = new Uint8Array(shop.runCount);
    this.transfer = new Float64Array(shop.runCount);
    this.earliest = new Float64Array(shop.runCount);
    for (let run = 0; run < shop.runCount; run++) {
      this.step.push(shop.steps[shop.stepOfRun[run]]);
      this.isFree[run] = isFixed(problem, run) ? 0 : 1;
      this.transfer[run] = this.step[run].transfer;
      this.earliest[run] = shop.jobs[shop.jobOfRun[run]].release;
    }
    this.fixed = base.order.filter((run) => this.isFree[run] === 0);
    this.free = base.order.filter((run) => this.isFree[run] === 1);
    this.machineReady = machinesBack(problem).map((time) => Math.max(time, now));
    this.lastFixed = Int32Array.from(shop.machines, (_, machine) => from?.machines[machine].lastRun ?? NONE);
    for (const run of this.fixed) {
      if (!hasStarted(from, run)) this.lastFixed[base.machine[run]] = run;
      this.machineReady[base.machine[run]] = Math.max(this.machineReady[base.machine[run]], base.end[run]);
    }
    const arcs = this.bindSuppliers();
    this.suppliers = linksOf(shop.runCount, arcs, 'taker', 'giver');
    this.takers = linksOf(shop.runCount, arcs, 'giver', 'taker');
  }

  /** The base plan, to be changed. */
  draft(withWaits = false): Draft {
    const { machine, notBefore } = this.base;
    return cloneDraft({ order: this.free, machine, waits: withWaits ? notBefore : undefined });
  }

  /** Hands out each counter's units in the order of their arrival. */
  private bindSuppliers(): Arc[] {
    const { shop, isFree, earliest } = this;
    const arcs: Arc[] = [];
    const deliveries = this.deliveries();
    for (const job of shop.jobs) {
      for (const step of shop.products[job.product].steps) {
        for (const { counter, units, perRuns } of step.inputs) {
          const queue = deliveries[job.firstCounter + counter];
          // A real floor may start a run before its supply. Those numbered after it still wait for that.
          const owed: number[] = [];
          for (let k = 1, next = 0; k <= step.runs; k++) {
            const taker = job.firstRun + step.firstRun + k - 1;
            const bound = owed.slice();
            while (queue[next].total * perRuns < k * units) bound.push(queue[next++].run);
            bound.push(queue[next].run);
            if (queue[next].total * perRuns === k * units) next++;
            for (const giver of bound) {
              if (!isFree[giver]) earliest[taker] = Math.max(earliest[taker], this.arrival(giver));
              else if (isFree[taker]) arcs.push({ giver, taker });
              else if (!owed.includes(giver)) owed.push(giver);
            }
          }
        }
      }
    }
    return arcs;
  }

  /** By counter: the runs that give to it in the order of arrival, each with the units received by then. */
  private deliveries(): { run: number; total: number }[][] {
    const { shop, base, step } = this;
    const deliveries: { run: number; total: number }[][] = [];
    for (let counter = 0; counter < shop.counterCount; counter++) deliveries.push([]);
    for (const run of base.order) {
      const { firstCounter } = shop.jobs[shop.jobOfRun[run]];
      for (const { counter, units } of step[run].outputs)
        deliveries[firstCounter + counter].push({ run, total: units });
    }
    for (const queue of deliveries) {
      if (queue.length > 1) queue.sort((a, b) => this.arrival(a.run) - this.arrival(b.run));
      for (let i = 1; i < queue.length; i++) queue[i].total += queue[i - 1].total;
    }
    return deliveries;
  }

  private arrival(run: number): number {
    const known = this.problem.from?.arrival[run] ?? NONE;
    return known === NONE ? this.base.end[run] + this.transfer[run] : known;
  }
}

function linksOf(runCount: number, arcs: readonly Arc[], owner: keyof Arc, linked: keyof Arc): Links {
  const first = new Int32Array(runCount + 1);
  for (const arc of arcs) first[arc[owner]]++;
  for (let run = 1; run <= runCount; run++) first[run] += first[run - 1];
  const runs = new Int32Array(arcs.length);
  for (const arc of arcs) runs[--first[arc[owner]]] = arc[linked];
  return { first, runs };
}

/** A stable sort, quick on the nearly sorted orders that a search makes. */
export function sortBy(key: Float64Array, order: Int32Array): void {
  let patience = 16 * order.length;
  for (let position = 1; position < order.length && patience > 0; position++) {
    const run = order[position];
    let hole = position;
    for (; hole > 0 && key[order[hole - 1]] > key[run]; hole--) order[hole] = order[hole - 1];
    order[hole] = run;
    patience -= position - hole;
  }
  if (patience <= 0) order.sort((a, b) => key[a] - key[b]);
}
