import type { Schedule } from '../../shop/sequence.js';
import { type Allowance, SIMULATION_COST } from '../allowance.js';
import type { Findings } from '../annealing/anneal.js';
import { copyDraft, type Draft, Graph, sortBy } from '../graph/graph.js';
import { Timetable } from '../graph/timetable.js';
import type { Judge } from '../judge.js';
import type { Random } from '../random.js';
import { Network } from './network.js';
import { Scout } from './scout.js';

export interface Relinking {
  readonly start: Schedule;
  /** The search sets out from halfway to this plan; without one, from `start` itself. */
  readonly guide: Schedule | 'random' | undefined;
  /** A makespan that cannot be beaten. */
  readonly bound: number;
}

/** Tabu search for the makespan, from a point on the path between two good plans. */
export function tabuSearch(
  judge: Judge,
  { start, guide, bound }: Relinking,
  allowance: Allowance,
  random: Random,
): Findings {
  const graph = new Graph(judge.problem, start);
  const timetable = new Timetable(graph);
  const draft = graph.draft();
  if (guide === 'random') scramble(timetable, draft, random);
  else if (guide) relink(graph, draft, guide, random);
  const network = new Network(graph, draft);
  const scout = new Scout(network, random);
  const best = graph.draft();
  let record = Infinity;
  while (true) {
    if (network.makespan <= record) {
      record = network.makespan;
      copyDraft(network, best);
    }
    if (record <= bound || !allowance.isLeft) break;
    scout.visits = 0;
    if (scout.find(record)) scout.apply();
    // Retiming heads and tails is about one pass over the plan, and the scout's visits come on top.
    allowance.spent += 1 + scout.visits / draft.order.length;
  }
  allowance.spent += SIMULATION_COST;
  return { last: judge.judge(timetable.time(best).sequence(best)), found: [] };
}

/**
 * Takes the draft part of the way to `guide`: each run's start is blended with its start there, which keeps
 * every order that the two plans agree on, and its machine comes from one or the other.
 */
function relink(graph: Graph, draft: Draft, guide: Schedule, random: Random): void {
  const share = 0.3 + 0.2 * random.share();
  const key = graph.base.start.map((start, run) => start + share * (guide.start[run] - start));
  for (const run of draft.order) if (random.share() < share) draft.machine[run] = guide.machine[run];
  reorder(graph, draft, key);
}

/** A new plan: the jobs come in a random order, and each run takes the machine that ends it first. */
function scramble(timetable: Timetable, draft: Draft, random: Random): void {
  const { graph } = timetable;
  const { jobs, jobOfRun } = graph.shop;
  const { makespan } = timetable.time(draft);
  const delays = jobs.map(() => random.share() * makespan);
  const key = graph.base.start.map((start, run) => start + delays[jobOfRun[run]]);
  reorder(graph, draft, key);
  timetable.time(draft, 'any');
}

/** Sorts the draft by `key`, raised where it would put a run before its supplier. */
function reorder({ suppliers: { first, runs } }: Graph, { order }: Draft, key: Float64Array): void {
  for (const run of order) {
    for (let arc = first[run]; arc < first[run + 1]; arc++) key[run] = Math.max(key[run], key[runs[arc]]);
  }
  sortBy(key, order);
}
