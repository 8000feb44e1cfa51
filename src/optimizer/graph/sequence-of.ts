import type { Sequence } from '../../shop/plan/sequence.js';
import { keepsNumber } from './arcs.js';
import { type Draft, type PrecedenceGraph, sortBy } from './precedence-graph.js';

/** By run, as a timetable found them. */
export interface DraftTimes {
  readonly start: Float64Array;
  readonly arrival: Float64Array;
  readonly notBefore: Float64Array;
}

/**
 * A timed draft as a whole plan. The runs of one step of one job are alike, and become ready in the order of
 * their numbers, so they are numbered anew in the order in which they start. Against a standing plan that would
 * move runs for nothing, so there each keeps its number if it can.
 */
export function sequenceOf(graph: PrecedenceGraph, draft: Draft, times: DraftTimes): Sequence {
  const { shop, base, fixed, step, problem } = graph;
  const order = new Int32Array(fixed.length + draft.order.length);
  const [machine, notBefore] = [base.machine.slice(), base.notBefore.slice()];
  const isUnused = graph.isFree.slice();
  const lowestUnused = new Int32Array(shop.stageCount);
  const hasWaited = new Uint8Array(shop.machines.length);
  const readyBy = problem.standing && graph.isKnown && readyAtLatest(graph, times);
  order.set(fixed);
  order.set(draft.order, fixed.length);
  if (graph.isKnown) sortBy(times.start, order.subarray(fixed.length));
  for (let position = fixed.length; position < order.length; position++) {
    const drafted = order[position];
    let run = drafted;
    if ((!readyBy || !isUnused[run] || readyBy[run] > times.start[run]) && !keepsNumber(problem, run)) {
      const job = shop.jobs[shop.jobOfRun[drafted]];
      const stage = job.firstStage + step[drafted].position;
      do run = job.firstRun + step[drafted].firstRun + lowestUnused[stage]++;
      while (!isUnused[run]);
    }
    isUnused[run] = 0;
    order[position] = run;
    machine[run] = draft.machine[drafted];
    // Holding each machine's first free run keeps all of them out of the freeze window.
    const wait = problem.pins.get(run)?.start ?? times.notBefore[drafted];
    notBefore[run] = Math.max(wait, hasWaited[machine[run]] ? 0 : problem.frozenUntil);
    hasWaited[machine[run]] = 1;
  }
  return { order, machine, notBefore };
}

/** By run: when the suppliers of it and of all numbered before it have arrived. */
function readyAtLatest(
  { shop, earliest, suppliers: { first, runs } }: PrecedenceGraph,
  { start, arrival }: DraftTimes,
): Float64Array {
  const { jobOfRun, stepOfRun } = shop;
  const ready = earliest.slice();
  for (let run = 0; run < ready.length; run++) {
    if (run > 0 && jobOfRun[run] === jobOfRun[run - 1] && stepOfRun[run] === stepOfRun[run - 1])
      ready[run] = Math.max(ready[run], ready[run - 1]);
    // A supplier that takes no time might stand later in the order, so it counts only from the next instant.
    for (let arc = first[run]; arc < first[run + 1]; arc++)
      ready[run] = Math.max(ready[run], arrival[runs[arc]], start[runs[arc]] + 1);
  }
  return ready;
}
