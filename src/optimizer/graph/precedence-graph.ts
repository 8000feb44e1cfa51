import { supports, uses } from '../../shop/features.js';
import type { Schedule } from '../../shop/plan/sequence.js';
import { machinesBack } from '../../shop/rules/repair.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { hasStarted, heedsRelease } from '../../shop/snapshot.js';
import { TIMETABLE_FEATURES } from '../fast-paths.js';
import { isFixed, type Problem } from '../problem.js';
import { type Arc, arrivalIn, type Links, linksOf, orderArcs, supplyArcs } from './arcs.js';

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
  /**
   * By run: its step, with only its own machine if it is pinned, the time that its takers wait after its end, and
   * when its release, its pin and its fixed suppliers let it start.
   */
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
    this.isKnown = supports(TIMETABLE_FEATURES, problem) && !from?.exempt?.size;
    this.step = [];
    this.isFree = new Uint8Array(shop.runCount);
    this.transfer = new Float64Array(shop.runCount);
    this.earliest = new Float64Array(shop.runCount);
    for (let run = 0; run < shop.runCount; run++) {
      this.step.push(shop.steps[shop.stepOfRun[run]]);
      this.isFree[run] = isFixed(problem, run) ? 0 : 1;
      this.transfer[run] = this.step[run].transfer;
      if (heedsRelease(from, this.step[run])) this.earliest[run] = shop.jobs[shop.jobOfRun[run]].release;
    }
    for (const [run, { machine, start }] of problem.pins) {
      const time = this.step[run].time.map((own, other) => (other === machine ? own : NONE));
      this.step[run] = { ...this.step[run], machines: Int32Array.of(machine), time };
      this.earliest[run] = Math.max(this.earliest[run], start);
    }
    this.fixed = base.order.filter((run) => this.isFree[run] === 0);
    this.free = base.order.filter((run) => this.isFree[run] === 1);
    this.machineReady = machinesBack(problem).map((time) => Math.max(time, now));
    this.lastFixed = Int32Array.from(shop.machines, (_, machine) => from?.machines[machine].lastRun ?? NONE);
    for (const run of this.fixed) {
      if (!hasStarted(from, run)) this.lastFixed[base.machine[run]] = run;
      this.machineReady[base.machine[run]] = Math.max(this.machineReady[base.machine[run]], base.end[run]);
    }
    const arcs = this.freeArcs();
    this.suppliers = linksOf(shop.runCount, arcs, 'taker', 'giver');
    this.takers = linksOf(shop.runCount, arcs, 'giver', 'taker');
  }

  /** The base plan, to be changed. */
  draft(withWaits = false): Draft {
    const { machine, notBefore } = this.base;
    return cloneDraft({ order: this.free, machine, waits: withWaits ? notBefore : undefined });
  }

  /** The arcs between free runs. Those from a fixed run only set how early their takers may start. */
  private freeArcs(): Arc[] {
    const { problem, base, isFree, earliest, transfer } = this;
    const keepFree = (arcs: Arc[], arrivalOf: (giver: number) => number): Arc[] =>
      arcs.filter(({ giver, taker }) => {
        if (!isFree[giver]) earliest[taker] = Math.max(earliest[taker], arrivalOf(giver));
        return isFree[giver] && isFree[taker];
      });
    const supply = keepFree(supplyArcs(problem, base), (giver) => arrivalIn(problem, base, giver));
    if (!uses(problem, 'orderLinks')) return supply;
    const givers = new Set(supply.map(({ giver }) => giver));
    const links = keepFree(
      orderArcs(problem, (run) => !givers.has(run)),
      (giver) => base.end[giver],
    );
    // An order waits for the finish of another, and not for its transfers.
    for (const { giver } of links) transfer[giver] = 0;
    return supply.concat(links);
  }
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
