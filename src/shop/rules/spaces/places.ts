import type { Places, Product, Step } from '../../shop.js';

export const needsRoom = ({ room }: Step): boolean => room.length > 0;

export const usesSpace = ({ steps }: Product): boolean => steps.some(({ occupies }) => occupies.length > 0);

export const placesIn = (list: readonly Places[], space: number): number =>
  list.find((entry) => entry.space === space)?.places ?? 0;

export function fits(wanted: readonly Places[], free: Float64Array): boolean {
  for (let i = 0; i < wanted.length; i++) if (wanted[i].places > free[wanted[i].space]) return false;
  return true;
}

export function take(list: readonly Places[], free: Float64Array): void {
  for (let i = 0; i < list.length; i++) free[list[i].space] -= list[i].places;
}

export function giveBack(list: readonly Places[], free: Float64Array): void {
  for (let i = 0; i < list.length; i++) free[list[i].space] += list[i].places;
}

export const listed = (bySpace: ReadonlyMap<number, number>): Places[] =>
  Array.from(bySpace, ([space, places]) => ({ space, places }));

/** What a job holds once it has started so many runs of each step. It is negative only if runs were skipped. */
export function heldAfter({ steps }: Product, started: ArrayLike<number>): Places[] {
  const held = new Map<number, number>();
  for (const { position, occupies, vacates } of steps) {
    const runs = started[position];
    for (const { space, places } of occupies) held.set(space, (held.get(space) ?? 0) + runs * places);
    for (const { space, places } of vacates) held.set(space, (held.get(space) ?? 0) - runs * places);
  }
  return listed(held).filter(({ places }) => places !== 0);
}

/** What a job gives back when it is complete. */
export const heldAtCompletion = (product: Product): Places[] =>
  heldAfter(
    product,
    product.steps.map(({ runs }) => runs),
  );
