import type { Schedule } from '../../shop/plan/sequence.js';
import { copyDraft, type Draft, type PrecedenceGraph, sortBy } from '../graph/precedence-graph.js';
import type { Timetable } from '../graph/timetable.js';
import type { Random } from '../random.js';

export interface Relinking {
  readonly start: Schedule;
  /** The search sets out from halfway to this plan; without one, from `start` itself. */
  readonly guide: Schedule | 'random' | undefined;
  /** A makespan that cannot be beaten. */
  readonly bound: number;
}

/** The draft from which a search sets out. The timetable's graph is that of the relinking's `start`. */
export function relinked(timetable: Timetable, { guide }: Relinking, random: Random): Draft {
  const draft = timetable.graph.draft();
  if (guide === 'random') scramble(timetable, draft, random);
  else if (guide) relink(timetable.graph, draft, guide, random);
  return draft;
}

/**
 * Takes the draft part of the way to `guide`: each run's start is blended with its start there, which keeps
 * every order that the two plans agree on, and its machine comes from one or the other.
 */
function relink(graph: PrecedenceGraph, draft: Draft, guide: Schedule, random: Random): void {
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
  if (timetable.untangle(draft)) timetable.time(draft, 'any');
  else copyDraft(graph.draft(), draft);
}

/** Sorts the draft by `key`, raised where it would put a run before its supplier. */
function reorder({ suppliers: { first, runs } }: PrecedenceGraph, { order }: Draft, key: Float64Array): void {
  for (const run of order) {
    for (let arc = first[run]; arc < first[run + 1]; arc++) key[run] = Math.max(key[run], key[runs[arc]]);
  }
  sortBy(key, order);
}
