import { PrecedenceGraph } from '../../src/optimizer/graph/precedence-graph.js';
import { problemOf } from '../../src/optimizer/problem.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { OBJECTIVE_NAMES } from '../../src/shop/objectives.js';
import { kernelFor, nominalSchedule } from '../../src/sim/experiment.js';
import { randomScenario } from './random-shops.js';

/** A random shop and its `fifo` plan: at hour 0 for an even seed, and else part of the way through, with luck. */
export function randomSituation(seed, options?) {
  const scenario = randomScenario(seed, options);
  if (seed % 3 === 0) scenario.orders[0].maxLeadTime = 2 + (seed % 11);
  const shop = compileShop(scenario);
  const standing = nominalSchedule({ shop, dispatch: { rule: 'fifo' } });
  if (seed % 2 === 0) return { situation: { shop }, standing };
  const kernel = kernelFor({ shop, dispatch: { plan: standing } }, options?.nominal ? {} : { seed });
  kernel.begin();
  kernel.runUntil(Math.round((Math.max(...standing.end) * (seed % 7)) / 10));
  return { situation: { shop, from: kernel.snapshot() }, standing };
}

/** The graph of such a plan, with its next two hours frozen for every fifth seed. */
export function randomGraph(seed, features, objectives = OBJECTIVE_NAMES) {
  const { situation, standing } = randomSituation(seed, { features, nominal: features.includes('crews') });
  const problem = problemOf(situation, objectives, standing, seed % 5 === 0 ? 7_200_000 : 0);
  return new PrecedenceGraph(problem, problem.standing);
}
