import type { Step } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import type { Constraint, ConstraintKind } from './constraint.js';
import { crews } from './crews.js';
import { spaces } from './spaces.js';

const KINDS: readonly ConstraintKind[] = [crews, spaces];

/** What a step asks of all constraints; empty if nothing. */
export const demandOf = (step: Step): string => KINDS.flatMap((kind) => kind.demandOf(step) ?? []).join();

/** The constraints that a shop uses: all of them, and by step, those that concern it. */
export function constraintsOf(situation: Situation): { all: Constraint[]; byStep: Constraint[][] } {
  const { shop } = situation;
  const all: Constraint[] = [];
  const byStep = shop.steps.map((): Constraint[] => []);
  for (const kind of KINDS) {
    const concerned = shop.steps.filter((step) => kind.concerns(step, shop));
    if (concerned.length === 0) continue;
    const constraint = kind.create(situation);
    all.push(constraint);
    for (const { index } of concerned) byStep[index].push(constraint);
  }
  return { all, byStep };
}
