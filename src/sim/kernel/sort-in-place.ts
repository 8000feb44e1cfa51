/** An insertion sort, for a short list that is nearly in order. Unlike `Array.sort`, it allocates nothing. */
export function sortInPlace<Item>(items: Item[], precedes: (a: Item, b: Item) => boolean): void {
  for (let next = 1; next < items.length; next++) {
    const item = items[next];
    let hole = next;
    for (; hole > 0 && precedes(item, items[hole - 1]); hole--) items[hole] = items[hole - 1];
    items[hole] = item;
  }
}
