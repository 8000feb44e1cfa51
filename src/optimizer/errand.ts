import { Allowance, type Ration } from './allowance.js';
import { type Annealing, anneal, type Findings } from './annealing/anneal.js';
import type { Judge } from './judge.js';
import { Random } from './random.js';
import { type Relinking, tabuSearch } from './tabu/tabu.js';

/** One piece of a round. It is plain data, and needs nothing from the others. */
export type Errand = { readonly annealing: Annealing } | { readonly relinking: Relinking };

export interface Assignment {
  readonly errand: Errand;
  /** Takes in what the errand found. A round's reports are made in the order of its errands. */
  report(findings: Findings): void;
}

export function runErrand(
  judge: Judge,
  errand: Errand,
  seed: string,
  ration: Ration,
): Findings & { evaluations: number } {
  const allowance = new Allowance(ration, judge.problem.shop.runCount);
  const random = new Random(seed);
  const findings =
    'annealing' in errand
      ? anneal(judge, errand.annealing, allowance, random)
      : tabuSearch(judge, errand.relinking, allowance, random);
  return { ...findings, evaluations: Math.ceil(allowance.spent) };
}
