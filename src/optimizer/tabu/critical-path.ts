import { NONE } from '../../shop/shop.js';
import type { Random } from '../random.js';
import type { DisjunctiveGraph } from './disjunctive-graph.js';

/** Writes one of the critical paths, picked at random, from its last run to its first. Returns its length. */
export function criticalPath(disjunctive: DisjunctiveGraph, path: Int32Array, random: Random): number {
  const { before, machine, end, time, anchors, jobHead } = disjunctive;
  const { suppliers, transfer } = disjunctive.graph;
  let length = 0;
  for (let run = lastRun(disjunctive, random); run !== NONE; ) {
    path[length++] = run;
    const start = end[run] - time[run];
    let ties = before[run] < anchors && end[before[run]] === start ? 1 : 0;
    let cause = ties > 0 ? before[run] : NONE;
    for (let arc = suppliers.first[run]; jobHead[run] === start && arc < suppliers.first[run + 1]; arc++) {
      const supplier = suppliers.runs[arc];
      const isInTime = disjunctive.endSeenFrom(machine[run], supplier, transfer[supplier]) < start;
      if (!isInTime && (++ties === 1 || random.below(ties) === 0)) cause = supplier;
    }
    run = cause;
  }
  return length;
}

/** A run that ends the plan, unless one misses its deadline by more than the plan misses the horizon. */
function lastRun(disjunctive: DisjunctiveGraph, random: Random): number {
  const { before, anchors, makespan, horizon, deadlines } = disjunctive;
  if (deadlines.overdue > Math.max(0, makespan - horizon)) return deadlines.worst;
  let [run, ties] = [NONE, 0];
  for (let anchor = anchors; anchor < before.length; anchor++) {
    const last = before[anchor];
    if (last < anchors && disjunctive.finishOf(last) === makespan && random.below(++ties) === 0) run = last;
  }
  return run;
}
