import { describe, expect, it } from 'vitest';
import { ALL_MOVES } from '../../src/optimizer/annealing/moves.js';
import { Neighborhood } from '../../src/optimizer/annealing/neighborhood.js';
import { lowerBounds } from '../../src/optimizer/bounds.js';
import { PlanEvaluator } from '../../src/optimizer/evaluation/plan-evaluator.js';
import { PrecedenceGraph } from '../../src/optimizer/graph/precedence-graph.js';
import { isTimetableExact, Timetable } from '../../src/optimizer/graph/timetable.js';
import { problemOf } from '../../src/optimizer/problem.js';
import { Random } from '../../src/optimizer/random.js';
import { DisjunctiveGraph } from '../../src/optimizer/tabu/disjunctive-graph.js';
import { TabuNeighborhood } from '../../src/optimizer/tabu/neighborhood.js';
import { OBJECTIVE_NAMES } from '../../src/shop/objectives.js';
import { FEATURES } from '../support/random-shops.js';
import { randomSituation } from '../support/situations.js';

const SEEDS = Array.from({ length: Number(process.env.PILETWIN_SHOPS ?? 24) }, (_, seed) => seed);
const without = (...left) => FEATURES.filter((feature) => !left.includes(feature));

function graphOf(seed, features) {
  const { situation, standing } = randomSituation(seed, { features });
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
      check(
        timetable,
        evaluator.evaluate(timetable.sequence(near.trial)),
        evaluator.replayed(timetable.sequence(near.trial)),
        `seed ${seed}`,
      );
      near.accept(timetable.start);
    }
  }
}

describe('a timetable', () => {
  it.each([
    ['shifts, outages and setups', without('runs', 'stocks', 'crews')],
    ['crews', without('runs', 'outages', 'shifts', 'busyFailures', 'calendarFailures')],
  ])("gives the kernel's times exactly where it claims to, with %s", (_, features) => {
    let compared = 0;
    forEachDraft(features, (timetable, _, ledger, label) => {
      if (!isTimetableExact(timetable.graph.shop)) return;
      compared++;
      expect([...timetable.start, ...timetable.completion], label).toEqual([
        ...ledger.start,
        ...ledger.completion,
      ]);
    });
    expect(compared).toBeGreaterThan(SEEDS.length);
  });

  it('never promises more than the kernel keeps, where steps have several runs', () => {
    forEachDraft(without('crews'), (timetable, _, ledger, label) => {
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
      const graph = graphOf(seed, FEATURES);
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
