/** How many leading items pass a test that, once failed, fails for all the rest. */
export function countWhile(items: ArrayLike<number>, passes: (item: number) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
