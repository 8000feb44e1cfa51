import { describe, expect, it } from 'vitest';
import { ALL_MOVES } from '../../src/optimizer/annealing/moves.js';
import { Neighborhood } from '../../src/optimizer/annealing/neighborhood.js';
import { lowerBounds } from '../../src/optimizer/bounds.js';
import { PlanEvaluator } from '../../src/optimizer/evaluation/plan-evaluator.js';
import { EXACT_TIMETABLES, LOOSE_SUPPLY, TABU_FEATURES } from '../../src/optimizer/fast-paths.js';
import { PrecedenceGraph } from '../../src/optimizer/graph/precedence-graph.js';
import { Timetable } from '../../src/optimizer/graph/timetable.js';
import { problemOf } from '../../src/optimizer/problem.js';
import { Random } from '../../src/optimizer/random.js';
import { DisjunctiveGraph } from '../../src/optimizer/tabu/disjunctive-graph.js';
import { TabuNeighborhood } from '../../src/optimizer/tabu/neighborhood.js';
import { featuresOf, supports } from '../../src/shop/features.js';
import { OBJECTIVE_NAMES } from '../../src/shop/objectives.js';
import { FEATURES } from '../support/random-shops.js';
import { randomSituation } from '../support/situations.js';

const SEEDS = Array.from({ length: Number(process.env.PILETWIN_SHOPS ?? 24) }, (_, seed) => seed);

function graphOf(seed, features) {
  const { situation, standing } = randomSituation(seed, { features, nominal: features.includes('crews') });
  const problem = problemOf(situation, OBJECTIVE_NAMES, standing, seed % 5 === 0 ? 7_200_000 : 0);
  return new PrecedenceGraph(problem, problem.standing);
}

/** Wanders through the drafts of random shops by every move, and has the kernel replay each. */
function forEachDraft(features, check) {
  for (const seed of SEEDS) {
    const graph = graphOf(seed, features);
    const [timetable, evaluator, random] = [
      new Timetable(graph),
      new PlanEvaluator(graph.problem),
      new Random(`${seed}`),
    ];
    const near = new Neighborhood(graph, graph.draft());
    for (const { edit, choice } of graph.free.length > 0 ? ALL_MOVES : []) {
      near.beginTrial();
      if (!edit(near, random)) continue;
      timetable.time(near.trial, choice, near.changedFrom);
      const candidate = evaluator.judge(timetable, near.trial);
      check(timetable, candidate, evaluator.replayed(candidate.schedule), `seed ${seed}`);
      near.accept(timetable.start);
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

  it('never promises more than the kernel keeps, where steps have several runs', () => {
    forEachDraft([...EXACT_TIMETABLES.calendars, ...LOOSE_SUPPLY], (timetable, _, ledger, label) => {
      expect(
        ledger.completion.every((time, job) => time <= timetable.completion[job]),
        label,
      ).toBe(true);
    });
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

describe('the disjunctive graph', () => {
  it('keeps its heads and tails right, and closes no circle, through the moves of a tabu search', () => {
    let moves = 0;
    for (const seed of SEEDS) {
      const graph = graphOf(seed, TABU_FEATURES);
      const disjunctive = new DisjunctiveGraph(graph, graph.draft());
      const neighborhood = new TabuNeighborhood(disjunctive, new Random(`${seed}`));
      for (let step = 0; step < 40 && neighborhood.find(0); step++, moves++) neighborhood.apply();
      const { order, machine, position } = disjunctive;
      const afresh = new DisjunctiveGraph(graph, { order: order.slice(), machine: machine.slice() });
      const { first, runs } = graph.suppliers;
      const follows = (run) =>
        runs.subarray(first[run], first[run + 1]).every((supplier) => position[supplier] < position[run]);
      expect(order.every(follows), `seed ${seed}`).toBe(true);
      expect([...disjunctive.before, ...disjunctive.end, ...disjunctive.tail], `seed ${seed}`).toEqual([
        ...afresh.before,
        ...afresh.end,
        ...afresh.tail,
      ]);
    }
    expect(moves).toBeGreaterThan(10 * SEEDS.length);
  });
});
