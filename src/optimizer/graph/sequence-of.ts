import type { Sequence } from '../../shop/sequence.js';
import { type Draft, type Graph, sortBy } from './graph.js';

/**
 * A timed draft as a whole plan. The runs of one step of one job are alike, and become ready in the order of
 * their numbers, so they are numbered anew in the order in which they start.
 */
export function sequenceOf(
  graph: Graph,
  draft: Draft,
  start: Float64Array,
  waitOf: (run: number) => number,
): Sequence {
  const { shop, base, fixed, step, isFree, problem } = graph;
  const order = new Int32Array(fixed.length + draft.order.length);
  const [machine, notBefore] = [base.machine.slice(), base.notBefore.slice()];
  const numbered = new Int32Array(shop.stageCount);
  const hasWaited = new Uint8Array(shop.machines.length);
  order.set(fixed);
  order.set(draft.order, fixed.length);
  sortBy(start, order.subarray(fixed.length));
  for (let position = fixed.length; position < order.length; position++) {
    const drafted = order[position];
    const job = shop.jobs[shop.jobOfRun[drafted]];
    const stage = job.firstStage + step[drafted].position;
    let run: number;
    do run = job.firstRun + step[drafted].firstRun + numbered[stage]++;
    while (!isFree[run]);
    order[position] = run;
    machine[run] = draft.machine[drafted];
    // Holding each machine's first free run keeps all of them out of the freeze window.
    notBefore[run] = Math.max(waitOf(drafted), hasWaited[machine[run]] ? 0 : problem.frozenUntil);
    hasWaited[machine[run]] = 1;
  }
  return { order, machine, notBefore };
}
