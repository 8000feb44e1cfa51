/** Follows `next` from `first` until something comes round again, and gives the circle that this closes. */
export function circleFrom(first: number, next: (item: number) => number): number[] {
  const trail = new Map<number, number>();
  let item = first;
  for (; !trail.has(item); item = next(item)) trail.set(item, trail.size);
  return [...trail.keys()].slice(trail.get(item));
}
