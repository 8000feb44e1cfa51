import { describe, expect, it } from 'vitest';
import { ALL_MOVES } from '../../src/optimizer/annealing/moves.js';
import { Neighborhood } from '../../src/optimizer/annealing/neighborhood.js';
import { lowerBounds } from '../../src/optimizer/bounds/lower-bounds.js';
import { PlanEvaluator } from '../../src/optimizer/evaluation/plan-evaluator.js';
import { EXACT_TIMETABLES, LOOSE_SUPPLY } from '../../src/optimizer/fast-paths.js';
import { Timetable } from '../../src/optimizer/graph/timetable.js';
import { Random } from '../../src/optimizer/random.js';
import { FEATURES, featuresOf, supports } from '../../src/shop/features.js';
import { OBJECTIVE_NAMES } from '../../src/shop/objectives.js';
import { randomGraph } from '../support/situations.js';

const SEEDS = Array.from({ length: Number(process.env.PILETWIN_SHOPS ?? 24) }, (_, seed) => seed);

/** Wanders through the drafts of random shops by every move, and has the kernel replay each. */
function forEachDraft(features, check) {
  for (const seed of SEEDS) {
    const graph = randomGraph(seed, features);
    const [timetable, evaluator, random] = [
      new Timetable(graph),
      new PlanEvaluator(graph.problem),
      new Random(`${seed}`),
    ];
    const near = new Neighborhood(timetable, graph.draft());
    for (const move of graph.free.length > 0 ? ALL_MOVES : []) {
      if (!near.attempt(move, random, { spent: 0 })) continue;
      const candidate = evaluator.judge(timetable, near.trial);
      check(timetable, candidate, evaluator.replayed(candidate.schedule), `seed ${seed}`);
      near.accept();
    }
  }
}

describe('a timetable', () => {
  it.each(Object.entries(EXACT_TIMETABLES))("gives the kernel's times exactly, with %s", (_, features) => {
    const met = new Set();
    forEachDraft(features, (timetable, _, ledger, label) => {
      if (!supports(features, timetable.graph.problem)) return;
      for (const feature of featuresOf(timetable.graph.problem)) met.add(feature);
      expect([...timetable.start, ...timetable.completion], label).toEqual([
        ...ledger.start,
        ...ledger.completion,
      ]);
    });
    expect(features.filter((feature) => !met.has(feature))).toEqual([]);
  });

  it('never promises more than the kernel keeps, where steps have several runs or need space', () => {
    forEachDraft(
      [...EXACT_TIMETABLES.calendars, ...LOOSE_SUPPLY, 'spaces'],
      (timetable, _, ledger, label) => {
        expect(
          ledger.completion.every((time, job) => time <= timetable.completion[job]),
          label,
        ).toBe(true);
      },
    );
  });
});

describe('the lower bounds', () => {
  it('lie at or below every plan, with every feature on', () => {
    const known = new Map();
    forEachDraft(FEATURES, ({ graph }, { values }, _, label) => {
      if (!known.has(graph)) known.set(graph, lowerBounds(graph.problem));
      const bounds = known.get(graph);
      expect(
        OBJECTIVE_NAMES.filter((name, i) => bounds[name] > values[i]),
        label,
      ).toEqual([]);
    });
  });
});
