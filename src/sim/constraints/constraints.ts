import type { Shop, Step } from '../../shop/shop.js';
import type { Constraint, ConstraintKind } from './constraint.js';
import { crews } from './crews.js';

const KINDS: readonly ConstraintKind[] = [crews];

/** What a step asks of all constraints; empty if nothing. */
export const demandOf = (step: Step): string => KINDS.flatMap((kind) => kind.demandOf(step) ?? []).join();

/** The constraints that a shop uses: all of them, and by step, those that concern it. */
export function constraintsOf(shop: Shop): { all: Constraint[]; byStep: Constraint[][] } {
  const all: Constraint[] = [];
  const byStep = shop.steps.map((): Constraint[] => []);
  for (const kind of KINDS) {
    const concerned = shop.steps.filter((step) => kind.demandOf(step) !== undefined);
    if (concerned.length === 0) continue;
    const constraint = kind.create(shop);
    all.push(constraint);
    for (const { index } of concerned) byStep[index].push(constraint);
  }
  return { all, byStep };
}
